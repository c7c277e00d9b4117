/** The small JPEG that cameras put in a photo's EXIF. Finding it takes no decoder. */
import {
  type Directory,
  numberField,
  numbersOf,
  orientationIn,
  readDirectories,
  TAG,
  TYPE,
  writeTiff,
} from '../decoders/tiff-directories.ts';

const START_OF_IMAGE = 0xffd8;
const APP1 = 0xffe1;
const EXIF_PREFIX = Buffer.from('Exif\0\0', 'latin1');
const [PREVIEW_OFFSET, PREVIEW_LENGTH] = [513, 514];

function isJpeg(bytes: Buffer): boolean {
  return bytes.length > 2 && bytes.readUInt16BE(0) === START_OF_IMAGE;
}

function findExif(jpeg: Buffer): Buffer | undefined {
  for (
    let at = 2;
    jpeg[at] === 0xff && at + 4 <= jpeg.length;
    at += 2 + jpeg.readUInt16BE(at + 2)
  ) {
    const body = jpeg.subarray(at + 4, at + 2 + jpeg.readUInt16BE(at + 2));
    if (jpeg.readUInt16BE(at) === APP1 && body.subarray(0, EXIF_PREFIX.length).equals(EXIF_PREFIX))
      return body.subarray(EXIF_PREFIX.length);
  }
  return undefined;
}

/** A preview lies as the photo does, but does not say so. */
function withOrientation(jpeg: Buffer, orientation: number): Buffer {
  const tiff = writeTiff(new Map([[TAG.orientation, numberField(TYPE.short, orientation)]]));
  const marker = Buffer.alloc(4);
  marker.writeUInt16BE(APP1);
  marker.writeUInt16BE(2 + EXIF_PREFIX.length + tiff.length, 2);
  return Buffer.concat([jpeg.subarray(0, 2), marker, EXIF_PREFIX, tiff, jpeg.subarray(2)]);
}

/** From the start of a file. Null unless it is a JPEG that has one there. */
export function exifPreview(head: Buffer): Buffer | null {
  const exif = isJpeg(head) ? findExif(head) : undefined;
  const directory: Directory | undefined =
    exif && readDirectories(exif).find((each) => each.has(PREVIEW_OFFSET));
  if (!exif || !directory) return null;
  const [offset = 0, length = 0] = [PREVIEW_OFFSET, PREVIEW_LENGTH].map(
    (tag) => numbersOf(directory.get(tag))[0],
  );
  const preview = exif.subarray(offset, offset + length);
  return isJpeg(preview) ? withOrientation(preview, orientationIn(exif) ?? 1) : null;
}
