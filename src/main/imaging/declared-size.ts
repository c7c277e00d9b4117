/** Refuses a picture by the size that it declares, before its file is read whole. */
import { ZipleafError } from '../../shared/errors.ts';
import { sniffPicture } from '../../shared/files/picture-format.ts';
import { checkSize, type EntryBytes, isStreamed, readEntry } from '../containers/read.ts';
import { checkPixels } from './decoders/decoder.ts';
import { identify } from './decoders/identify.ts';
import { TAG } from './decoders/tiff-directories.ts';
import { readTiffPage } from './decoders/tiff/page.ts';
import { withRanges } from './read-range.ts';

/** A smaller file costs little to read whole, and a deflated TIFF would be unpacked twice. */
const MIN_CHECKED_BYTES = 128 * 2 ** 20;
const HEAD_BYTES = 2 ** 20;

export function unlessTooLarge(error: unknown): null {
  if (error instanceof ZipleafError && error.code === 'too-large') throw error;
  return null;
}

async function checkDeclaredSize(source: EntryBytes): Promise<void> {
  // Streamed, as a megabyte of a blank picture's packed data can unpack to a thousand.
  const head = await withRanges(source, (readAt) => readAt(0, HEAD_BYTES));
  if (sniffPicture(head) !== 'tiff') return void (await identify(head));
  // Most writers put the directory after the pixels.
  await withRanges(source, async (readAt) => {
    const page = await readTiffPage(readAt);
    checkPixels({ width: await page.number(TAG.width), height: await page.number(TAG.height) });
  });
}

export async function readPictureFile(source: EntryBytes): Promise<Buffer> {
  checkSize(source);
  // One that is not streamed is unpacked whole by any read, so once is enough.
  if (source.size > MIN_CHECKED_BYTES && isStreamed(source)) {
    await checkDeclaredSize(source).catch(unlessTooLarge);
  }
  return readEntry(source);
}
