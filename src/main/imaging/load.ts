import type { DocumentOutline } from '../../shared/model/item.ts';
import type { EntryBytes } from '../containers/read.ts';
import { readPictureFile } from './declared-size.ts';
import { identify, type Loaded } from './decoders/decoder.ts';

/** A picture's file, or one page of a document, ready to decode. */
export async function loadPicture(source: EntryBytes): Promise<Loaded> {
  const { part } = source;
  if (part?.format === 'pdf')
    return (await import('./documents/pdf/page.ts')).loadPdfPage(source, part.index);
  if (part) return (await import('./documents/tiff.ts')).loadTiffPage(source, part.index);
  const bytes = await readPictureFile(source);
  const { decoder, header, format } = await identify(bytes);
  return {
    header,
    format,
    bytes,
    isCostly: header.isCostly ?? decoder.isCostly,
    decode: (scale) => decoder.decode(bytes, scale),
  };
}

export async function describeDocument({
  source,
}: {
  source: EntryBytes;
}): Promise<DocumentOutline> {
  return source.part?.format === 'pdf'
    ? (await import('./documents/pdf/describe.ts')).describePdf(source)
    : (await import('./documents/tiff.ts')).describeTiff(source);
}
