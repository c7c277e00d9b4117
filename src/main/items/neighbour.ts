import { basename, dirname, join } from 'node:path';
import { isItemFileName, isPictureName, leadingPart } from '../../shared/files/names.ts';
import { inReadingOrder } from '../../shared/files/order.ts';
import { isFilmName } from '../../shared/model/films.ts';
import { childrenOf } from '../containers/disk-names.ts';
import { isWanted } from '../containers/folder.ts';

/** An archive in several parts counts once. */
function isItemName(name: string): boolean {
  return isItemFileName(name) && leadingPart(name) === name;
}

/** Subfolders are not searched. A file or an unreadable folder is offered, so that opening it reports any fault. */
async function hasNothingToShow(path: string): Promise<boolean> {
  const children = await childrenOf(path).catch(() => null);
  const mayShow = (name: string): boolean =>
    isPictureName(name) || isFilmName(name) || isItemFileName(name);
  return !!children?.every(
    ({ name, type }) => !isWanted(path, name) || (type.isFile() && !mayShow(name)),
  );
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
    .filter((name) => name !== own && isWanted(folder, name));
  const ordered = inReadingOrder([...names, own], (name) => name);
  for (let at = ordered.indexOf(own) + step, name; (name = ordered[at]); at += step)
    if (!(await hasNothingToShow(join(folder, name)))) return join(folder, name);
  return null;
}
