/** Finds the items below a folder, by names alone, except that a DjVu's index is told from its pages. */
import { createHash } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { Cause } from '../../shared/causes.ts';
import { isComicInfoName, isItemFileName, leadingPart } from '../../shared/files/names.ts';
import { inReadingOrder } from '../../shared/files/order.ts';
import { isFilmName } from '../../shared/model/films.ts';
import type { Entry } from '../containers/container.ts';
import { diskError, rethrow } from '../containers/disk-error.ts';
import { diskPath, namesIn } from '../containers/disk-names.ts';
import { fileEntry } from '../containers/file-entry.ts';
import { fileId } from '../containers/file-id.ts';
import { isWanted } from '../containers/folder.ts';
import { isPage } from './album.ts';
import { findDjvuPages } from './djvu-files.ts';
import { documentsWithoutStack } from './ia/documents.ts';
import { findVolumes } from './ia/volumes.ts';
import { isChapterFolder } from './series/series.ts';

export interface FoundItem {
  path: string;
  /** Changes when any of the item's files does. */
  stamp: string;
}

export interface Findings {
  items: FoundItem[];
  /** Files and folders that could not be looked at, and so may or may not hold items. */
  unreadable: { path: string; cause: Cause }[];
}

interface Folder {
  path: string;
  files: Entry[];
  djvuPages?: Set<Entry>;
  folders: Folder[];
}

/** What library managers put beside a series' files. */
const ARTWORK = /^(?:cover|folder|poster|banner|fanart|thumb(?:nail)?)\.\w+$/i;
/** A cover, a banner and a page of credits. */
const MAX_STRAY_PICTURES = 3;

/**
 * One call at a time, so that a drive that hangs holds only one of the file system's threads.
 * Undefined for a link that leads back to one of the `ancestors`.
 */
async function walk(
  path: string,
  ancestors: readonly (string | undefined)[],
  unreadable: Findings['unreadable'],
): Promise<Folder | undefined> {
  const folder: Folder = { path, files: [], folders: [] };
  const id = await fileId(path);
  if (id && ancestors.includes(id)) return undefined;
  for (const name of (await namesIn(path)).filter((name) => isWanted(path, name)).sort()) {
    const child = join(path, name);
    try {
      const stats = await stat(diskPath(child));
      if (stats.isFile()) folder.files.push(fileEntry(name, child, stats));
      const below = stats.isDirectory() && (await walk(child, [...ancestors, id], unreadable));
      if (below) folder.folders.push(below);
    } catch (error) {
      unreadable.push({ path: child, cause: diskError(error).cause });
    }
  }
  return { ...folder, djvuPages: await findDjvuPages(folder.files) };
}

function allFiles({ files, folders }: Folder, prefix = ''): Entry[] {
  return [
    ...files.map((file) => ({ ...file, name: prefix + file.name })),
    ...folders.flatMap((folder) => allFiles(folder, `${prefix}${basename(folder.path)}/`)),
  ];
}

function found(path: string, files: readonly Entry[]): FoundItem {
  const hash = createHash('sha256');
  for (const { name, stamp } of files) hash.update(`${stamp} ${name}\0`);
  return { path, stamp: hash.digest('hex').slice(0, 32) };
}

/** The Archive derives its PDF, its OCR and its other stacks under the book's prefix. */
function isPartOfBook(name: string, prefix: string): boolean {
  return name.startsWith(`${prefix}_`) || name.startsWith(`${prefix}.`);
}

/** A folder such as Downloads may hold an item's files too, among others. */
function isArchiveItem(folder: Folder): boolean {
  const [meta, another] = folder.files.filter(({ name }) => name.endsWith('_meta.xml'));
  if (!meta || another) return false;
  const files = allFiles(folder);
  const volumes = findVolumes(files);
  const isOwn = ({ name }: Entry): boolean =>
    name === 'scandata.zip' || volumes.some(({ prefix }) => isPartOfBook(name, prefix));
  const isNamedAfterIt = meta.name === `${basename(folder.path)}_meta.xml`;
  const itemFiles = files.filter(({ name }) => isItemFileName(name));
  return volumes.length > 0 && (isNamedAfterIt || itemFiles.every(isOwn));
}

/** The items that are single files, each with its other parts or the rest of its book. */
function fileItems(files: readonly Entry[]): FoundItem[] {
  const books = findVolumes(files);
  const byLeader = Map.groupBy(files, ({ name }) => {
    const book = books.findLast(({ prefix }) => isPartOfBook(name, prefix));
    return book?.archive?.name ?? leadingPart(name);
  });
  return [...byLeader].flatMap(([leader, parts]) => {
    // Without its first part an archive is still tried, so that the failure is reported.
    const file = parts.find(({ name }) => name === leader) ?? parts[0];
    return file && isItemFileName(file.name) ? found(file.file, parts) : [];
  });
}

/** Whether it holds a comic's chapters, unpacked, and beside them only a picture or two about the series. */
function isSeriesFolder({ files, folders }: Folder): boolean {
  const strays = files.filter(isPage).length;
  if (strays === 0 || strays > MAX_STRAY_PICTURES || files.some(({ name }) => isFilmName(name)))
    return false;
  const isChapter = ({ path, files: own }: Folder): boolean =>
    own.some(({ name }) => isComicInfoName(name)) || isChapterFolder(path, own.filter(isPage));
  return folders.filter(isChapter).length > folders.length / 2;
}

function itemsIn(folder: Folder, place: 'top' | 'below' | 'in-album'): FoundItem[] {
  if (isArchiveItem(folder)) {
    const files = allFiles(folder);
    return [
      found(folder.path, files),
      ...documentsWithoutStack(files).map((each) => found(each.file, [each])),
    ];
  }
  const own = fileItems(folder.files.filter((file) => !folder.djvuPages?.has(file)));
  const pictures = folder.files.filter(isPage);
  const isAlone = own.length === 0 && folder.folders.length === 0;
  const isComic = own.length === 0 && folder.files.some(({ name }) => isComicInfoName(name));

  const isAlbum =
    place !== 'in-album' &&
    ((!isSeriesFolder(folder) && pictures.some(({ name }) => isAlone || !ARTWORK.test(name))) ||
      (isAlone && folder.files.some(({ name }) => isFilmName(name))) ||
      (isComic && allFiles(folder).some(isPage)));
  // An album takes in its subfolders, but a stray picture at the top must not swallow them all.
  const swallows = place === 'in-album' || (isAlbum && (place === 'below' || isComic));
  return [
    ...(isAlbum ? [found(folder.path, allFiles(folder))] : []),
    ...own,
    ...folder.folders.flatMap((each) => itemsIn(each, swallows ? 'in-album' : 'below')),
  ];
}

/**
 * Each archive, document, Internet Archive item and folder of pictures, in reading order.
 * Links are followed, loops are not. It throws only if `root` itself cannot be read.
 */
export async function findItems(root: string): Promise<Findings> {
  const unreadable: Findings['unreadable'] = [];
  const tree = await walk(root, [], unreadable).catch(rethrow);
  const items = tree ? itemsIn(tree, 'top') : [];
  return { items: inReadingOrder(items, ({ path }) => path), unreadable };
}
