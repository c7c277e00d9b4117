/** Reads and unpacks the strips or tiles of a TIFF page, whatever their samples mean. */
import * as zlib from 'node:zlib';
import sharp from 'sharp';
import { ZipleafError } from '../../../../shared/errors.ts';
import { type Draft, numberField, PHOTOMETRIC, TAG, TYPE, writeTiff } from '../tiff-directories.ts';
import { blockRanges, COMPRESSION, type Layout } from './layout.ts';
import type { TiffPage } from './page.ts';

/** LZW, Deflate under both its numbers, and PackBits. */
const LIBTIFF_COMPRESSIONS = [5, 8, 32946, 32773];
/** They are all held at once, packed and unpacked. */
export const MAX_UNPACKED_BYTES = 512 * 2 ** 20;
/** LZW can make noise half as long again, and xz frames each block. */
const MAX_GROWTH = { factor: 2, bytes: 1024 };

export interface Block {
  left: number;
  top: number;
  rows: number;
  /** The first sample that it holds: 0 unless each has a plane of its own. */
  plane: number;
  bytes: Buffer;
}

export function canUnpack(compression: number): boolean {
  const { none, lzma, zstandard } = COMPRESSION;
  return [none, lzma, zstandard, ...LIBTIFF_COMPRESSIONS].includes(compression);
}

export function samplesInBlock({ isPlanar, samples }: Layout): number {
  return isPlanar ? 1 : samples;
}

export function bytesInRow(layout: Layout): number {
  return Math.ceil((layout.block.width * samplesInBlock(layout) * layout.bits) / 8);
}

/** Leaves out the blocks that a sparse map never had, and those that a cut file has lost. */
async function readPacked(page: TiffPage, layout: Layout): Promise<Block[]> {
  const { width, height, block, isTiled } = layout;
  const across = Math.ceil(width / block.width);
  const inPlane = across * Math.ceil(height / block.height);
  const ranges = (await blockRanges(page)).slice(
    0,
    inPlane * (layout.isPlanar ? layout.samples : 1),
  );
  const blocks: Block[] = [];
  let unpackedBytes = 0;
  for (const [index, [start, length]] of ranges.entries()) {
    const top = Math.floor((index % inPlane) / across) * block.height;
    const rows = isTiled ? block.height : Math.min(block.height, height - top);
    const size = rows * bytesInRow(layout);
    unpackedBytes += size;
    if (unpackedBytes > MAX_UNPACKED_BYTES) {
      const limit = `${MAX_UNPACKED_BYTES / 2 ** 20} MiB`;
      throw new ZipleafError('too-large', { key: 'samplesTooLarge', limit });
    }
    const longest =
      layout.compression === COMPRESSION.none ? size : size * MAX_GROWTH.factor + MAX_GROWTH.bytes;
    const bytes = await page.readAt(start, Math.min(length, longest));
    const [left, plane] = [(index % across) * block.width, Math.floor(index / inPlane)];
    if (bytes.length > 0) blocks.push({ left, top, rows, plane, bytes });
  }
  return blocks;
}

/** Each of these gives one plane's blocks end to end, and zeros for what it cannot unpack. */
type Unpacker = (blocks: Block[], layout: Layout) => Buffer | Promise<Buffer>;

function countRows(blocks: Block[]): number {
  return blocks.reduce((sum, { rows }) => sum + rows, 0);
}

/** Framed as the strips of a grey picture, a byte to a pixel, they are a kind that libvips reads. */
const withLibtiff: Unpacker = (blocks, layout) => {
  const lengths = blocks.map(({ bytes }) => bytes.length);
  const frame = (start: number): Buffer => {
    const offsets = lengths.map((length) => (start += length) - length);
    const draft: Draft = new Map();
    draft
      .set(TAG.width, numberField(TYPE.long, bytesInRow(layout)))
      .set(TAG.height, numberField(TYPE.long, countRows(blocks)))
      .set(TAG.bitsPerSample, numberField(TYPE.short, 8))
      .set(TAG.compression, numberField(TYPE.short, layout.compression))
      .set(TAG.photometric, numberField(TYPE.short, PHOTOMETRIC.grey))
      .set(TAG.rowsPerStrip, numberField(TYPE.long, layout.block.height))
      .set(TAG.stripOffsets, numberField(TYPE.long, offsets))
      .set(TAG.stripByteCounts, numberField(TYPE.long, lengths));
    return writeTiff(draft);
  };
  const file = Buffer.concat([frame(frame(0).length), ...blocks.map(({ bytes }) => bytes)]);
  return sharp(file, { failOn: 'none', limitInputPixels: false, unlimited: true })
    .toColourspace('b-w')
    .raw()
    .toBuffer();
};

/** Each block is an xz stream, and streams end to end are one xz file. */
const withSevenZip: Unpacker = async (blocks, layout) => {
  const { unpackOne } = await import('../../../containers/seven-zip/unpack-one.ts');
  const file = Buffer.concat(blocks.map(({ bytes }) => bytes));
  const size = countRows(blocks) * bytesInRow(layout);
  const { bytes } = await unpackOne('xz', file, size);
  return bytes.length === size ? bytes : Buffer.concat([bytes], size);
};

function unpackZstandard(packed: Buffer, maxOutputLength: number): Buffer {
  try {
    return zlib.zstdDecompressSync(packed, { maxOutputLength });
  } catch {
    return Buffer.alloc(0);
  }
}

function oneByOne(unpack: (packed: Buffer, limit: number) => Buffer): Unpacker {
  return (blocks, layout) => {
    const rowBytes = bytesInRow(layout);
    const plane = Buffer.alloc(countRows(blocks) * rowBytes);
    let at = 0;
    for (const { bytes, rows } of blocks) {
      unpack(bytes, layout.block.height * rowBytes).copy(plane, at, 0, rows * rowBytes);
      at += rows * rowBytes;
    }
    return plane;
  };
}

const UNPACKERS: Partial<Record<number, Unpacker>> = {
  [COMPRESSION.none]: oneByOne((bytes) => bytes),
  [COMPRESSION.zstandard]: oneByOne(unpackZstandard),
  [COMPRESSION.lzma]: withSevenZip,
};

export async function readBlocks(page: TiffPage, layout: Layout): Promise<Block[]> {
  const blocks = await readPacked(page, layout);
  const unpack = UNPACKERS[layout.compression] ?? withLibtiff;
  for (const ofPlane of Map.groupBy(blocks, ({ plane }) => plane).values()) {
    const bytes = await unpack(ofPlane, layout);
    let at = 0;
    for (const block of ofPlane) {
      block.bytes = bytes.subarray(at, (at += block.rows * bytesInRow(layout)));
    }
  }
  return blocks;
}
