/** How a TIFF page stores its pixels, with the defaults of TIFF 6.0 for what it leaves out. */
import type { Size } from '../../../../shared/model/item.ts';
import { oriented } from '../../../../shared/model/regions.ts';
import { PHOTOMETRIC, TAG } from '../tiff-directories.ts';
import type { TiffPage } from './page.ts';

export const COMPRESSION = { none: 1, oldJpeg: 6, jpeg: 7, lzma: 34925, zstandard: 50000 } as const;
export const SAMPLE_FORMAT = { unsigned: 1, signed: 2, float: 3 } as const;
const FAX_COMPRESSIONS = [2, 3, 4];
const SEPARATE_PLANES = 2;
/** A fax has 204 by 196 dots an inch, which passes for square, or 204 by 98 or by 391. */
const OBLONG_RATIOS = { least: 1.5, most: 4.5 };

export interface Layout extends Size {
  compression: number;
  photometric: number;
  orientation: number;
  samples: number;
  bits: number;
  sampleFormat: number;
  isPlanar: boolean;
  isTiled: boolean;
  /** Of a strip or a tile. */
  block: Size;
  /** The size that makes its pixels square, before it is turned upright. */
  square: Size;
}

/** Other files' resolutions are too often nonsense to be obeyed. */
async function squaredFax(page: TiffPage, { width, height }: Size): Promise<Size> {
  const ratio = (await page.number(TAG.xResolution)) / (await page.number(TAG.yResolution));
  const isOblong = (by: number): boolean => by >= OBLONG_RATIOS.least && by <= OBLONG_RATIOS.most;
  if (isOblong(ratio)) return { width, height: Math.round(height * ratio) };
  return { width: isOblong(1 / ratio) ? Math.round(width / ratio) : width, height };
}

export async function layoutOf(page: TiffPage): Promise<Layout> {
  const size = { width: await page.number(TAG.width), height: await page.number(TAG.height) };
  const compression = await page.number(TAG.compression, COMPRESSION.none);
  const samples = await page.number(TAG.samplesPerPixel, 1);
  const isTiled = page.has(TAG.tileWidth);
  const stripRows = Math.min((await page.number(TAG.rowsPerStrip)) || Infinity, size.height);
  return {
    ...size,
    compression,
    photometric: await page.number(TAG.photometric, PHOTOMETRIC[samples < 3 ? 'grey' : 'rgb']),
    orientation: await page.number(TAG.orientation, 1),
    samples,
    bits: await page.number(TAG.bitsPerSample, 1),
    sampleFormat: await page.number(TAG.sampleFormat, SAMPLE_FORMAT.unsigned),
    isPlanar: samples > 1 && (await page.number(TAG.planes)) === SEPARATE_PLANES,
    isTiled,
    block: isTiled
      ? { width: await page.number(TAG.tileWidth), height: await page.number(TAG.tileHeight) }
      : { width: size.width, height: stripRows },
    square: FAX_COMPRESSIONS.includes(compression) ? await squaredFax(page, size) : size,
  };
}

export function shownSize({ square, orientation }: Layout): Size {
  return oriented(square, orientation);
}

/** Where the strips or tiles lie, in reading order, plane by plane. */
export async function blockRanges(page: TiffPage): Promise<[start: number, length: number][]> {
  const [offsets, lengths] = page.has(TAG.tileOffsets)
    ? [TAG.tileOffsets, TAG.tileByteCounts]
    : [TAG.stripOffsets, TAG.stripByteCounts];
  const counts = await page.numbers(lengths);
  return (await page.numbers(offsets)).map((start, index) => [start, counts[index] ?? Infinity]);
}
