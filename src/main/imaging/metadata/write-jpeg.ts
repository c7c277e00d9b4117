/** Writes a description into a JPEG's header. Its pixels, and all that follows them, keep their bytes. */
import {
  APP1,
  EXIF_PREFIX,
  findSegment,
  jpegSegments,
  SEGMENT_HEADER_BYTES,
  START_OF_SCAN,
  XMP_PREFIX,
} from '../decoders/jpeg-segments.ts';
import { readDirectories } from '../decoders/tiff-directories.ts';
import { type Description, isEmpty } from './description.ts';
import { exifWith } from './write-exif.ts';
import { xmpWith } from './write-xmp.ts';

const [APP0, APP2] = [0xe0, 0xe2];
const MPF_PREFIX = Buffer.from('MPF\0');
const MAX_SEGMENT_BYTES = 2 + 0xffff;
/** CIPA DC-007: the list of the file's pictures, and where an entry has its size and its offset. */
const MP_ENTRIES = { tag: 0xb002, bytes: 16, sizeAt: 4, offsetAt: 8 };

interface Segment {
  start: number;
  end: number;
  /** After its prefix. Absent for one that is yet to be written. */
  body?: Buffer;
}

/** JFIF comes first, then EXIF, then XMP. */
function placeFor(jpeg: Buffer, prefix: Buffer): Segment {
  const afterJfif = jpegSegments(jpeg).find(({ marker }) => marker !== APP0)?.start ?? 2;
  const start = findSegment(jpeg, APP1, EXIF_PREFIX)?.end ?? afterJfif;
  return findSegment(jpeg, APP1, prefix) ?? { start, end: start };
}

/** The first picture has grown. The others, such as a gain map, are counted from the list itself. */
function mendPictureList(jpeg: Buffer, changedAt: number, growth: number): void {
  const list = findSegment(jpeg, APP2, MPF_PREFIX);
  const entries = list?.body && readDirectories(list.body)[0]?.get(MP_ENTRIES.tag);
  if (!list || !entries) return;
  const view = new DataView(entries.data.buffer, entries.data.byteOffset, entries.data.length);
  const read = (at: number): number => view.getUint32(at, !entries.isBigEndian);
  const grow = (at: number): void => view.setUint32(at, read(at) + growth, !entries.isBigEndian);
  for (let at = 0; at + MP_ENTRIES.bytes <= view.byteLength; at += MP_ENTRIES.bytes) {
    if (at === 0) grow(MP_ENTRIES.sizeAt);
    else if (list.start < changedAt && read(at + MP_ENTRIES.offsetAt))
      grow(at + MP_ENTRIES.offsetAt);
  }
}

/** Undefined if the segment cannot be changed, or would not fit. */
function withSegment(
  jpeg: Buffer,
  prefix: Buffer,
  change: (body?: Buffer) => Buffer | undefined,
): Buffer | undefined {
  const { start, end, body } = placeFor(jpeg, prefix);
  const changed = change(body);
  const length = SEGMENT_HEADER_BYTES + prefix.length + (changed?.length ?? Infinity);
  if (!changed || length > MAX_SEGMENT_BYTES) return undefined;
  const header = Buffer.from([0xff, APP1, (length - 2) >> 8, (length - 2) & 0xff]);
  const result = Buffer.concat([
    jpeg.subarray(0, start),
    header,
    prefix,
    changed,
    jpeg.subarray(end),
  ]);
  mendPictureList(result, start, result.length - jpeg.length);
  return result;
}

/** `isWhole` is false if the file had no room for some of the description, or is damaged. */
export function jpegWith(
  description: Description,
  jpeg: Buffer,
): { bytes: Buffer; isWhole: boolean } {
  if (!jpegSegments(jpeg).some(({ marker }) => marker === START_OF_SCAN))
    return { bytes: jpeg, isWhole: false };
  const withExif = withSegment(jpeg, EXIF_PREFIX, (exif) => exifWith(description, exif));
  const bytes = withExif ?? jpeg;
  // Many programs look for a caption in XMP alone, as EXIF's has no character set.
  // The zone goes there too, so that EXIF's date reads as the plain local time in every program.
  const { caption, taken, utcOffset } = description;
  const rest = withExif
    ? { caption, ...(utcOffset !== undefined && { taken, utcOffset }) }
    : description;
  const whole = isEmpty(rest) ? bytes : withSegment(bytes, XMP_PREFIX, (xmp) => xmpWith(rest, xmp));
  return { bytes: whole ?? bytes, isWhole: whole !== undefined };
}
