/** Divides the sources into items, so that each picture is served once. Nothing is opened. */
import { stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { extensionOf, isPictureName } from '../../../shared/names.ts';
import { leadingPart } from '../../../shared/parts.ts';
import { findItems } from '../../items/find-items.ts';
import { isWithin, type Source } from './sources.ts';

export interface Plan {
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

async function plansBelow(root: string, onWarning: (message: string) => void): Promise<Plan[]> {
  const { items, unreadable } = await findItems(root);
  for (const { path, cause } of unreadable) onWarning(`${path}: ${cause}`);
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
  const plans = items.map(({ path, stamp }): Plan => ({
    path,
    stamp,
    owns: (file) => ownerOf(file) === path,
  }));
  const leftovers: Plan = {
    path: root,
    stamp: null,
    asStored: true,
    owns: (file) => ownerOf(file) === root,
  };
  return paths.has(root) ? plans : [leftovers, ...plans];
}

/** An archive with its parts, or the pictures that were given of one folder, without the rest. */
async function planForFiles(paths: string[]): Promise<Plan> {
  const own = new Set(paths);
  return {
    path: paths[0] ?? '',
    stamp: [paths, await Promise.all(paths.map(stampOf))].join(),
    owns: (file) => own.has(file),
  };
}

export async function planItems(
  sources: readonly Source[],
  onWarning: (message: string) => void,
): Promise<Plan[]> {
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

  const plans: Plan[][] = [];
  for (const group of groups.values()) {
    const [first] = group;
    if (first?.isFolder) plans.push(await plansBelow(first.path, onWarning));
    else plans.push([await planForFiles(group.map(({ path }) => path))]);
  }
  return plans.flat();
}
