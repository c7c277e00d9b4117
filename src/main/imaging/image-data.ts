/** Finds the bytes of a picture's file that hold its pixels, leaving out all metadata. */
import { sniffPicture } from '../../shared/files/picture-format.ts';
import { boxes, findBox, FULL_BOX_BYTES } from './decoders/boxes.ts';
import { END_OF_IMAGE, jpegSegments, START_OF_SCAN } from './decoders/jpeg-segments.ts';
import { chunks } from './decoders/png-chunks.ts';

const COMMENT = 0xfe;
/** Huffman and quantisation tables, and a restart interval. */
const SEGMENTS_AMONG_SCANS = [0xc4, 0xdb, 0xdd];

/** A JPEG's tables, and where its first scan starts. Undefined if `bytes` end before that. */
export function jpegTables(bytes: Buffer): { tables: Buffer[]; scanStart: number } | undefined {
  const tables: Buffer[] = [];
  for (const { marker, start, end } of jpegSegments(bytes)) {
    if (marker === START_OF_SCAN) return { tables, scanStart: start };
    if (marker >> 4 !== 0xe && marker < COMMENT) tables.push(bytes.subarray(start, end));
  }
  return undefined;
}

/** Where the picture ends and any trailer begins. A file that is cut short has no such marker. */
export function jpegEnd(bytes: Buffer, scanStart: number): number {
  // Pixel data never holds a marker, but the tables between two scans may hold any bytes.
  for (let at = scanStart; (at = bytes.indexOf(0xff, at)) !== -1 && at + 2 <= bytes.length;) {
    const marker = bytes.readUInt8(at + 1);
    if (marker === END_OF_IMAGE[1]) return at + 2;
    const hasLength = SEGMENTS_AMONG_SCANS.includes(marker) && at + 4 <= bytes.length;
    at += hasLength ? 2 + bytes.readUInt16BE(at + 2) : 1;
  }
  return bytes.length;
}

/** Whether a preview or a gain map follows, in the Multi-Picture Format of cameras and phones. */
export function hasMorePictures(head: Buffer): boolean {
  return jpegSegments(head).some(
    ({ marker, start }) =>
      marker === 0xe2 && head.toString('latin1', start + 4, start + 8) === 'MPF\0',
  );
}

function bodiesOf(parts: Iterable<[type: string, body: Buffer]>, wanted: RegExp): Buffer[] {
  return [...parts].flatMap(([type, body]) => (wanted.test(type) ? [body] : []));
}

function* riffChunks(bytes: Buffer): Generator<[type: string, body: Buffer]> {
  for (let at = 12; at + 8 <= bytes.length;) {
    const length = bytes.readUInt32LE(at + 4);
    yield [bytes.toString('latin1', at, at + 4), bytes.subarray(at + 8, at + 8 + length)];
    at += 8 + length + (length % 2);
  }
}

function gifFrames(bytes: Buffer): Buffer[] {
  const paletteBytes = (flags: number): number => (flags & 0x80 ? 6 << (flags & 7) : 0);
  let at = 13 + paletteBytes(bytes.readUInt8(10));
  const parts = [bytes.subarray(6, at)];
  while (bytes[at] === 0x21 || bytes[at] === 0x2c) {
    const [start, isFrame] = [at, bytes[at] === 0x2c];
    at += isFrame ? 11 + paletteBytes(bytes.readUInt8(at + 9)) : 2;
    for (let length; (length = bytes[at++]);) at += length;
    if (isFrame) parts.push(bytes.subarray(start, at));
  }
  return parts;
}

function heifMetadataItems(iinf: Buffer): Set<number> {
  const entries = boxes(iinf.subarray(FULL_BOX_BYTES + (iinf[0] === 0 ? 2 : 4)));
  const ids = [...entries].flatMap(([, infe]) => {
    const idBytes = infe[0] === 3 ? 4 : 2;
    const typeAt = FULL_BOX_BYTES + idBytes + 2;
    const isMetadata = /Exif|mime|uri /.test(infe.toString('latin1', typeAt, typeAt + 4));
    return isMetadata ? [infe.readUIntBE(FULL_BOX_BYTES, idBytes)] : [];
  });
  return new Set(ids);
}

/** HEIF keeps EXIF and XMP among the pixels, so only its table of locations tells them apart. */
function heifItems(bytes: Buffer): Buffer[] {
  const meta = findBox(bytes, 'meta')?.subarray(FULL_BOX_BYTES);
  const [iinf, iloc] = [findBox(meta, 'iinf'), findBox(meta, 'iloc')];
  if (!iinf || !iloc) return [];
  const skipped = heifMetadataItems(iinf);
  const version = iloc.readUInt8(0);
  let at = FULL_BOX_BYTES;
  const next = (length: number): number => {
    let value = 0;
    for (const end = at + length; at < end; at++) value = value * 256 + iloc.readUInt8(at);
    return value;
  };
  const [sizes, moreSizes, idBytes] = [next(1), next(1), version < 2 ? 2 : 4];
  const parts: Buffer[] = [];
  let room = bytes.length;
  for (let items = next(idBytes); items > 0; items--) {
    const id = next(idBytes);
    const isInFile = version === 0 || (next(2) & 15) === 0;
    next(2);
    const base = next(moreSizes >> 4);
    for (let extents = next(2); extents > 0 && room > 0; extents--) {
      if (version > 0) next(moreSizes & 15);
      const start = base + next(sizes >> 4);
      const part = bytes.subarray(start, start + next(sizes & 15));
      // Extents that overlap could add up to far more than the file.
      room -= part.length || 1;
      if (isInFile && !skipped.has(id)) parts.push(part);
    }
  }
  return parts;
}

function partsOf(bytes: Buffer): Buffer[] {
  const format = sniffPicture(bytes);
  if (format === 'png') return bodiesOf(chunks(bytes), /IHDR|PLTE|IDAT|fdAT/);
  if (format === 'webp') return bodiesOf(riffChunks(bytes), /VP8[ L]|ALPH|ANMF/);
  if (format === 'gif') return gifFrames(bytes);
  if (format === 'heic' || format === 'avif') return heifItems(bytes);
  // JPEG 2000, JPEG XL and CR3.
  return format && bytes[0] === 0 ? bodiesOf(boxes(bytes), /jp2c|jxl[cp]|mdat/) : [];
}

/** For any format but JPEG and TIFF, which are read in part. The whole file if it is not understood. */
export function imageData(bytes: Buffer): Buffer[] {
  try {
    const parts = partsOf(bytes);
    return parts.some(({ length }) => length > 0) ? parts : [bytes];
  } catch (error) {
    if (error instanceof RangeError) return [bytes];
    throw error;
  }
}
