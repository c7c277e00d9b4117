import { stat } from 'node:fs/promises';
import { basename, dirname, relative, resolve, sep } from 'node:path';
import { naming, ZipleafError } from '../../shared/errors.ts';
import { isPictureName, withoutExtension } from '../../shared/names.ts';
import { SIGNATURE_BYTES, sniffPicture } from '../../shared/picture-format.ts';
import { Archives } from '../containers/archive.ts';
import type { Container, Entry } from '../containers/container.ts';
import { fileEntry, rethrow } from '../containers/disk.ts';
import { listFolder } from '../containers/folder.ts';
import { readHead } from '../containers/read.ts';
import type { Scratch } from '../containers/scratch.ts';
import { isPage, makeAlbum } from './album.ts';
import { asComic } from './comic.ts';
import { makeBook } from './ia/book.ts';
import { findBook, type Opened } from './ia/find-book.ts';
import type { Item } from './item.ts';

/** A picture may lie in the home folder, and must not wait for a walk of all that is below it. */
const MAX_NAMES_BELOW_A_PICTURE = 2000;

type Opening = Pick<Opened, 'archives' | 'volume'>;

/** Opens one path of any kind, or several pictures as one album. Errors name the file. */
export async function openItem(
  paths: readonly string[],
  scratch: Scratch,
  volume?: string,
): Promise<Item> {
  if (paths.includes('')) throw new ZipleafError('not-found', 'An empty path names no file');
  const [path = '', ...others] = paths.map((given) => resolve(given));
  if (others.length > 0) return openSelection([path, ...others]);
  try {
    const item = await openPath(path, { archives: new Archives(scratch), volume });
    if (item.pages.length === 0) throw new ZipleafError('no-pages', whyEmpty(item));
    return item;
  } catch (error) {
    throw naming(basename(path) || path, error);
  }
}

function whyEmpty({ warnings }: Item): string {
  return ['it holds no pictures', ...warnings.slice(0, 1)].join('; ');
}

async function openPath(path: string, opening: Opening): Promise<Item> {
  const stats = await stat(path).catch(rethrow);
  if (stats.isDirectory()) {
    return fromContainer(
      { ...opening, path, name: basename(path), container: await listFolder(path) },
      0,
    );
  }
  if (!stats.isFile()) throw new ZipleafError('unsupported', 'it is not a file or a folder');

  const file = fileEntry(basename(path), path, stats);
  if (sniffPicture(await readHead(file, SIGNATURE_BYTES)))
    return openAtPicture(path, file, opening);
  const container = await opening.archives.list(file);
  return fromContainer({ ...opening, path, name: withoutExtension(file.name), container }, 1);
}

/** `depth` is 0 for a folder and 1 for an archive. */
async function fromContainer(opened: Opened, depth: number): Promise<Item> {
  const { path, name, archives } = opened;
  const book = await findBook(opened);
  if (book) return makeBook(book, archives);

  // Archives that lie among a folder's pictures are items of their own, not part of the album.
  const keepsArchivesShut = depth === 0 && opened.container.entries.some(isPage);
  const container = keepsArchivesShut
    ? opened.container
    : await archives.expand(opened.container, depth);
  const album = makeAlbum(path, name, container.entries.filter(isPage), container);
  return (await asComic(album, container, depth === 0)) ?? album;
}

async function openAtPicture(path: string, picture: Entry, opening: Opening): Promise<Item> {
  const folder = dirname(path);
  // The picture can be readable where its folder is not.
  const container = await listFolder(folder, MAX_NAMES_BELOW_A_PICTURE).catch(() => ({
    entries: [],
    warnings: [],
  }));
  const positionIn = ({ pages }: Item): number =>
    pages.findIndex(({ entry }) => entry.name === picture.name);

  const opened = { ...opening, path: folder, name: basename(folder), container };
  let item = await fromContainer(opened, 0).catch(() => null);
  if (!item || positionIn(item) === -1) {
    // What was asked for is shown, even if its name or its folder's kind would leave it out.
    const others = container.entries.filter(
      (entry) => isPage(entry) && entry.name !== picture.name,
    );
    item = makeAlbum(folder, basename(folder), [...others, picture], container);
  }
  return { ...item, start: positionIn(item), openedAtPicture: true };
}

function commonFolder(paths: readonly string[]): string {
  let folder = dirname(paths[0] ?? '');
  const holdsAll = (): boolean => paths.every((path) => path.startsWith(folder + sep));
  while (!holdsAll() && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}

async function openSelection(paths: readonly string[]): Promise<Item> {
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
