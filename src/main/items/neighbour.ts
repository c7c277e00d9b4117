import { readdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { extensionOf, isArchiveName, isJunk, isPictureName } from '../../shared/files/names.ts';
import { inReadingOrder } from '../../shared/files/order.ts';

/** The path of the archive or folder that comes before or after one in its folder. A picture stands for its folder. */
export async function neighbourOf(path: string, step: 1 | -1): Promise<string | null> {
  const item = isPictureName(path) ? dirname(path) : path;
  const [folder, own] = [dirname(item), basename(item)];
  const siblings = await readdir(folder, { withFileTypes: true }).catch(() => []);
  const names = siblings
    .filter(
      (sibling) =>
        sibling.isDirectory() || isArchiveName(sibling.name) || extensionOf(sibling.name) === 'pdf',
    )
    .map(({ name }) => name)
    .filter((name) => name !== own && !isJunk(name));
  const ordered = inReadingOrder([...names, own], (name) => name);
  const neighbour = ordered[ordered.indexOf(own) + step];
  return neighbour === undefined ? null : join(folder, neighbour);
}
