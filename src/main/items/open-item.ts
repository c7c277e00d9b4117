import { stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Cause } from '../../shared/causes.ts';
import { withFileName, ZipleafError } from '../../shared/errors.ts';
import { sniffDjvu } from '../../shared/files/djvu.ts';
import { archiveTitle, leadingPart } from '../../shared/files/names.ts';
import { sniffPicture } from '../../shared/files/picture-format.ts';
import { isFilmName } from '../../shared/model/films.ts';
import { Archives, type ArchiveTools } from '../containers/archive.ts';
import type { Entry } from '../containers/container.ts';
import { rethrow } from '../containers/disk-error.ts';
import { diskPath, resolveGiven } from '../containers/disk-names.ts';
import { fileEntry } from '../containers/file-entry.ts';
import { listFolder, type MayRead } from '../containers/folder.ts';
import { readableName } from '../containers/name-encoding.ts';
import { readHead } from '../containers/read.ts';
import { isPage, makeAlbum } from './album.ts';
import { asComic, type ComicTools } from './comic.ts';
import { type DocumentTools, openDocument } from './document.ts';
import { isFilm, pagesAndFilms, withFilms } from './films.ts';
import { findHeldDocument, withRecordBeside } from './held-document.ts';
import { makeBook } from './ia/book.ts';
import { findBook, type Opened } from './ia/find-book.ts';
import type { Item } from './item.ts';
import { openSelection } from './selection.ts';
import { PartSidecars } from './export-parts.ts';

/** A picture may lie in the home folder, and must not wait for a walk of all that is below it. */
const MAX_NAMES_BELOW_A_PICTURE = 2000;
const PDF_HEADER_WITHIN = 1024;

export interface OpenTools
  extends ArchiveTools, DocumentTools, ComicTools, Pick<Opened, 'volume' | 'lastVolume'> {
  /** One that has listed the parts of an export for another item already. */
  partSidecars?: PartSidecars;
  /** Every picture in an archive's stored order, or a folder's loose ones, taken for no book. */
  asStored?: boolean;
  /** The item is made as if the files that this refuses were not there. */
  mayRead?: MayRead;
  signal?: AbortSignal;
}

type Opening = OpenTools & Pick<Opened, 'archives' | 'listFolder'>;

/** Opens one path of any kind, or several pictures as one album. Errors name the file. */
export async function openItem(paths: readonly string[], tools: OpenTools): Promise<Item> {
  if (paths.includes('')) throw new ZipleafError('not-found', { key: 'emptyPath' });
  const [path = '', ...others] = paths.map(resolveGiven);
  if (others.length > 0) return openSelection([path, ...others]);
  return (tools.partSidecars ?? new PartSidecars(tools)).addTo(await openOne(path, tools));
}

async function openOne(path: string, tools: OpenTools): Promise<Item> {
  try {
    const archives = new Archives(tools);
    if (tools.mayRead && !(await tools.mayRead(path)))
      throw new ZipleafError('not-found', { key: 'noSuchPath' });
    const listed = await openPath(path, {
      ...tools,
      archives,
      listFolder: (folder, maxBelow, encoding) => listFolder(folder, maxBelow, encoding, tools),
    });
    const item = tools.asStored ? listed : withFilms(listed);
    if (pagesAndFilms(item).length === 0)
      throw archives.lockedOut ?? new ZipleafError('no-pages', whyEmpty(item));
    return {
      ...item,
      isEncrypted: item.isEncrypted ?? archives.isEncrypted,
      isTruncated: archives.isTruncated,
      encoding: item.encoding ?? archives.encoding,
    };
  } catch (error) {
    throw withFileName(readableName(path), error);
  }
}

function whyEmpty({ warnings: [next], others: { length: number } }: Item): Cause {
  const key = number === 0 ? 'noPictures' : number === 1 ? 'onlyOtherFile' : 'onlyOtherFiles';
  return next ? { key: 'andAlso', cause: { key, number }, next } : { key, number };
}

