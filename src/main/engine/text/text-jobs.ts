/** The two long jobs that give an item its text. Both run in child processes, and can be stopped. */
import pLimit from 'p-limit';
import { isCancellation, toFailure, withFileName } from '../../../shared/errors.ts';
import type { Entry } from '../../containers/container.ts';
import { ifUnchanged } from '../../containers/file-entry.ts';
import { whileAllUnpacked, whileUnpacked } from '../../containers/read.ts';
import { ProcessPool, type WorkerCommand } from '../../processes/process-pool.ts';
import type { OcrFile, PackedText, ReadPage, TextJob } from '../../text/jobs.ts';

/** For one page, whether read from a file or recognised. */
const PAGE_TIMEOUT_MS = 5 * 60_000;

/** Each holds a few hundred megabytes. */
const MAX_RECOGNISERS = 4;

export interface TextWork {
  command: WorkerCommand;
  signal: AbortSignal;
}

async function withProcesses(
  { command, signal }: TextWork,
  use: (pool: ProcessPool<TextJob>) => Promise<unknown>,
): Promise<void> {
  const pool = new ProcessPool<TextJob>({ ...command, timeoutMs: PAGE_TIMEOUT_MS });
  const close = (): void => pool.close();
  signal.addEventListener('abort', close);
  await use(pool).finally(() => {
    signal.removeEventListener('abort', close);
    close();
  });
}

/** Passes on each page as it is read. */
export function readOcr(
  work: TextWork,
  file: OcrFile,
  onPage: (page: ReadPage) => void,
): Promise<void> {
  const onPart = (part: object): void => onPage(part as ReadPage);
  return withProcesses(work, (pool) =>
    ifUnchanged(
      file.entry,
      whileAllUnpacked(file, (held) => pool.run({ name: 'read', file: held }, { onPart })),
    ),
  );
}

export interface Recognition {
  pages: readonly Entry[];
  languageFile: string;
  processes: number;
  isDone: (page: Entry) => Promise<boolean>;
  /** One that was done has no outcome. One that fails does not affect the others. */
  onPage: (page: Entry, outcome?: PackedText | Error) => void;
}

export function recognisePages(work: TextWork, recognition: Recognition): Promise<void> {
  const { pages, languageFile, processes, isDone, onPage } = recognition;
  return withProcesses(work, (pool) =>
    pLimit(Math.min(processes, MAX_RECOGNISERS)).map(pages, async (page) => {
      if (work.signal.aborted) return;
      if (await isDone(page)) return onPage(page);
      if (work.signal.aborted) return;
      const recognising = whileUnpacked(page, (source) =>
        pool.run({ name: 'recognise', source, languageFile }),
      );
      const outcome = await ifUnchanged(page, recognising).catch((error: unknown) => {
        // A language file that does not load would fail every page.
        if (toFailure(error).code === 'bad-request') throw error;
        if (isCancellation(error)) return null;
        return withFileName(page.name, error);
      });
      if (outcome && !work.signal.aborted) onPage(page, outcome as PackedText | Error);
    }),
  );
}
