/** Reads the header of an ordinary JPEG, in a tenth of the time that handing it to libvips takes. */
import { checkPixels, type Header } from './decoder.ts';
import {
  APP1,
  EXIF_PREFIX,
  jpegSegments,
  SEGMENT_HEADER_BYTES,
  START_OF_SCAN,
  XMP_PREFIX,
} from './jpeg-segments.ts';
import { orientationIn } from './tiff-directories.ts';

/** Baseline, extended and progressive, all with Huffman tables. */
const FRAMES = [0xc0, 0xc1, 0xc2];
const QUANTISATION = 0xdb;
/** libjpeg refuses a longer side. */
const MAX_SIDE = 65_500;

/** Undefined for any that is unusual or damaged, which the decoder must judge. */
export function plainJpegHeader(
  bytes: Buffer,
): Pick<Header, 'width' | 'height' | 'exif' | 'xmp'> | undefined {
  const segments = [...jpegSegments(bytes)];
  const bodies = (markers: readonly number[], prefix = Buffer.alloc(0)): Buffer[] =>
    segments
      .filter(({ marker }) => markers.includes(marker))
      .map(({ start, end }) => bytes.subarray(start + SEGMENT_HEADER_BYTES, end))
      .filter((body) => prefix.compare(body, 0, Math.min(prefix.length, body.length)) === 0);
  const [frames, exifs, xmps] = [
    bodies(FRAMES),
    bodies([APP1], EXIF_PREFIX),
    bodies([APP1], XMP_PREFIX),
  ];
  const [[frame], [exif], [xmp], last] = [frames, exifs, xmps, segments.at(-1)];
  const isWhole =
    last?.marker === START_OF_SCAN && last.end < bytes.length && bodies([QUANTISATION]).length > 0;
  const isKnown =
    frames.length === 1 && exifs.length < 2 && exifs.length + xmps.length === bodies([APP1]).length;
  if (!frame || !isWhole || !isKnown || xmps.length > 1) return undefined;

  const components = frame[5] ?? 0;
  if (frame[0] !== 8 || ![1, 3].includes(components) || frame.length !== 6 + 3 * components)
    return undefined;
  const [height, width] = [frame.readUInt16BE(1), frame.readUInt16BE(3)];
  if (Math.min(width, height) === 0 || Math.max(width, height) > MAX_SIDE) return undefined;
  const isTurned = (orientationIn(exif) ?? 1) > 4;
  const size = isTurned ? { width: height, height: width } : { width, height };
  checkPixels(size);
  return { ...size, exif, xmp: xmp?.subarray(XMP_PREFIX.length) };
}
