/** The paths that were given to be served, and how they divide into items. Nothing is opened. */
import { glob, lstat, realpath, stat } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { withFileName, ZipleafError } from '../../../shared/errors.ts';
import { extensionOf, isJunk, isPictureName, leadingPart } from '../../../shared/files/names.ts';
import { inReadingOrder } from '../../../shared/files/order.ts';
import { diskError } from '../../containers/disk-error.ts';
import { diskPath, isWithin } from '../../containers/disk-names.ts';
import type { MayRead } from '../../containers/folder.ts';
import type { FoundItem } from '../../items/find-items.ts';

export interface Source {
  path: string;
  isFolder: boolean;
  /** With links resolved. */
  real: string;
}

async function sourceAt(given: string): Promise<Source> {
  const path = resolve(given);
  return { path, isFolder: (await stat(path)).isDirectory(), real: await realpath(path) };
}

/** A path that exists is never a glob. */
async function expand(given: string): Promise<Source[]> {
  try {
    if (given === '') throw new ZipleafError('not-found', { key: 'emptyPath' });
    return [await sourceAt(given)];
  } catch (error) {
    if (!/[*?[{]/.test(given)) throw withFileName(given, diskError(error));
  }
  const matches = (await Array.fromAsync(glob(given))).filter((path) => !isJunk(basename(path)));
  if (matches.length === 0) throw new ZipleafError('not-found', { key: 'noMatch' }, given);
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

function foldersAbove(path: string): string[] {
  return dirname(path) === path ? [] : [dirname(path), ...foldersAbove(dirname(path))];
}

/**
 * What may be read for a visitor: the sources, and the files around them that no link leads away
 * from. An archive that is served alone needs its other parts, and a book its metadata.
 */
export function readableFor(sources: readonly Source[]): MayRead {
  const isInSources = confinedTo(sources);
  const given = new Set(sources.flatMap(({ path }) => [path, ...foldersAbove(path)]));
  const isFreeOfLinks = async (path: string): Promise<boolean> => {
    if (given.has(path)) return true;
    const stats = await lstat(diskPath(path)).catch(() => null);
    if (!stats || stats.isSymbolicLink() || dirname(path) === path) return false;
    return isFreeOfLinks(dirname(path));
  };
  return async (path) => (await isInSources(path)) || isFreeOfLinks(path);
}

export interface Candidate {
  path: string;
  /** Changes when the item's files do. Null where that cannot be told without opening it. */
  stamp: string | null;
  /** A folder's loose pictures alone, whatever else it holds. */
  asStored?: boolean;
  /** Whether a picture file is this item's, and not another's or no one's. */
  owns: (file: string) => boolean;
}

async function stampOf(path: string): Promise<string | null> {
  const stats = await stat(path).catch(() => null);
  return stats && `${stats.size}:${stats.mtimeMs}`;
}

function candidatesBelow(root: string, items: readonly FoundItem[]): Candidate[] {
  const paths = new Set(items.map(({ path }) => path));
  const ownerOf = (file: string): string => {
    let folder = dirname(file);
    while (
      !paths.has(folder) &&
      folder !== root &&
      isWithin(folder, root) &&
      dirname(folder) !== folder
    )
      folder = dirname(folder);
    return paths.has(file) ? file : folder;
  };
  const candidates = items.map(({ path, stamp }): Candidate => ({
    path,
    stamp,
    owns: (file) => ownerOf(file) === path,
  }));
  const leftovers: Candidate = {
    path: root,
    stamp: null,
    asStored: true,
    owns: (file) => ownerOf(file) === root,
  };
  return paths.has(root) ? candidates : [leftovers, ...candidates];
}

/** An archive with its parts, or the pictures that were given of one folder, without the rest. */
async function candidateForFiles(paths: string[]): Promise<Candidate> {
  const own = new Set(paths);
  return {
    path: paths[0] ?? '',
    stamp: [paths, await Promise.all(paths.map(stampOf))].join(),
    owns: (file) => own.has(file),
  };
}

export async function findCandidates(
  sources: readonly Source[],
  scanFolder: (folder: string) => Promise<FoundItem[]>,
): Promise<Candidate[]> {
  const folders = sources.filter(({ isFolder }) => isFolder);
  const outermost = sources.filter(
    (source) => !folders.some((folder) => folder !== source && isWithin(source.path, folder.path)),
  );
  // A TIFF may be a book.
  const isLoose = ({ path, isFolder }: Source): boolean =>
    !isFolder && isPictureName(path) && !extensionOf(path).startsWith('tif');
  const groups = Map.groupBy(outermost, (source) =>
    isLoose(source) ? `in ${dirname(source.path)}` : leadingPart(source.path),
  );

  const candidates: Candidate[][] = [];
  for (const group of groups.values()) {
    const [first] = group;
    if (first?.isFolder) candidates.push(candidatesBelow(first.path, await scanFolder(first.path)));
    else candidates.push([await candidateForFiles(group.map(({ path }) => path))]);
  }
  return candidates.flat();
}
