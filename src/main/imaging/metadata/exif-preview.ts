/** The small JPEG that cameras put in a photo's EXIF. Finding it takes no decoder. */
import { APP1, EXIF_PREFIX, findSegment, jpegStart } from '../decoders/jpeg-segments.ts';
import {
  type Directory,
  numbersOf,
  orientationIn,
  readDirectories,
} from '../decoders/tiff-directories.ts';

const START_OF_IMAGE = 0xffd8;
const [PREVIEW_OFFSET, PREVIEW_LENGTH] = [513, 514];

function isJpeg(bytes: Buffer): boolean {
  return bytes.length > 2 && bytes.readUInt16BE(0) === START_OF_IMAGE;
}

/** From the start of a file. Null unless it is a JPEG that has one there. */
export function exifPreview(head: Buffer): Buffer | null {
  const exif = isJpeg(head) ? findSegment(head, APP1, EXIF_PREFIX)?.body : undefined;
  const directory: Directory | undefined =
    exif && readDirectories(exif).find((each) => each.has(PREVIEW_OFFSET));
  if (!exif || !directory) return null;
  const [offset = 0, length = 0] = [PREVIEW_OFFSET, PREVIEW_LENGTH].map(
    (tag) => numbersOf(directory.get(tag))[0],
  );
  const preview = exif.subarray(offset, offset + length);
  if (!isJpeg(preview)) return null;
  // A preview lies as the photo does, but does not say so.
  return Buffer.concat([jpegStart(orientationIn(exif) ?? 1), preview.subarray(2)]);
}
