/** A document that is all there is to see in an archive or an Internet Archive item. */
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { withFileName, ZipleafError } from '../../shared/errors.ts';
import { baseName, extensionOf, folderOf, isJunk } from '../../shared/files/names.ts';
import type { Container, Entry } from '../containers/container.ts';
import { diskPath } from '../containers/disk.ts';
import { isPage } from './album.ts';
import { type DocumentTools, openDocument } from './document.ts';
import { documentPrefix, findDocuments, withRecord } from './ia/documents.ts';
import { ITEM_ARTWORK, type Opened } from './ia/find-book.ts';
import { findMeta } from './ia/volumes.ts';
import type { Item } from './item.ts';

type Opening = Opened & DocumentTools;

function isPdf({ name }: Entry): boolean {
  return extensionOf(name) === 'pdf' && !isJunk(name);
}

async function openHeld(
  file: Entry,
  opened: Opening,
  { entries, warnings }: Container,
): Promise<Item> {
  try {
    const format = isPdf(file) ? 'pdf' : 'tiff';
    const book = await openDocument(await opened.archives.seekable(file), format, opened);
    return {
      ...book,
      path: opened.path,
      // Left open unless the PDF took the password, as the archive may have.
      isEncrypted: book.isEncrypted || undefined,
      others: entries.filter((entry) => entry !== file && !isJunk(entry.name)),
      warnings,
    };
  } catch (error) {
    throw withFileName(file.name, error);
  }
}

async function fromItem(
  opened: Opening,
  container: Container,
  meta: Entry,
  pdfs: Entry[],
): Promise<Item> {
  const folder = folderOf(meta.name);
  const names = pdfs.map((pdf) => documentPrefix(pdf).slice(folder ? folder.length + 1 : 0));
  const at = opened.volume === undefined ? 0 : names.indexOf(opened.volume);
  const pdf = pdfs[at];
  if (!pdf) throw new ZipleafError('not-found', `it has no volume ${opened.volume}`);
  const book = await withRecord(
    await openHeld(pdf, opened, container),
    pdf,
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

  const pdfs = entries.filter(isPdf);
  const books = findDocuments(pdfs);
  const meta = books[0] && findMeta(entries, documentPrefix(books[0]), [], opened.name);
  const isInItem = ({ name }: Entry): boolean => name.startsWith(folderOf(meta?.name ?? ''));
  if (meta && entries.filter(isPage).every(({ name }) => ITEM_ARTWORK.test(name)))
    return fromItem(opened, container, meta, books.filter(isInItem));

  if (isFolder || another || pdfs.length + Number(!!picture) !== 1) return null;
  if (pdfs[0]) return openHeld(pdfs[0], opened, container);
  if (!picture || !/^tiff?$/.test(extensionOf(picture.name))) return null;
  const book = await openHeld(picture, opened, container).catch(() => null);
  return book && book.pages.length > 1 ? book : null;
}

/** A PDF that was opened by itself takes the record of the item whose folder it lies in. */
export async function withRecordBeside(
  book: Item,
  pdf: Entry,
  listFolder: Opened['listFolder'],
): Promise<Item> {
  const folder = dirname(pdf.file);
  const names = [baseName(documentPrefix(pdf)), basename(folder)].map((name) => `${name}_meta.xml`);
  // Any other folder may be huge.
  if (!names.some((name) => existsSync(diskPath(join(folder, name))))) return book;
  const { entries = [] } = (await listFolder(folder, 0).catch(() => null)) ?? {};
  const [meta] = names.flatMap((name) => entries.find((entry) => entry.name === name) ?? []);
  return meta ? withRecord(book, pdf, meta, entries) : book;
}
