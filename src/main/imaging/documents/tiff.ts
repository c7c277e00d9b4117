import sharp, { type Sharp } from 'sharp';
import type { DocumentOutline } from '../../../shared/document.ts';
import type { Size } from '../../../shared/model.ts';
import { type EntryBytes, readEntry, readHead } from '../../containers/read.ts';
import { checkPixels, type Loaded } from '../decoders/decoder.ts';
import { isRawTiff } from '../decoders/raw-sensor.ts';
import { decodeTiffPage } from '../decoders/tiff.ts';
import { TAG } from '../decoders/tiff-directories.ts';
import { readTiffPage } from '../decoders/tiff-page.ts';
import { withRanges } from '../read-range.ts';

/** A camera RAW chains a few directories at most, so longer books are not read for the chance. */
const MAX_RAW_DIRECTORIES = 8;
const MAX_SEARCHED_BYTES = 64 * 2 ** 20;
const MAX_PREVIEW_WIDTH = 320;
const REDUCED_FLAG = 1;

/** By path where there is one, so that a page does not cost the reading of all the others. */
async function openPage(source: EntryBytes, page: number): Promise<Sharp> {
  const { location } = source;
  const path =
    location.format === 'plain' &&
    'path' in location.span &&
    location.span.start === 0 &&
    location.span.path;
  return sharp(path || (await readEntry(source)), {
    page,
    failOn: 'none',
    limitInputPixels: false,
  });
}

/** Previews and pyramids store one picture again, smaller, as if it were another page. */
async function isReduction(
  source: EntryBytes,
  index: number,
  size: Size,
  of: Size,
): Promise<boolean> {
  const hasSameShape = Math.abs(size.width / size.height / (of.width / of.height) - 1) < 0.03;
  if (!hasSameShape || size.width >= of.width) return false;
  const page = await withRanges(source, (readAt) => readTiffPage(readAt, index));
  if ((page.get(TAG.subfileType) ?? 0) & REDUCED_FLAG) return true;
  // Not every writer sets the flag. A page scanned at half the resolution is in strips, though.
  const isSmall = size.width <= Math.ceil(of.width / 2);
  return isSmall && (page.has(TAG.tileWidth) || size.width <= MAX_PREVIEW_WIDTH);
}

/** A camera RAW is one picture, however many previews it chains. */
async function countPages(source: EntryBytes): Promise<number> {
  const { pages = 1 } = await (await openPage(source, 0)).metadata();
  const mayBeRaw = pages > 1 && pages <= MAX_RAW_DIRECTORIES;
  return mayBeRaw && isRawTiff(await readHead(source, MAX_SEARCHED_BYTES)) ? 1 : pages;
}

export async function describeTiff(source: EntryBytes): Promise<DocumentOutline> {
  const count = await countPages(source);
  const pages: DocumentOutline['pages'] = [];
  let previous: Size | null = null;
  for (let index = 0; index < count; index++) {
    const size = await (await openPage(source, index)).metadata().then(
      ({ autoOrient }) => autoOrient,
      () => null,
    );
    if (!size || !previous || !(await isReduction(source, index, size, previous)))
      pages.push({ index, size, label: null });
    previous = size;
  }
  return { pages, metadata: {}, contents: [], isSecret: false };
}

export async function loadTiffPage(source: EntryBytes, index: number): Promise<Loaded> {
  const image = await openPage(source, index);
  const { autoOrient: size, hasAlpha } = await image.metadata();
  checkPixels(size);
  const header = { ...size, hasAlpha, browserType: null, isAnimated: false };
  const decode = async (): Promise<Sharp> =>
    decodeTiffPage(image, await withRanges(source, (readAt) => readTiffPage(readAt, index)));
  return { header, isCostly: false, decode };
}
