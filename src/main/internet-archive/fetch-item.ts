import { join } from 'node:path';
import { about, type Cause } from '../../shared/causes.ts';
import type { Transfer } from '../../shared/contract/fetching.ts';
import { withFileName, ZipleafError } from '../../shared/errors.ts';
import { portableName } from '../../shared/files/safe-names.ts';
import { diskError } from '../containers/disk-error.ts';
import { RunEnded } from './answers.ts';
import type { Connection } from './connection.ts';
import { downloadPart } from './download.ts';
import { ItemFolder } from './item-folder.ts';
import type { Candidate, WantedFile } from './plan.ts';
import { ProgressMeter } from './progress-meter.ts';

export interface FetchOptions {
  /** The folder that holds the items' own. */
  into: string;
  /** Hashes even the files that look untouched. */
  rereads?: boolean;
  onProgress: (transfer: Transfer) => void;
  onWarning: (warning: Cause) => void;
}

export interface FetchReport {
  folder: string;
  /** The paths that Zipleaf opens. */
  readable: string[];
  fetched: number;
  unchanged: number;
  receivedBytes: number;
  /** For each file that could not be had, its name and the cause. */
  failures: Cause[];
}

export function sizeOf(files: readonly WantedFile[]): number {
  return files.reduce((total, { size = 0 }) => total + size, 0);
}

function endIfDiskIsFull(error: unknown, path: string): void {
  if (['ENOSPC', 'EDQUOT'].includes((error as NodeJS.ErrnoException).code ?? ''))
    throw new RunEnded(about(path, { key: 'diskFull' }));
}

async function openFolder(path: string, files: readonly WantedFile[]): Promise<ItemFolder> {
  try {
    const folder = await ItemFolder.open(path);
    await folder.dropOutdatedParts(files);
    return folder;
  } catch (error) {
    endIfDiskIsFull(error, path);
    throw error instanceof ZipleafError ? error : withFileName(path, diskError(error));
  }
}

/** A file that fails does not stop the others. A stopped download resumes in the next run. */
export async function fetchItem(
  connection: Connection,
  { identifier, files, readable }: Candidate,
  { into, rereads = false, onProgress, onWarning }: FetchOptions,
): Promise<FetchReport> {
  const folder = await openFolder(join(into, portableName(identifier)), files);
  const outcome = { fetched: 0, unchanged: 0, failures: [] as Cause[] };
  const meter = new ProgressMeter(sizeOf(files), onProgress);

  const take = async (file: WantedFile, before: number): Promise<'fetched' | 'unchanged'> => {
    if (await folder.holds(file, rereads, connection.signal)) return 'unchanged';
    const onBytes = (held: number, fresh: number): void => {
      meter.done = before + held;
      meter.received += fresh;
    };
    const md5 = await downloadPart({ connection, folder, identifier, file, onBytes, onWarning });
    await folder.accept(file, md5);
    if (file.path !== file.name) onWarning(about(file.name, { key: 'savedAs', name: file.path }));
    return 'fetched';
  };

  try {
    for (const file of files) {
      const before = meter.done;
      try {
        outcome[await take(file, before)]++;
      } catch (error) {
        connection.signal?.throwIfAborted();
        if (error instanceof RunEnded) throw error;
        endIfDiskIsFull(error, folder.path);
        outcome.failures.push(about(file.name, diskError(error).cause));
      }
      meter.done = before + (file.size ?? 0);
    }
  } finally {
    meter.stop();
    // Without its receipt, a file is merely hashed again.
    await folder.close().catch(() => undefined);
    if (outcome.fetched + outcome.unchanged < files.length) await folder.removeEmptyFolders();
  }
  return {
    ...outcome,
    folder: folder.path,
    readable: readable.map((path) => join(folder.path, path)),
    receivedBytes: meter.received,
  };
}
