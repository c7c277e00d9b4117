/** The paths that were given to be served, and what lies within them. */
import { glob, realpath, stat } from 'node:fs/promises';
import { basename, resolve, sep } from 'node:path';
import { naming, ZipleafError } from '../../../shared/errors.ts';
import { isLitter } from '../../../shared/names.ts';
import { inReadingOrder } from '../../../shared/order.ts';
import { diskError, diskPath } from '../../containers/disk.ts';

export interface Source {
  path: string;
  isFolder: boolean;
  /** With links resolved. */
  real: string;
}

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder.endsWith(sep) ? folder : folder + sep);
}

async function sourceAt(given: string): Promise<Source> {
  const path = resolve(given);
  return { path, isFolder: (await stat(path)).isDirectory(), real: await realpath(path) };
}

/** A path that exists is never a glob. */
async function expand(given: string): Promise<Source[]> {
  try {
    if (given === '') throw new ZipleafError('not-found', 'an empty path names no file');
    return [await sourceAt(given)];
  } catch (error) {
    if (!/[*?[{]/.test(given)) throw naming(given, diskError(error));
  }
  const matches = (await Array.fromAsync(glob(given))).filter((path) => !isLitter(basename(path)));
  if (matches.length === 0) throw new ZipleafError('not-found', `${given}: nothing matches it`);
  const sources = inReadingOrder(matches, (path) => path).map((path) =>
    sourceAt(path).catch(() => []),
  );
  return (await Promise.all(sources)).flat();
}

/** One that cannot be found is reported to `onFailure`, which may throw. */
export async function findSources(
  given: readonly string[],
  onFailure: (error: unknown) => void,
): Promise<Source[]> {
  const found = await Promise.all(
    given.map((each) => expand(each).catch((error: unknown) => onFailure(error) ?? [])),
  );
  return [...new Map(found.flat().map((source) => [source.path, source])).values()];
}

/** Tells whether a file is in the sources. A link that leads out of all of them is not. */
export function confinedTo(sources: readonly Source[]): (path: string) => Promise<boolean> {
  const files = new Set(sources.map(({ real }) => real));
  const folders = sources.filter(({ isFolder }) => isFolder);
  return async (path) => {
    const real = await realpath(diskPath(path)).catch(() => null);
    return (
      real !== null && (files.has(real) || folders.some((folder) => isWithin(real, folder.real)))
    );
  };
}
