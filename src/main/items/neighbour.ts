import { basename, dirname, join } from 'node:path';
import { isItemFileName, isJunk, isPictureName, leadingPart } from '../../shared/files/names.ts';
import { inReadingOrder } from '../../shared/files/order.ts';
import { childrenOf } from '../containers/disk.ts';

/** An archive in several parts counts once. */
function isItemName(name: string): boolean {
  return isItemFileName(name) && leadingPart(name) === name;
}

/** The path of the archive or folder that comes before or after one in its folder. A picture stands for its folder. */
export async function neighbourOf(path: string, step: 1 | -1): Promise<string | null> {
  const item = isPictureName(path) ? dirname(path) : path;
  const [folder, given] = [dirname(item), basename(item)];
  const siblings = await childrenOf(folder).catch(() => []);
  const isFolder = siblings.some((sibling) => sibling.name === given && sibling.type.isDirectory());
  const own = isFolder ? given : leadingPart(given);
  const names = siblings
    .filter((sibling) => sibling.type.isDirectory() || isItemName(sibling.name))
    .map(({ name }) => name)
    .filter((name) => name !== own && !isJunk(name));
  const ordered = inReadingOrder([...names, own], (name) => name);
  const neighbour = ordered[ordered.indexOf(own) + step];
  return neighbour === undefined ? null : join(folder, neighbour);
}
