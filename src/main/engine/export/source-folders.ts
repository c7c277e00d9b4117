/** Prevents saving into the folders that an item is read from. */
import { realpath, stat } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import type { SourceFile } from '../../../shared/contract/export.ts';
import { sourceFolderError } from '../../../shared/errors.ts';
import type { Entry } from '../../containers/container.ts';
import { diskPath } from '../../containers/disk-names.ts';
import { fileId } from '../../containers/file-id.ts';
import { pagesAndFilms } from '../../items/films.ts';
import type { Item } from '../../items/item.ts';
import { isLoose } from './original.ts';

/** The folders that hold pages as files, each with one of them. */
function pageFolders(item: Item, chosen: readonly Entry[]): Map<string, string> {
  const entries = [...pagesAndFilms(item).map(({ entry }) => entry), ...chosen];
  return new Map(entries.filter(isLoose).map(({ file }) => [dirname(file), file]));
}

/** The folder, or the nearest above it that exists, and then those above that. */
async function lineageOf(folder: string): Promise<string[]> {
  const real = await realpath(folder).catch(() => undefined);
  const parent = dirname(real ?? folder);
  const above = parent === (real ?? folder) ? [] : await lineageOf(parent);
  return real ? [real, ...above] : above;
}

async function isInSource(item: Item, folder: string, chosen: readonly Entry[]): Promise<boolean> {
  const target = await fileId(folder);
  for (const holder of pageFolders(item, chosen).keys())
    if (target && target === (await fileId(holder))) return true;
  // Pictures opened one by one may lie in the home folder, and not all below that is the source.
  if (item.isSelection || item.openedAtPicture) return false;
  const stats = await stat(diskPath(item.path)).catch(() => undefined);
  const root = stats?.isDirectory() && (await fileId(item.path));
  if (!root) return false;
  return (await Promise.all((await lineageOf(folder)).map(fileId))).includes(root);
}

/** `folder` is absolute, and need not exist yet. */
export async function refuseSourceFolder(
  item: Item,
  folder: string,
  chosen: readonly Entry[] = [],
): Promise<void> {
  if (await isInSource(item, folder, chosen)) throw sourceFolderError(folder);
}

export async function sourceFilesOf(item: Item, chosen: readonly Entry[]): Promise<SourceFile[]> {
  const sourceFiles: SourceFile[] = [];
  for (const [folder, file] of pageFolders(item, chosen)) {
    const stats = await stat(file).catch(() => undefined);
    if (!stats) continue;
    const { size, mtimeMs: modified } = stats;
    sourceFiles.push({ folder: basename(folder), file: basename(file), size, modified });
  }
  return sourceFiles;
}
