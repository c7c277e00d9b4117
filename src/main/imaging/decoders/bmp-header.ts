/** Reads a BMP's headers, and mends the kinds of file that bmp-ts refuses. */
import { ZipleafError } from '../../../shared/errors.ts';
import type { Size } from '../../../shared/model/item.ts';

const FILE_HEADER_BYTES = 14;
/** The versions of the second header go by their lengths. */
const VERSION = { os2: 12, windows: 40, withAlpha: 56, os2Long: 64, withProfile: 124 };
const COMPRESSION = { none: 0, rle8: 1, rle4: 2, masks: 3, alphaMasks: 6 };

export interface BmpHeader extends Size {
  version: number;
  depth: number;
  compression: number;
  pixelOffset: number;
  hasAlpha: boolean;
  icc?: Buffer;
}

function embeddedProfile(bytes: Buffer): Buffer | undefined {
  if (bytes.toString('latin1', 70, 74) !== 'DEBM') return undefined;
  const start = FILE_HEADER_BYTES + bytes.readUInt32LE(126);
  return bytes.subarray(start, start + bytes.readUInt32LE(130));
}

function parse(bytes: Buffer): BmpHeader {
  const version = bytes.readUInt32LE(FILE_HEADER_BYTES);
  const isOs2 = version === VERSION.os2;
  const width = isOs2 ? bytes.readUInt16LE(18) : bytes.readInt32LE(18);
  // A negative height means that the top row comes first.
  const height = isOs2 ? bytes.readUInt16LE(20) : Math.abs(bytes.readInt32LE(22));
  if (width <= 0 || height === 0) throw new RangeError('no picture');
  const depth = bytes.readUInt16LE(isOs2 ? 24 : 28);
  const compression = isOs2 ? COMPRESSION.none : bytes.readUInt32LE(30);
  const hasAlphaMask =
    compression === COMPRESSION.alphaMasks ||
    (version >= VERSION.withAlpha && version !== VERSION.os2Long);
  return {
    ...{ width, height, version, depth, compression },
    pixelOffset: bytes.readUInt32LE(10),
    hasAlpha: hasAlphaMask && (depth === 16 || depth === 32) && bytes.readUInt32LE(66) !== 0,
    icc: version === VERSION.withProfile ? embeddedProfile(bytes) : undefined,
  };
}

export function readBmpHeader(bytes: Buffer): BmpHeader {
  try {
    return parse(bytes);
  } catch {
    throw new ZipleafError('damaged', { key: 'headerUnreadable', format: 'BMP' });
  }
}

/** The bits of red, green, blue and any alpha, where a pixel has sixteen in all. */
export function sampleDepths(bytes: Buffer, { depth, compression, hasAlpha }: BmpHeader): number[] {
  if (depth !== 16) return [];
  if (compression === COMPRESSION.none && !hasAlpha) return [5, 5, 5];
  const masks = Buffer.concat([bytes.subarray(54, 70)], 16);
  return (hasAlpha ? [0, 4, 8, 12] : [0, 4, 8]).map(
    (at) => masks.readUInt32LE(at).toString(2).replaceAll('0', '').length,
  );
}

function paletteOf(bytes: Buffer, { version, depth, pixelOffset }: BmpHeader): Buffer {
  const palette = Buffer.alloc(depth <= 8 ? 4 << depth : 0);
  const step = version === VERSION.os2 ? 3 : 4;
  const stored = bytes.subarray(FILE_HEADER_BYTES + version, pixelOffset);
  for (let index = 0; index * 4 < palette.length; index++) {
    palette.set(stored.subarray(index * step, index * step + 3), index * 4);
  }
  return palette;
}

/**
 * The same picture under the plain Windows header, with any missing rows filled in. bmp-ts reads
 * no OS/2 header, obeys masks that are not in use, and refuses a file that is cut short.
 */
export function asPlainBmp(bytes: Buffer, header: BmpHeader): Buffer {
  const { width, height, version, depth, compression, hasAlpha } = header;
  const { none, rle4, rle8, masks, alphaMasks } = COMPRESSION;
  const usesMasks = compression === masks || compression === alphaMasks;
  const isRle = compression === rle4 || compression === rle8;
  const isKnown = usesMasks ? depth >= 16 : isRle || compression === none;
  if (!isKnown || ![1, 4, 8, 16, 24, 32].includes(depth)) {
    throw new ZipleafError('unsupported', { key: 'unsupportedBmp' });
  }
  const keepsMasks = usesMasks || hasAlpha;
  const table = keepsMasks ? Buffer.alloc(16) : paletteOf(bytes, header);
  if (keepsMasks) bytes.copy(table, 0, 54, hasAlpha ? 70 : 66);

  const start = Buffer.alloc(FILE_HEADER_BYTES + VERSION.windows);
  start.write('BM');
  start.writeUInt32LE(start.length + table.length, 10);
  start.writeUInt32LE(VERSION.windows, 14);
  start.writeInt32LE(width, 18);
  start.writeInt32LE(version === VERSION.os2 ? height : bytes.readInt32LE(22), 22);
  start.writeUInt16LE(depth, 28);
  start.writeUInt32LE(keepsMasks ? alphaMasks : compression, 30);

  const pixels = bytes.subarray(header.pixelOffset);
  const pixelBytes = isRle ? pixels.length : Math.ceil((width * depth) / 32) * 4 * height;
  return Buffer.concat([start, table, pixels], start.length + table.length + pixelBytes);
}
