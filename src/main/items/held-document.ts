/** A document that is all there is to see in an archive or an Internet Archive item. */
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { withFileName, ZipleafError } from '../../shared/errors.ts';
import { isDjvuName } from '../../shared/files/djvu.ts';
import { baseName, extensionOf, folderOf, isJunk } from '../../shared/files/names.ts';
import type { DocumentFormat } from '../../shared/model/item.ts';
import type { Container, Entry } from '../containers/container.ts';
import { diskPath } from '../containers/disk-names.ts';
import { isPage } from './album.ts';
import { findDjvuPages } from './djvu-files.ts';
import { type DocumentTools, openDocument } from './document.ts';
import { documentPrefix, findDocuments, withRecord } from './ia/documents.ts';
import { ITEM_ARTWORK, type Opened } from './ia/find-book.ts';
import { findMeta } from './ia/volumes.ts';
import type { Item } from './item.ts';

type Opening = Opened & DocumentTools;

function formatOf({ name }: Entry): DocumentFormat {
  if (isDjvuName(name)) return 'djvu';
  return extensionOf(name) === 'pdf' ? 'pdf' : 'tiff';
}

function isDocument(entry: Entry): boolean {
  return formatOf(entry) !== 'tiff' && !isJunk(entry.name);
}

async function openHeld(
  file: Entry,
  opened: Opening,
  { entries, warnings }: Container,
): Promise<Item> {
  try {
    const beside = entries
      .filter(({ name }) => folderOf(name) === folderOf(file.name))
      .map((entry) => ({ ...entry, name: baseName(entry.name) }));
    const seekable = await opened.archives.seekable(file);
    const book = await openDocument(seekable, formatOf(file), opened, () =>
      Promise.resolve(beside),
    );
    const parts = book.pages.map(({ entry }) => entry);
    const used = new Set(
      [...parts, ...(parts[0]?.part?.sharedFiles ?? [])].map(({ location }) => location),
    );
    return {
      ...book,
      path: opened.path,
      // Left open unless the PDF took the password, as the archive may have.
      isEncrypted: book.isEncrypted || undefined,
      others: entries.filter(
        (entry) => entry !== file && !used.has(entry.location) && !isJunk(entry.name),
      ),
      warnings: [...warnings, ...book.warnings],
    };
  } catch (error) {
    throw withFileName(file.name, error);
  }
}

async function fromItem(
  opened: Opening,
  container: Container,
  meta: Entry,
  documents: Entry[],
): Promise<Item> {
  const folder = folderOf(meta.name);
  const names = documents.map((document) =>
    documentPrefix(document).slice(folder ? folder.length + 1 : 0),
  );
  const at = opened.volume === undefined ? 0 : names.indexOf(opened.volume);
  const document = documents[at];
  if (!document)
    throw new ZipleafError('not-found', { key: 'noSuchVolume', name: opened.volume ?? '' });
  const book = await withRecord(
    await openHeld(document, opened, container),
    document,
    meta,
    container.entries,
  );
  return { ...book, others: [], ...(names.length > 1 && { volumes: names, volume: names[at] }) };
}

/** Null if it has pictures, or several documents. In a plain folder, a document is an item of its own. */
export async function findHeldDocument(
  opened: Opening,
  container: Container,
  isFolder: boolean,
): Promise<Item | null> {
  const { entries } = container;
  const [picture, another] = entries.values().filter(isPage).take(2);
  if (another && !ITEM_ARTWORK.test(another.name)) return null;

  const djvuPages = await findDjvuPages(entries);
  const documents = entries.filter((entry) => isDocument(entry) && !djvuPages.has(entry));
  const books = findDocuments(documents);
  const meta = books[0] && findMeta(entries, documentPrefix(books[0]), [], opened.name);
  const isInItem = ({ name }: Entry): boolean => name.startsWith(folderOf(meta?.name ?? ''));
  if (meta && entries.filter(isPage).every(({ name }) => ITEM_ARTWORK.test(name)))
    return fromItem(opened, container, meta, books.filter(isInItem));

  // A folder of a DjVu's pages is that book.
  const isOwnItem = isFolder && djvuPages.size === 0;
  if (isOwnItem || another || documents.length + Number(!!picture) !== 1) return null;
  if (documents[0]) return openHeld(documents[0], opened, container);
  if (!picture || !/^tiff?$/.test(extensionOf(picture.name))) return null;
  const book = await openHeld(picture, opened, container).catch(() => null);
  return book && book.pages.length > 1 ? book : null;
}

/** A document that was opened by itself takes the record of the item whose folder it lies in. */
export async function withRecordBeside(
  book: Item,
  document: Entry,
  listFolder: Opened['listFolder'],
): Promise<Item> {
  const folder = dirname(document.file);
  const names = [baseName(documentPrefix(document)), basename(folder)].map(
    (name) => `${name}_meta.xml`,
  );
  // Any other folder may be huge.
  if (!names.some((name) => existsSync(diskPath(join(folder, name))))) return book;
  const { entries = [] } = (await listFolder(folder, 0).catch(() => null)) ?? {};
  const [meta] = names.flatMap((name) => entries.find((entry) => entry.name === name) ?? []);
  return meta ? withRecord(book, document, meta, entries) : book;
}
