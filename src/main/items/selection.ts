import { stat } from 'node:fs/promises';
import { basename, dirname, relative, sep } from 'node:path';
import { naming, ZipleafError } from '../../shared/errors.ts';
import { isPictureName } from '../../shared/names.ts';
import type { Container } from '../containers/container.ts';
import { fileEntry, rethrow } from '../containers/disk.ts';
import { makeAlbum } from './album.ts';
import type { Item } from './item.ts';

function commonFolder(paths: readonly string[]): string {
  let folder = dirname(paths[0] ?? '');
  const holdsAll = (): boolean => paths.every((path) => path.startsWith(folder + sep));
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
      if (!isPictureName(path)) throw new ZipleafError('unsupported', 'it is not a picture');
      const name = relative(folder, path).replaceAll(sep, '/');
      container.entries.push(fileEntry(name, path, await stat(path).catch(rethrow)));
    } catch (error) {
      failures.push(naming(basename(path), error));
    }
  }
  if (failures[0] && container.entries.length === 0) throw failures[0];
  container.warnings = failures.map(({ message }) => message);
  return {
    ...makeAlbum(folder, basename(folder), container.entries, container),
    isSelection: true,
  };
}
