import { stat } from 'node:fs/promises';
import { basename, dirname, relative, sep } from 'node:path';
import { causeOf, withFileName, ZipleafError } from '../../shared/errors.ts';
import { isPictureName } from '../../shared/files/names.ts';
import type { Container } from '../containers/container.ts';
import { rethrow } from '../containers/disk-error.ts';
import { isWithin } from '../containers/disk-names.ts';
import { fileEntry } from '../containers/file-entry.ts';
import { readableName } from '../containers/name-encoding.ts';
import { makeAlbum } from './album.ts';
import type { Item } from './item.ts';

export function commonFolder(paths: readonly string[]): string {
  let folder = dirname(paths[0] ?? '');
  const holdsAll = (): boolean => paths.every((path) => isWithin(path, folder));
  while (!holdsAll() && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

/** Several loose pictures, as one album. */
export async function openSelection(paths: readonly string[]): Promise<Item> {
  const folder = commonFolder(paths);
  const container: Container = { entries: [], warnings: [] };
  const failures: ZipleafError[] = [];
  for (const path of paths) {
    try {
      if (!isPictureName(path)) throw new ZipleafError('unsupported', { key: 'notPicture' });
      const name = relative(folder, path).replaceAll(sep, '/');
      container.entries.push(fileEntry(name, path, await stat(path).catch(rethrow)));
    } catch (error) {
      failures.push(withFileName(basename(path), error));
    }
  }
  if (failures[0] && container.entries.length === 0) throw failures[0];
  container.warnings = failures.map(causeOf);
  return {
    ...makeAlbum(folder, readableName(folder), container.entries, container),
    isSelection: true,
  };
}
