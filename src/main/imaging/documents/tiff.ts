import sharp, { type Sharp } from 'sharp';
import { ZipleafError } from '../../../shared/errors.ts';
import { MAX_ENTRIES } from '../../../shared/limits.ts';
import type { DocumentOutline, Size } from '../../../shared/model/item.ts';
import { type EntryBytes, readEntry, readHead } from '../../containers/read.ts';
import type { ReadAt } from '../../containers/span.ts';
import { checkPixels, type Loaded } from '../decoders/decoder.ts';
import { isRawTiff } from '../decoders/raw-sensor.ts';
import { decodeTiffPage, readTiffHeader } from '../decoders/tiff/decoder.ts';
import { layoutOf, shownSize } from '../decoders/tiff/layout.ts';
import { readTiffPage, type TiffPage, tiffPages } from '../decoders/tiff/page.ts';
import { isReduction } from '../decoders/tiff/pyramid.ts';
import { toHeader } from '../decoders/vips.ts';
import { withRanges } from '../read-range.ts';

/** A camera RAW chains a few directories at most, so longer books are not read for the chance. */
const MAX_RAW_DIRECTORIES = 8;
const MAX_SEARCHED_BYTES = 64 * 2 ** 20;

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

async function listPages(readAt: ReadAt): Promise<DocumentOutline['pages']> {
  const pages: DocumentOutline['pages'] = [];
  let [index, previous]: [number, Size | null] = [0, null];
  for await (const page of tiffPages(readAt)) {
    if (index === MAX_ENTRIES) {
      throw new ZipleafError('too-large', { key: 'tooManyPages', limit: MAX_ENTRIES });
    }
    const shown = shownSize(await layoutOf(page));
    const size = shown.width * shown.height > 0 ? shown : null;
    if (!size || !previous || !(await isReduction(page, size, previous))) {
      pages.push({ index, size, label: null });
    }
    [index, previous] = [index + 1, size];
  }
  return pages;
}

export async function describeTiff(source: EntryBytes): Promise<DocumentOutline> {
  const pages = await withRanges(source, listPages);
  // A camera RAW is one picture, however many previews it chains.
  const mayBeRaw = pages.length > 1 && pages.length <= MAX_RAW_DIRECTORIES;
  const isRaw = mayBeRaw && isRawTiff(await readHead(source, MAX_SEARCHED_BYTES));
  return {
    pages: isRaw ? pages.slice(0, 1) : pages,
    metadata: {},
    contents: [],
    isEncrypted: false,
  };
}

export async function loadTiffPage(source: EntryBytes, index: number): Promise<Loaded> {
  const withPage = <T>(use: (page: TiffPage) => Promise<T>): Promise<T> =>
    withRanges(source, async (readAt) => use(await readTiffPage(readAt, index)));
  const open = (): Promise<Sharp> => openPage(source, index);
  const header = await withPage((page) =>
    readTiffHeader(page, async () => toHeader(await (await open()).metadata())),
  );
  checkPixels(header, header.maxPixels);
  return {
    header,
    isCostly: header.isCostly ?? false,
    decode: () => withPage((page) => decodeTiffPage(page, open)),
  };
}
