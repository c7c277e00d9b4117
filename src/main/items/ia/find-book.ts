/** Decides whether what was opened is an Internet Archive book, and gathers its parts. */
import { existsSync } from 'node:fs';
import { basename, dirname, join, relative, sep } from 'node:path';
import { about, distinct } from '../../../shared/causes.ts';
import { withFileName, ZipleafError } from '../../../shared/errors.ts';
import { folderOf } from '../../../shared/files/names.ts';
import type { Archives } from '../../containers/archive.ts';
import type { Container, Entry } from '../../containers/container.ts';
import { isPage } from '../album.ts';
import type { BookParts } from './book.ts';
import { areLeavesOf, findMeta, findVolumes, stackPrefix, type Volume } from './volumes.ts';

export interface Opened {
  path: string;
  name: string;
  container: Container;
  archives: Archives;
  /** Every file on disk that joins an item is found through this, so that a server can confine it. */
  listFolder: (folder: string, maxBelow: number, encoding?: string) => Promise<Container>;
  /** Which of an item's books to open, as `Item.volumes` names them. */
  volume?: string;
  /** Chooses the one to open if none is asked for, in place of the first. */
  lastVolume?: (path: string, volumes: readonly string[]) => string | undefined;
}

/** The files of a whole item, and its books. */
interface WholeItem {
  files: readonly Entry[];
  meta: Entry | undefined;
  volumes: Volume[];
}

/** The pictures that the Archive itself puts beside a stack. */
export const ITEM_ARTWORK = /(?:__ia_thumb\.jpg|_itemimage\.\w+|_thumb\.jpg|\.gif)$/;
/** How many folders above a stack the item's own may lie, as a prefix can hold folders. */
const MAX_PREFIX_DEPTH = 3;

/** The item that a prefix belongs to: the books that share its meta.xml, or share having none. */
function itemAround(files: readonly Entry[], prefix: string, folderName: string): WholeItem {
  const all = findVolumes(files);
  const metas = files.filter(({ name }) => name.endsWith('_meta.xml'));
  const meta = findMeta(metas, prefix, all, folderName);
  const volumes = all.filter((other) => findMeta(metas, other.prefix, all, folderName) === meta);
  return { files, meta, volumes };
}

/** A prefix as the Archive has it: from the item's folder, which a ZIP of everything may hold. */
function volumeName({ meta }: WholeItem, prefix: string): string {
  const folder = folderOf(meta?.name ?? '');
  return folder ? prefix.slice(folder.length + 1) : prefix;
}

async function listStack({ archive, leaves }: Volume, archives: Archives): Promise<Container> {
  if (!archive) return { entries: leaves, warnings: [] };
  try {
    const { entries, warnings } = await archives.list(archive);
    return { entries, warnings: warnings.map((warning) => about(archive.name, warning)) };
  } catch (error) {
    throw withFileName(archive.name, error);
  }
}

function partsOf(opened: Opened, item: WholeItem, prefix: string, stack: Container): BookParts {
  const hasSeveral = item.volumes.length > 1;
  return {
    path: opened.path,
    name: opened.name,
    prefix,
    leaves: stack.entries.filter(isPage),
    files: item.files,
    meta: item.meta,
    volumes: hasSeveral ? item.volumes.map((volume) => volumeName(item, volume.prefix)) : [],
    volume: hasSeveral ? volumeName(item, prefix) : null,
    warnings: distinct([...opened.container.warnings, ...stack.warnings]),
  };
}

async function openVolume(opened: Opened, item: WholeItem): Promise<BookParts> {
  const names = item.volumes.map(({ prefix }) => volumeName(item, prefix));
  const name =
    opened.volume ?? (names.length > 1 ? opened.lastVolume?.(opened.path, names) : undefined);
  const volume = item.volumes[name === undefined ? 0 : names.indexOf(name)];
  if (!volume) throw new ZipleafError('not-found', { key: 'noSuchVolume', name: name ?? '' });
  return partsOf(opened, item, volume.prefix, await listStack(volume, opened.archives));
}

/** The nearest folder above a stack that has a meta.xml of its own name. */
function itemFolderAbove(stack: string): string | undefined {
  for (let depth = 0, folder = dirname(stack); depth < MAX_PREFIX_DEPTH; depth++) {
    if (existsSync(join(folder, `${basename(folder)}_meta.xml`))) return folder;
    folder = dirname(folder);
  }
  return undefined;
}

/** The opened archive or folder is an image stack, and the rest of the item lies around it. */
async function fromStack(opened: Opened): Promise<BookParts | null> {
  const { path, container } = opened;
  const prefixOf = (name: string): string | undefined =>
    stackPrefix(name) ?? stackPrefix(`${name}.zip`);
  const base = prefixOf(basename(path));
  if (!base || !areLeavesOf(base, container.entries.filter(isPage))) return null;

  // Any other folder, such as Downloads, may be huge, and its other stacks are other books.
  const itemFolder = itemFolderAbove(path);
  const folder = itemFolder ?? dirname(path);
  const around = await opened.listFolder(folder, itemFolder ? Infinity : 0).catch(() => null);
  const prefix = prefixOf(relative(folder, path).replaceAll(sep, '/')) ?? base;
  const found = itemAround(around?.entries ?? [], prefix, basename(folder));
  const item = found.meta ? found : { ...found, volumes: [] };
  const wantsAnother = opened.volume !== undefined && opened.volume !== prefix;
  return wantsAnother ? openVolume(opened, item) : partsOf(opened, item, prefix, container);
}

/** A folder of photos is still an album when a book has been downloaded into it. */
function hasOtherPictures(entries: readonly Entry[]): boolean {
  const isInStack = ({ name }: Entry): boolean => /_(?:jp2|tif|jpg)$/.test(folderOf(name));
  return entries.some(
    (entry) => isPage(entry) && !isInStack(entry) && !ITEM_ARTWORK.test(entry.name),
  );
}

/** The opened archive or folder holds a whole item. */
async function fromItem(opened: Opened): Promise<BookParts | null> {
  const { entries } = opened.container;
  const all = findVolumes(entries);
  const [first] = all;
  if (!first) return null;

  const item = itemAround(entries, first.prefix, opened.name);
  const folder = item.meta && folderOf(item.meta.name);
  const isInItem = ({ name }: Entry): boolean =>
    folder === '' || (!!folder && name.startsWith(`${folder}/`));
  if (hasOtherPictures(entries.filter((entry) => !isInItem(entry)))) return null;

  const parts = await openVolume(opened, item);
  const other = all.find(({ prefix }) => !item.volumes.some((own) => own.prefix === prefix));
  if (other) parts.warnings.push({ key: 'otherBooks', name: other.prefix });
  return areLeavesOf(parts.prefix, parts.leaves) ? parts : null;
}

export async function findBook(opened: Opened): Promise<BookParts | null> {
  return (await fromStack(opened)) ?? fromItem(opened);
}
