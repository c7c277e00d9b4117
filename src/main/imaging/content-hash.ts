/**
 * A hash of what a page shows, which no edit of its metadata changes. Libraries store these, so a
 * change in how they are made would hide what users have saved.
 */
import { createHash } from 'node:crypto';
import { sniffPicture } from '../../shared/files/picture-format.ts';
import { isFilmName } from '../../shared/model/films.ts';
import { type EntryBytes, readEntry, readHead, spanInPlace } from '../containers/read.ts';
import { type ReadAt, withSpan } from '../containers/span.ts';
import { END_OF_IMAGE } from './decoders/jpeg-segments.ts';
import { TAG } from './decoders/tiff-directories.ts';
import { readerOf, readTiffPage } from './decoders/tiff/page.ts';
import { hasMorePictures, imageData, jpegEnd, jpegTables } from './image-data.ts';

const SCAN_BYTES = 64 * 1024;
/** Enough for nearly every JPEG's metadata and the start of its scan. */
const HEAD_BYTES = 3 * SCAN_BYTES;
const TIFF_BLOCKS = [
  [TAG.stripOffsets, TAG.stripByteCounts],
  [TAG.tileOffsets, TAG.tileByteCounts],
  [TAG.jpegStream, TAG.jpegStreamLength],
] as const;

type Add = (part: Buffer | string) => unknown;

async function endsAsJpeg({ location, size }: EntryBytes, bytes: Buffer): Promise<boolean> {
  const span = bytes.length < size && (await spanInPlace(location));
  const last = span
    ? await withSpan(span, (readAt) => readAt(size - 2, 2))
    : bytes.subarray(size - 2);
  return last.equals(END_OF_IMAGE);
}

/**
 * A change anywhere in the picture changes the scan's length, so its start is enough. Taggers add
 * and strip trailers, so a file that may have one is read whole to find that length.
 */
async function addJpeg(source: EntryBytes, head: Buffer, add: Add): Promise<void> {
  const end = (jpegTables(head)?.scanStart ?? Infinity) + SCAN_BYTES;
  const isPlain = async (bytes: Buffer): Promise<boolean> =>
    !hasMorePictures(bytes) && endsAsJpeg(source, bytes);
  const isHeadEnough = end <= head.length && (await isPlain(head));
  const bytes = isHeadEnough || head.length === source.size ? head : await readEntry(source);
  const { tables = [], scanStart = 0 } = jpegTables(bytes) ?? {};
  const endsWithFile = isHeadEnough || (await isPlain(bytes));
  const length = (endsWithFile ? source.size : jpegEnd(bytes, scanStart)) - scanStart;
  tables.forEach(add);
  add(bytes.subarray(scanStart, scanStart + Math.min(length, SCAN_BYTES)));
  add(String(length));
}

/** Returns whether the page has any pixels. */
async function addTiff(source: EntryBytes, readAt: ReadAt, add: Add): Promise<boolean> {
  const page = await readTiffPage(readAt, source.part?.index);
  let room = source.size;
  for (const [offsetsTag, lengthsTag] of TIFF_BLOCKS) {
    const lengths = await page.numbers(lengthsTag);
    for (const [at, offset] of (await page.numbers(offsetsTag)).entries()) {
      const length = Math.min(lengths[at] ?? 0, room);
      room -= length;
      add(await readAt(offset, length));
    }
  }
  add(`${await page.number(TAG.width)} ${await page.number(TAG.height)}`);
  return room < source.size;
}

async function addPage(source: EntryBytes, add: Add): Promise<void> {
  if (source.part?.format === 'pdf')
    return (await import('./documents/pdf/content.ts')).readPdfContent(
      source,
      source.part.index,
      add,
    );
  if (source.part?.format === 'djvu')
    return (await (await import('./documents/djvu/page.ts')).readDjvuContent(source)).forEach(add);
  const head = await readHead(source, HEAD_BYTES);
  // Its frames may lie gigabytes in.
  if (isFilmName(source.name)) return [head, String(source.size)].forEach(add);
  if (sniffPicture(head) === 'jpeg') return addJpeg(source, head, add);
  // By its byte order, as most camera RAW is a TIFF too.
  if (/^(?:II|MM)/.test(head.toString('latin1', 0, 2))) {
    const span = await spanInPlace(source.location);
    const use = (readAt: ReadAt): Promise<boolean> => addTiff(source, readAt, add);
    if (await (span ? withSpan(span, use) : use(readerOf(await readEntry(source))))) return;
  }
  imageData(head.length === source.size ? head : await readEntry(source)).forEach(add);
}

export async function contentHash({ source }: { source: EntryBytes }): Promise<{ hash: string }> {
  const hash = createHash('sha256');
  await addPage(source, (part) => hash.update(part));
  return { hash: hash.digest('hex').slice(0, 32) };
}
