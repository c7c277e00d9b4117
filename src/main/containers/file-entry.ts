/** An entry for a file on disk, and whether the file is still the one that was listed. */
import type { Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { ZipleafError } from '../../shared/errors.ts';
import type { Entry } from './container.ts';
import { diskPath } from './disk-names.ts';

function stampOf({ size, mtimeMs }: Stats): string {
  return `${size}:${mtimeMs}`;
}

export function fileEntry(name: string, path: string, stats: Stats): Entry {
  const { size } = stats;
  const span = { path, start: 0, size };
  return {
    name,
    size,
    file: path,
    stamp: stampOf(stats),
    location: { format: 'plain', span },
  };
}

/** An entry's stamp starts with that of its file on disk. */
export function isChanged({ stamp }: Entry, stats: Stats): boolean {
  return stampOf(stats) !== stamp.split(/[@#+]/, 1)[0];
}

/** A file that is gone has not changed. */
export async function hasChanged(entry: Entry): Promise<boolean> {
  const stats = await stat(diskPath(entry.file)).catch(() => undefined);
  return stats !== undefined && isChanged(entry, stats);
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
