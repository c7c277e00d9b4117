/**
 * Finds the JPEG previews in a camera RAW. Each maker points to them in its own way, often from a
 * private note, so the file is searched for them instead.
 */
import { APP1, END_OF_IMAGE, EXIF_PREFIX, jpegStart, START_OF_SCAN } from './jpeg-segments.ts';

const START_OF_IMAGE = Buffer.from([0xff, 0xd8, 0xff]);
/** Baseline, extended and progressive. Sensor data uses the lossless frame, 0xc3. */
const PICTURE_FRAMES = [0xc0, 0xc1, 0xc2];
const MAX_SEGMENTS = 256;

export interface Preview {
  pixels: number;
  isColour: boolean;
  /** Every segment before the first scan, but for the EXIF. */
  segments: Buffer[];
  scanOffset: number;
  exif?: Buffer;
}

function previewAt(bytes: Buffer, start: number): Preview | undefined {
  const segments: Buffer[] = [];
  let [pixels, isColour] = [0, false];
  let exif: Buffer | undefined;
  for (let at = start + 2, count = 0; count < MAX_SEGMENTS && at + 4 <= bytes.length; count++) {
    const marker = bytes.readUInt8(at + 1);
    if (bytes[at] !== 0xff || marker < 0xc0) break;
    if (marker === START_OF_SCAN) {
      return pixels > 0 ? { pixels, isColour, segments, scanOffset: at, exif } : undefined;
    }
    const segment = bytes.subarray(at, at + 2 + bytes.readUInt16BE(at + 2));
    if (PICTURE_FRAMES.includes(marker) && segment.length >= 10 && segment[4] === 8) {
      pixels = segment.readUInt16BE(5) * segment.readUInt16BE(7);
      isColour = segment[9] === 3;
    }
    const isExif = marker === APP1 && segment.subarray(4, 10).equals(EXIF_PREFIX);
    if (isExif) exif ??= segment.subarray(10);
    else segments.push(segment);
    at += segment.length;
  }
  return undefined;
}

/** A grey JPEG beside colour ones is a mask or a depth map. */
function isBetter(one: Preview, other: Preview | undefined): boolean {
  if (!other) return true;
  return one.isColour === other.isColour ? one.pixels > other.pixels : one.isColour;
}

export function findLargestPreview(bytes: Buffer, skipped: Set<number>): Preview | undefined {
  let best: Preview | undefined;
  let at = bytes.indexOf(START_OF_IMAGE);
  for (; at !== -1; at = bytes.indexOf(START_OF_IMAGE, at + 2)) {
    const preview = skipped.has(at) ? undefined : previewAt(bytes, at);
    if (preview && isBetter(preview, best)) best = preview;
  }
  return best;
}

/** The preview as a JPEG file whose EXIF holds this orientation alone. */
export function asJpeg(bytes: Buffer, preview: Preview, orientation: number): Buffer {
  const end = bytes.indexOf(END_OF_IMAGE, preview.scanOffset);
  const scans = bytes.subarray(preview.scanOffset, end === -1 ? undefined : end + 2);
  return Buffer.concat([jpegStart(orientation), ...preview.segments, scans]);
}
