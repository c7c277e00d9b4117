import { stat } from 'node:fs/promises';
import { basename, dirname, relative, resolve, sep } from 'node:path';
import { naming, ZipleafError } from '../../shared/errors.ts';
import { isPictureName, withoutExtension } from '../../shared/names.ts';
import { SIGNATURE_BYTES, sniffPicture } from '../../shared/picture-format.ts';
import { listArchive } from '../containers/archive.ts';
import type { Container, Entry } from '../containers/container.ts';
import { fileEntry, rethrow } from '../containers/disk.ts';
import { listFolder } from '../containers/folder.ts';
import { readHead } from '../containers/read.ts';
import { isPage, makeAlbum } from './album.ts';
import { asComic } from './comic.ts';
import { makeBook } from './ia/book.ts';
import { findBook } from './ia/find-book.ts';
import type { Item } from './item.ts';

/** Opens one path of any kind, or several pictures as one album. Errors name the file. */
export async function openItem(paths: readonly string[]): Promise<Item> {
  const [path = '', ...others] = paths.map((given) => resolve(given));
  if (others.length > 0) return openSelection([path, ...others]);
  try {
    const item = await openPath(path);
    if (item.pages.length === 0) throw new ZipleafError('no-pages', whyEmpty(item));
    return item;
  } catch (error) {
    throw naming(basename(path) || path, error);
  }
}

function whyEmpty({ warnings }: Item): string {
  return ['it holds no pictures', ...warnings.slice(0, 1)].join('; ');
}

async function openPath(path: string): Promise<Item> {
  const stats = await stat(path).catch(rethrow);
  if (stats.isDirectory()) return fromContainer(path, basename(path), await listFolder(path));
  if (!stats.isFile()) throw new ZipleafError('unsupported', 'it is not a file or a folder');

  const file = fileEntry(basename(path), path, stats);
  if (sniffPicture(await readHead(file, SIGNATURE_BYTES))) return openAtPicture(path, file);
  return fromContainer(path, withoutExtension(file.name), await listArchive(file));
}

async function fromContainer(path: string, name: string, container: Container): Promise<Item> {
  const book = await findBook({ path, name, container });
  if (book) return makeBook(book);
  const album = makeAlbum(path, name, container.entries.filter(isPage), container);
  return (await asComic(album, container)) ?? album;
}

async function openAtPicture(path: string, picture: Entry): Promise<Item> {
  const folder = dirname(path);
  // The picture can be readable where its folder is not.
  const container = await listFolder(folder).catch(() => ({ entries: [], warnings: [] }));
  const positionIn = ({ pages }: Item): number =>
    pages.findIndex(({ entry }) => entry.name === picture.name);

  let item = await fromContainer(folder, basename(folder), container).catch(() => null);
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
