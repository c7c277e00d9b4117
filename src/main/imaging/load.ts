import { ZipleafError } from '../../shared/errors.ts';
import { isFilmName } from '../../shared/model/films.ts';
import type { DocumentOutline } from '../../shared/model/item.ts';
import { isHuge } from '../../shared/model/regions.ts';
import { checkSize, type EntryBytes } from '../containers/read.ts';
import { readPictureFile } from './declared-size.ts';
import type { Loaded } from './decoders/decoder.ts';
import { identify } from './decoders/identify.ts';

/** A file up to this size is read before it is known what it is, which spares a photo a second read. */
const MAX_READ_FIRST_BYTES = 32 * 2 ** 20;

export async function loadIfTiled(source: EntryBytes): Promise<Loaded | undefined> {
  return (await import('./regions/load-tiled.ts')).loadHugeTiledTiff(source);
}

/** A picture's file, or one page of a document, ready to decode. */
export async function loadPicture(source: EntryBytes): Promise<Loaded> {
  const { part } = source;
  if (isFilmName(source.name)) throw new ZipleafError('unsupported', { key: 'isFilm' });
  if (part?.format === 'pdf')
    return (await import('./documents/pdf/page.ts')).loadPdfPage(source, part.index);
  if (part?.format === 'djvu')
    return (await import('./documents/djvu/page.ts')).loadDjvuPage(source);
  if (part) {
    const page = await (await import('./documents/tiff.ts')).loadTiffPage(source, part.index);
    return (isHuge(page.header) && (await loadIfTiled(source))) || page;
  }
  const isLarge = source.size > MAX_READ_FIRST_BYTES;
  checkSize(source);
  const large = isLarge && (await loadIfTiled(source));
  if (large) return large;
  const bytes = await readPictureFile(source);
  const { decoder, header, format } = await identify(bytes);
  const small = !isLarge && format === 'tiff' && isHuge(header) && (await loadIfTiled(source));
  if (small) return small;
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
  if (source.part?.format === 'djvu')
    return (await import('./documents/djvu/describe.ts')).describeDjvu(source);
  return source.part?.format === 'pdf'
    ? (await import('./documents/pdf/describe.ts')).describePdf(source)
    : (await import('./documents/tiff.ts')).describeTiff(source);
}
