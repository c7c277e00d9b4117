/** Completes a PNG that is cut short. libvips drops its last rows, and all of an interlaced one. */
import { constants, deflateSync, inflateSync } from 'node:zlib';
import { chunks, SIGNATURE_BYTES, writeChunk } from './png-chunks.ts';

const MAX_FILLED_BYTES = 128 * 2 ** 20;
/** By colour type. */
const CHANNELS = [1, 0, 3, 1, 2, 0, 4];
/** Adam7 splits each eight rows into fifteen, each with a filter byte and a byte of rounding. */
const SPARE_BYTES_A_ROW = 4;

export function filledIfShortPng(bytes: Buffer): Buffer {
  const all = [...chunks(bytes)];
  const [type, header] = all[0] ?? [];
  const firstData = all.findIndex(([name]) => name === 'IDAT');
  if (type !== 'IHDR' || header?.length !== 13 || firstData === -1) return bytes;
  // Any other chunk after the pixels means that they are all there.
  if (all.at(-1)?.[0] !== 'IDAT') return bytes;

  const bitsAPixel = header.readUInt8(8) * (CHANNELS[header.readUInt8(9)] ?? 0);
  const rowBytes = Math.ceil((header.readUInt32BE(0) * bitsAPixel) / 8) + SPARE_BYTES_A_ROW;
  const length = rowBytes * (header.readUInt32BE(4) + 8);
  if (length > MAX_FILLED_BYTES) return bytes;
  try {
    const packed = Buffer.concat(all.flatMap(([name, body]) => (name === 'IDAT' ? [body] : [])));
    const rows = inflateSync(packed, {
      finishFlush: constants.Z_SYNC_FLUSH,
      maxOutputLength: length,
    });
    return Buffer.concat([
      bytes.subarray(0, SIGNATURE_BYTES),
      ...all.slice(0, firstData).map(([name, body]) => writeChunk(name, body)),
      writeChunk('IDAT', deflateSync(Buffer.concat([rows], length), { level: 1 })),
      writeChunk('IEND', Buffer.alloc(0)),
    ]);
  } catch {
    return bytes;
  }
}