async function openPath(path: string, opening: Opening): Promise<Item> {
  const stats = await stat(diskPath(path)).catch(rethrow);
  if (stats.isDirectory()) {
    return fromContainer(
      {
        ...opening,
        path,
        name: readableName(path),
        container: await opening.listFolder(path, Infinity, opening.encoding),
      },
      0,
    );
  }
  if (!stats.isFile()) throw new ZipleafError('unsupported', { key: 'notFileOrFolder' });

  const file = fileEntry(readableName(path).normalize('NFC'), path, stats);
  const head = await readHead(file, PDF_HEADER_WITHIN);
  const format = sniffPicture(head);
  if (format === 'tiff') {
    const book = await openDocument(file, 'tiff', opening).catch(() => null);
    if (book && book.pages.length > 1) return book;
  }
  const isInAlbum = format !== null || isFilm(file.name, head);
  if (isInAlbum && opening.asStored) throw new ZipleafError('unsupported', { key: 'notArchive' });
  if (isInAlbum) return openAtPicture(path, file, opening);
  const isPdf = /^\s*%PDF-|^[^\0]*\n%PDF-/.test(head.toString('latin1'));
  const document = isPdf ? 'pdf' : sniffDjvu(head) && 'djvu';
  if (!document) return openArchive(file, opening);
  const book = await openDocument(file, document, opening, () => filesBeside(file, opening));
  return { ...(await withRecordBeside(book, file, opening.listFolder)), format: document };
}

async function filesBeside({ file }: Entry, { listFolder }: Opening): Promise<Entry[]> {
  return (await listFolder(dirname(file), 0).catch(() => null))?.entries ?? [];
}

/** Any part of an archive in several parts opens the whole. */
async function openArchive(file: Entry, opening: Opening): Promise<Item> {
  const siblings = (): Promise<Entry[]> => filesBeside(file, opening);
  const wanted = leadingPart(file.name);
  const leading =
    wanted === file.name ? file : (await siblings()).find(({ name }) => name === wanted);
  if (!leading) throw new ZipleafError('damaged', { key: 'partMissing', name: wanted });
  const container = await opening.archives.list(leading, siblings);
  const opened = { ...opening, path: leading.file, name: archiveTitle(wanted), container };
  return { ...(await fromContainer(opened, 1)), format: container.format };
}

async function asStored({ path, name, archives, container }: Opened, depth: number): Promise<Item> {
  const whole = depth === 0 ? container : await archives.expand(container, depth);
  const pictures = whole.entries.filter(isPage);
  const album = makeAlbum(path, name, pictures, whole);
  const places = new Map(pictures.map((entry, place) => [entry, place]));
  if (depth > 0)
    album.pages.sort((a, b) => (places.get(a.entry) ?? 0) - (places.get(b.entry) ?? 0));
  return album;
}

/** `depth` is 0 for a folder and 1 for an archive. */
async function fromContainer(opened: Opened & Opening, depth: number): Promise<Item> {
  const { path, name, archives } = opened;
  if (opened.asStored) return asStored(opened, depth);
  const book = await findBook(opened);
  if (book) return makeBook(book, archives);

  // Archives that lie among a folder's pictures are items of their own, not part of the album.
  const keepsArchivesShut = depth === 0 && opened.container.entries.some(isPage);
  const container = keepsArchivesShut
    ? opened.container
    : await archives.expand(opened.container, depth);
  const document = await findHeldDocument(opened, container, depth === 0);
  if (document) return document;
  const album = makeAlbum(path, name, container.entries.filter(isPage), container);
  return (await asComic(album, container, depth === 0, opened)) ?? album;
}

async function openAtPicture(path: string, picture: Entry, opening: Opening): Promise<Item> {
  const folder = dirname(path);
  // The picture can be readable where its folder is not.
  const container = await opening.listFolder(folder, MAX_NAMES_BELOW_A_PICTURE).catch(() => ({
    entries: [],
    warnings: [],
    isShallow: true,
  }));
  const positionIn = (item: Item): number =>
    pagesAndFilms(item).findIndex(({ entry }) => entry.name === picture.name);

  const opened = { ...opening, path: folder, name: readableName(folder), container };
  let item = await fromContainer(opened, 0).then(withFilms, () => null);
  let { isShallow } = container;
  if (!item || positionIn(item) === -1) {
    isShallow = true;
    // What was asked for is shown, even if its name or its folder's kind would leave it out.
    const entries = [...container.entries.filter(({ name }) => name !== picture.name), picture];
    const pages = entries.filter((each) =>
      each === picture ? !isFilmName(each.name) : isPage(each),
    );
    item = withFilms(makeAlbum(folder, readableName(folder), pages, { ...container, entries }));
  }
  return { ...item, start: positionIn(item), openedAtPicture: true, isShallow };
}
