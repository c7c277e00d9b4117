import { numberField, TAG, TYPE, writeTiff } from './tiff-directories.ts';

export const APP1 = 0xe1;
export const EXIF_PREFIX = Buffer.from('Exif\0\0');
export const XMP_PREFIX = Buffer.from('http://ns.adobe.com/xap/1.0/\0');
/** A marker and a length. */
export const SEGMENT_HEADER_BYTES = 4;
export const START_OF_SCAN = 0xda;
export const END_OF_IMAGE = Buffer.from([0xff, 0xd9]);
const START_OF_IMAGE = Buffer.from([0xff, 0xd8]);
const PADDING = 0xff;

/** Those before the pixels, and then the first scan's header. `start` is where the marker lies. */
export function* jpegSegments(
  bytes: Buffer,
): Generator<{ marker: number; start: number; end: number }> {
  for (let start = 2; start + SEGMENT_HEADER_BYTES <= bytes.length && bytes[start] === 0xff;) {
    const marker = bytes.readUInt8(start + 1);
    const end = marker === PADDING ? start + 1 : start + 2 + bytes.readUInt16BE(start + 2);
    yield { marker, start, end };
    if (marker === START_OF_SCAN) return;
    start = end;
  }
}

/** The first of its kind. Its `body` is what follows the prefix. */
export function findSegment(
  jpeg: Buffer,
  wanted: number,
  prefix: Buffer,
): { start: number; end: number; body: Buffer } | undefined {
  for (const { marker, start, end } of jpegSegments(jpeg)) {
    const body = jpeg.subarray(start + SEGMENT_HEADER_BYTES, end);
    if (marker === wanted && body.subarray(0, prefix.length).equals(prefix))
      return { start, end, body: body.subarray(prefix.length) };
  }
  return undefined;
}

/** The start of a file, with EXIF that holds an orientation alone. It outranks any that follows. */
export function jpegStart(orientation: number): Buffer {
  if (orientation === 1) return START_OF_IMAGE;
  const exif = writeTiff(new Map([[TAG.orientation, numberField(TYPE.short, orientation)]]));
  const marker = Buffer.from([0xff, APP1, 0, 2 + EXIF_PREFIX.length + exif.length]);
  return Buffer.concat([START_OF_IMAGE, marker, EXIF_PREFIX, exif]);
}
