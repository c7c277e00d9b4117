/** The two long jobs that give an item its text. Both run in child processes, and can be stopped. */
import { toFailure, withFileName } from '../../../shared/errors.ts';
import type { Entry } from '../../containers/container.ts';
import { ifUnchanged } from '../../containers/unchanged.ts';
import type { OcrFile } from '../../items/item.ts';
import { DecoderProcess, type WorkerCommand } from '../../processes/process-pool.ts';
import type { PackedText, ReadPage, TextJob } from '../../text/jobs.ts';

/** For one page, whether read from a file or recognised. */
const PAGE_TIMEOUT_MS = 5 * 60_000;

/** Each holds a few hundred megabytes. */
const MAX_RECOGNISERS = 4;

export interface TextWork {
  command: WorkerCommand;
  signal: AbortSignal;
}

function startProcess({ command, signal }: TextWork): DecoderProcess {
  const process = new DecoderProcess(command);
  signal.addEventListener('abort', () => process.stop());
  return process;
}

/** Passes on each page as it is read.  */
export async function readOcr(
  work: TextWork,
  file: OcrFile,
  onPage: (page: ReadPage) => void,
): Promise<void> {
  const process = startProcess(work);
  try {
    const job: TextJob = { name: 'read', file };
    const reading = process.run(job, PAGE_TIMEOUT_MS, (part) => onPage(part as ReadPage));
    await ifUnchanged(file.entry, reading);
  } finally {
    process.stop();
  }
}

export interface Recognition {
  pages: readonly Entry[];
  languageFile: string;
  processes: number;
  /** A page that fails costs only itself. */
  onPage: (page: Entry, outcome: PackedText | Error) => void;
}

export async function recognisePages(work: TextWork, recognition: Recognition): Promise<void> {
  const { languageFile, onPage } = recognition;
  const waiting = [...recognition.pages];

  async function recogniseEach(): Promise<void> {
    let process: DecoderProcess | undefined;
    try {
      for (let page; !work.signal.aborted && (page = waiting.shift());) {
        if (!process?.isAlive) process = startProcess(work);
        const job: TextJob = { name: 'recognise', source: page, languageFile };
        const outcome = await ifUnchanged(page, process.run(job, PAGE_TIMEOUT_MS)).then(
          (text) => text as PackedText,
          (error: unknown) => {
            if (toFailure(error).code === 'bad-request') throw error;
            return withFileName(page.name, error);
          },
        );
        if (!work.signal.aborted) onPage(page, outcome);
      }
    } finally {
      process?.stop();
    }
  }

  await Promise.all(
    Array.from({ length: Math.min(recognition.processes, MAX_RECOGNISERS) }, recogniseEach),
  );
}
