import { baseName, withoutExtension } from '../../shared/files/names.ts';
import type { DocumentFormat, DocumentOutline } from '../../shared/model/item.ts';
import type { Entry } from '../containers/container.ts';
import { makeAlbum } from './album.ts';
import { isRealTitle } from './document-title.ts';
import type { Item } from './item.ts';

export interface DocumentTools {
  /** Reading a document's outline needs a decoder process, so the engine supplies this. */
  describe: (firstPage: Entry) => Promise<DocumentOutline>;
  password?: string;
}

/** A PDF, or a TIFF of several pages, as a book. */
export async function openDocument(
  file: Entry,
  format: DocumentFormat,
  { describe, password }: DocumentTools,
): Promise<Item> {
  const pageAt = (index: number): Entry => ({
    ...file,
    // Pages are named by number alone, so that the reading position survives a rename of the file.
    name: `Page ${index + 1}`,
    stamp: `${file.stamp}#${index}`,
    part: { format, index, password, version: file.stamp },
  });
  const { pages, metadata, contents, direction = 'ltr', isEncrypted } = await describe(pageAt(0));
  const indexes = pages.map(({ index }) => index);
  return {
    ...makeAlbum(
      file.file,
      metadata.title?.find(isRealTitle) ?? withoutExtension(baseName(file.name)),
      [],
      {
        entries: [],
        warnings: [],
      },
    ),
    kind: 'book',
    metadata,
    contents,
    direction,
    isEncrypted,
    pages: pages.map(({ index, label, size }) => ({
      entry: pageAt(index),
      label,
      half: null,
      expectedSize: size,
    })),
    ocrFiles:
      format === 'pdf'
        ? [
            {
              entry: { ...pageAt(0), name: file.name },
              format,
              pageLeaves: indexes,
              leafOrders: [],
            },
          ]
        : [],
  };
}
