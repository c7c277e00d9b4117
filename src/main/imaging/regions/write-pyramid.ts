/**
 * Prepares a picture that can only be read from its start, as a tiled TIFF for each halving of it.
 * They are not compressed, which loses nothing and is the quickest to write and to read.
 */
import { statSync } from 'node:fs';
import { appendFile, mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import sharp, { type Sharp } from 'sharp';
import { ZipleafError } from '../../../shared/errors.ts';
import { SIGNATURE_BYTES, sniffPicture } from '../../../shared/files/picture-format.ts';
import type { Size } from '../../../shared/model/item.ts';
import { orientationOf, oriented } from '../../../shared/model/regions.ts';
import { rethrow } from '../../containers/disk-error.ts';
import { type EntryBytes, isStreamed, readHead } from '../../containers/read.ts';
import { crypt } from '../../containers/span.ts';
import { isRawTiff } from '../decoders/raw-sensor.ts';
import { blockRanges } from '../decoders/tiff/layout.ts';
import { readerOf, readTiffPage } from '../decoders/tiff/page.ts';
import { openWithVips } from '../decoders/vips.ts';
import { decodeScan } from '../documents/pdf/scanned-page.ts';
import { loadTiffPage } from '../documents/tiff.ts';
import type { JobInput, Pyramid } from '../jobs.ts';
import { loadPicture } from '../load.ts';
import { countTiles, halvings, pyramidBytes, TILE } from './pyramid-layout.ts';
import { frameFor } from './tiled-tiff.ts';

const TILED = { tile: true, tileWidth: TILE, tileHeight: TILE, compression: 'none' } as const;
const BAND_PIXELS = 48e6;
const PROGRESS_MS = 100;
const RAW_HEAD_BYTES = 2 ** 20;

interface Original {
  /** As stored. */
  size: Size;
  orientation: number;
  channels: number;
  decode: (scale: number) => Promise<Sharp>;
}

/** A TIFF in strips may be as large as its pixels, so it is opened by its path where it has one. */
async function isPlainTiff(source: EntryBytes): Promise<boolean> {
  if (source.part || !isStreamed(source)) return false;
  if (sniffPicture(await readHead(source, SIGNATURE_BYTES)) !== 'tiff') return false;
  return !isRawTiff(await readHead(source, RAW_HEAD_BYTES));
}

async function openScan(source: EntryBytes, index: number): Promise<Original> {
  const { scanForPyramid } = await import('../documents/pdf/page.ts');
  const scan = await scanForPyramid(source, index);
  const decode = async (): Promise<Sharp> => {
    const image = scan && (await decodeScan({ ...scan, degrees: 0 }));
    if (image) return image;
    throw new ZipleafError('unsupported', { key: 'notOneScan' });
  };
  const { width, height } = await (await decode()).metadata();
  return {
    size: { width, height },
    orientation: orientationOf(scan?.degrees ?? 0),
    channels: 3,
    decode,
  };
}

async function openOriginal(source: EntryBytes): Promise<Original> {
  if (source.part?.format === 'pdf') return openScan(source, source.part.index);
  const { header, format, bytes, decode } = await ((await isPlainTiff(source))
    ? loadTiffPage(source, 0)
    : loadPicture(source));
  const channels = header.hasAlpha ? 4 : 3;
  if (format !== 'jpeg' || !bytes)
    return { size: oriented(header, 1), orientation: 1, channels, decode };
  // To turn a picture, libvips holds all of it. So a photo is kept as stored, and each region is turned.
  const { orientation = 1 } = await openWithVips(bytes).metadata();
  const size = oriented(header, orientation);
  return { size, orientation, channels, decode: () => Promise.resolve(openWithVips(bytes)) };
}

function lengthOf(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.size ?? 0;
}

/**
 * libvips writes only in the clear, so the level passes through memory, a band of rows at a time.
 * Each band decodes the picture again as far as its own end.
 */
async function writeEncrypted(
  original: Original,
  size: Size,
  path: string,
  key: string,
): Promise<void> {
  const { width, height } = size;
  const rows = TILE * Math.max(1, Math.floor(BAND_PIXELS / width / TILE));
  const append = (bytes: Buffer): Promise<void> =>
    appendFile(path, crypt(key, lengthOf(path), bytes)).catch(rethrow);

  for (let top = 0; top < height; top += rows) {
    const band = await (
      await original.decode(width / original.size.width)
    )
      .resize({ width, height, fit: 'fill' })
      .extract({ left: 0, top, width, height: Math.min(rows, height - top) })
      .tiff(TILED)
      .toBuffer();
    const page = await readTiffPage(readerOf(band));
    const tiles = await blockRanges(page);
    if (top === 0) {
      const length = tiles[0]?.[1] ?? 0;
      const ranges = Array.from({ length: countTiles(size) }, (_, at): [number, number] => [
        at * length,
        length,
      ]);
      await append(await frameFor({ page, orientation: 1 }, size, ranges));
    }
    for (const [start, length] of tiles) await append(band.subarray(start, start + length));
    // Nothing else would free this band before the next is made.
    globalThis.gc?.();
  }
}

export async function writePyramid(
  { source, folder, key }: JobInput<'pyramid'>,
  sendPart: (part: { progress: number }) => Promise<void>,
): Promise<Pyramid> {
  const original = await openOriginal(source);
  const { orientation, channels } = original;
  const levels = halvings(original.size).map((size, at) => ({
    size,
    path: join(folder, `${at}.tif`),
  }));
  const total = pyramidBytes(original.size, channels);
  await mkdir(folder, { recursive: true, mode: 0o700 }).catch(rethrow);

  // Each report starts the time limit again, so there is none while nothing is written.
  let reported = 0;
  const timer = setInterval(() => {
    const written = levels.reduce((sum, { path }) => sum + lengthOf(path), 0);
    if (written > reported) void sendPart({ progress: Math.min(1, written / total) });
    reported = written;
  }, PROGRESS_MS);
  try {
    for (const [at, { size, path }] of levels.entries()) {
      const larger = levels[at - 1]?.path;
      if (key) await writeEncrypted(original, size, path, key);
      else
        await (larger ? sharp(larger, { limitInputPixels: false }) : await original.decode(1))
          .resize({ ...size, fit: 'fill' })
          .tiff({ ...TILED, bigtiff: true })
          .toFile(path);
    }
  } finally {
    clearInterval(timer);
  }
  return {
    orientation,
    levels: levels.map(({ size, path }) => ({
      size: oriented(size, orientation),
      span: { path, start: 0, size: lengthOf(path), key },
    })),
  };
}
