/** Decides whether what was opened is an Internet Archive book, and gathers its parts. */
import { basename, dirname } from 'node:path';
import { naming } from '../../../shared/errors.ts';
import { folderOf } from '../../../shared/names.ts';
import { listArchive } from '../../containers/archive.ts';
import type { Container, Entry } from '../../containers/container.ts';
import { listFolder } from '../../containers/folder.ts';
import { isPage } from '../album.ts';
import type { BookParts } from './book.ts';
import { areLeavesOf, findMeta, findVolumes, stackPrefix, type Volume } from './volumes.ts';

interface Opened {
  path: string;
  name: string;
  container: Container;
}

/** The pictures that the Archive itself puts beside a stack. */
const ITEM_ARTWORK = /(?:__ia_thumb\.jpg|_itemimage\.\w+|_thumb\.jpg|\.gif)$/;

function describe(
  files: readonly Entry[],
  prefix: string,
  folderName: string,
): Pick<BookParts, 'prefix' | 'files' | 'meta' | 'volumes'> {
  const all = findVolumes(files);
  const meta = findMeta(files, prefix, all, folderName);
  const volumes = all
    .map((volume) => volume.prefix)
    .filter((other) => meta && findMeta(files, other, all, folderName) === meta);
  return { prefix, files, meta, volumes };
}

async function listStack({ archive, leaves }: Volume): Promise<Container> {
  if (!archive) return { entries: leaves, warnings: [] };
  try {
    const { entries, warnings } = await listArchive(archive);
    return { entries, warnings: warnings.map((warning) => `${archive.name}: ${warning}`) };
  } catch (error) {
    throw naming(archive.name, error);
  }
}

/** The opened archive or folder is an image stack, and the rest of the item lies beside it. */
async function fromStack({ path, name, container }: Opened): Promise<BookParts | null> {
  const prefix = stackPrefix(basename(path)) ?? stackPrefix(`${basename(path)}.zip`);
  const leaves = container.entries.filter(isPage);
  if (!prefix || !areLeavesOf(prefix, leaves)) return null;

  const folder = dirname(path);
  const around = await listFolder(folder, { deep: false }).catch(() => null);
  const description = describe(around?.entries ?? [], prefix, basename(folder));
  return { path, name, leaves, warnings: container.warnings, ...description };
}

/** The opened archive or folder holds a whole item. */
async function fromItem({ path, name, container }: Opened): Promise<BookParts | null> {
  const { entries } = container;
  const volumes = findVolumes(entries);
  const [first] = volumes;
  if (!first) return null;

  const description = describe(entries, first.prefix, name);
  const isTheItemsFolder = description.meta && folderOf(description.meta.name) === '';
  if (!isTheItemsFolder && hasOtherPictures(entries)) return null;

  const stack = await listStack(first);
  const leaves = stack.entries.filter(isPage);
  if (!areLeavesOf(first.prefix, leaves)) return null;
  return {
    path,
    name,
    leaves,
    warnings: [...container.warnings, ...stack.warnings],
    ...description,
    ...(description.meta ? {} : { volumes: volumes.map(({ prefix }) => prefix) }),
  };
}

/** A folder of photos is still an album when a book has been downloaded into it. */
function hasOtherPictures(entries: readonly Entry[]): boolean {
  const isInStack = ({ name }: Entry): boolean => /_(?:jp2|tif|jpg)$/.test(folderOf(name));
  return entries.some(
    (entry) => isPage(entry) && !isInStack(entry) && !ITEM_ARTWORK.test(entry.name),
  );
}

export async function findBook(opened: Opened): Promise<BookParts | null> {
  return (await fromStack(opened)) ?? fromItem(opened);
}
