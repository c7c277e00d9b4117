import { stat } from 'node:fs/promises';
import { ZipleafError } from '../../shared/errors.ts';
import type { Entry } from './container.ts';
import { diskPath, stampOf } from './disk.ts';

/** An entry's stamp starts with that of its file on disk. A file that is gone has not changed. */
export async function hasChanged({ file, stamp }: Entry): Promise<boolean> {
  const stats = await stat(diskPath(file)).catch(() => undefined);
  return stats !== undefined && stampOf(stats) !== stamp.split(/[@#+]/, 1)[0];
}

/**
 * Fails if the file has changed since it was listed, because the bytes that were read may be wrong.
 */
export function ifUnchanged<T>(entry: Entry, reading: Promise<T>): Promise<T> {
  const check = async (): Promise<void> => {
    if (await hasChanged(entry))
      throw new ZipleafError('unreadable', { key: 'changedSinceOpened' });
  };
  return reading.then(
    (result) => check().then(() => result),
    async (error: unknown) => {
      if (!(error instanceof ZipleafError && error.code === 'cancelled')) await check();
      throw error;
    },
  );
}
