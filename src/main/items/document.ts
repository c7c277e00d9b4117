import { about, type Cause } from '../../shared/causes.ts';
import { ZipleafError } from '../../shared/errors.ts';
import { baseName, withoutExtension } from '../../shared/files/names.ts';
import type { DocumentFormat, DocumentOutline } from '../../shared/model/item.ts';
import type { DocumentPart, Entry } from '../containers/container.ts';
import { joined } from '../containers/span.ts';
import type { OcrFile } from '../text/jobs.ts';
import { makeAlbum } from './album.ts';
import { isRealTitle } from './document-title.ts';
import type { Item } from './item.ts';

export interface DocumentTools {
  /** Reading a document's outline needs a decoder process, so the engine supplies this. */
  describe: (firstPage: Entry) => Promise<DocumentOutline>;
  password?: string;
}

function sharedAmong(
  files: ReadonlyMap<string, Entry>,
  { sharedFiles = [] }: DocumentOutline,
): DocumentPart['sharedFiles'] {
  const found = sharedFiles.flatMap(({ id, name }) => {
    const file = files.get(name.normalize('NFC'));
    return file ? { id, size: file.size, location: file.location } : [];
  });
  return found.length > 0 ? found : undefined;
}

function ocrFilesOf(file: Entry, format: DocumentFormat, pages: Entry[]): OcrFile[] {
  const [first] = pages;
  if (!first || format === 'tiff') return [];
  const text = { pageLeaves: pages.map(({ part }) => part?.index ?? 0), leafOrders: [] };
  if (format === 'pdf') return [{ entry: { ...first, name: file.name }, format, ...text }];
  // Text is never in the shared files, and each page would carry their whole list to the reader.
  const own = pages.map((page) => ({
    ...page,
    part: page.part && { ...page.part, sharedFiles: undefined },
  }));
  return [{ entry: file, format: 'djvu-pages', ...text, pages: own }];
}

/**
 * A PDF, a DjVu, or a TIFF of several pages, as a book. `beside` lists the files in its folder, by
 * their own names. It is asked only for a DjVu that names some, and no name is ever used as a path.
 */
export async function openDocument(
  file: Entry,
  format: DocumentFormat,
  { describe, password }: DocumentTools,
  beside: () => Promise<Entry[]> = () => Promise.resolve([]),
): Promise<Item> {
  const pageAt = (
    index: number,
    holder = file,
    sharedFiles?: DocumentPart['sharedFiles'],
  ): Entry => ({
    ...holder,
    // Pages are named by number alone, so that the reading position survives a rename of the file.
    name: `Page ${index + 1}`,
    stamp: `${holder.stamp}#${index}`,
    part: { format, index, password, version: holder.stamp, sharedFiles },
  });
  let outline = await describe(pageAt(0));
  const needsFiles =
    outline.sharedFiles?.length || outline.pages.some(({ file }) => file !== undefined);
  const files = new Map((needsFiles ? await beside() : []).map((each) => [each.name, each]));
  const shared = sharedAmong(files, outline);
  // Its metadata is in one of those.
  if (shared) outline = await describe(pageAt(0, file, shared));

  const missing: string[] = [];
  const holderOf = (name: string | undefined): Entry => {
    const holder = name === undefined ? file : files.get(name.normalize('NFC'));
    if (!holder) missing.push(name ?? '');
    return holder ?? { ...file, size: 0, location: { format: 'plain', span: joined([]) } };
  };
  const pages = outline.pages.map(({ index, label, size, file: name }) => ({
    entry: pageAt(index, holderOf(name), shared),
    label,
    half: null,
    expectedSize: size,
  }));
  const [name, number] = [missing[0], missing.length - 1];
  const lack: Cause[] = name
    ? [{ key: number > 0 ? 'pageFilesMissing' : 'pageFileMissing', name, number }]
    : [];
  if (lack[0] && missing.length === pages.length) throw new ZipleafError('no-pages', lack[0]);

  const { metadata, contents, direction = 'ltr', isEncrypted } = outline;
  const title = metadata.title?.find(isRealTitle) ?? withoutExtension(baseName(file.name));
  const warnings = lack.map((cause) => about(baseName(file.name), cause));
  return {
    ...makeAlbum(file.file, title, [], { entries: [], warnings }),
    kind: 'book',
    ...{ metadata, contents, direction, isEncrypted, pages },
    ocrFiles: ocrFilesOf(
      file,
      format,
      pages.map(({ entry }) => entry),
    ),
  };
}
