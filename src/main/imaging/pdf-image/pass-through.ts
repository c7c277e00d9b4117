/**
 * The files that a PDF can hold as they are. This needs no decoder. A file that is cut short is not
 * one of them, as many readers would leave its page blank.
 */
import { sniffPicture } from '../../../shared/files/picture-format.ts';
import { findBox } from '../decoders/boxes.ts';
import {
  END_OF_CODESTREAM,
  readJp2Colours,
  readJp2Header,
  readJp2Metadata,
  reducedSize,
} from '../decoders/jp2-header.ts';
import { END_OF_IMAGE, jpegSegments, START_OF_SCAN } from '../decoders/jpeg-segments.ts';
import { orientationIn } from '../decoders/tiff-directories.ts';
import type { PdfImage } from '../jobs.ts';

/** Baseline, extended and progressive. Few readers know the other kinds. */
const FRAMES = [0xc0, 0xc1, 0xc2];
const MARKER = { exif: 0xe1, icc: 0xe2, adobe: 0xee };
/** Some writers pad a codestream. */
const END_WITHIN_BYTES = 64;
const ICC_NAME = 'ICC_PROFILE\0';
/** As a profile's header names the colours of 1, 3 and 4 channels. */
const ICC_SPACES: Partial<Record<number, string>> = { 1: 'GRAY', 3: 'RGB ', 4: 'CMYK' };

function fromJpeg(bytes: Buffer): PdfImage | undefined {
  const segments = [...jpegSegments(bytes)];
  const bodies = (markers: number[], name = ''): Buffer[] =>
    segments
      .filter(({ marker }) => markers.includes(marker))
      .map(({ start, end }) => bytes.subarray(start + 4, end))
      .filter((body) => body.toString('latin1', 0, name.length) === name);
  const [frame] = bodies(FRAMES);
  const last = segments.at(-1);
  const isWhole = last?.marker === START_OF_SCAN && bytes.includes(END_OF_IMAGE, last.end);
  if (!isWhole || !frame || frame.length < 6 || frame[0] !== 8) return undefined;
  const [height, width, channels] = [
    frame.readUInt16BE(1),
    frame.readUInt16BE(3),
    frame.readUInt8(5),
  ];
  if (!ICC_SPACES[channels] || width * height === 0) return undefined;
  // Each piece of a profile has its number and their count in front.
  const icc = Buffer.concat(
    bodies([MARKER.icc], ICC_NAME).map((body) => body.subarray(ICC_NAME.length + 2)),
  );
  return {
    encoding: 'jpeg',
    ...{ bytes, width, height, channels },
    orientation: orientationIn(bodies([MARKER.exif], 'Exif')[0]),
    isInverted: channels === 4 && bodies([MARKER.adobe], 'Adobe').length > 0,
    icc:
      icc.toString('latin1', 16, 20) === ICC_SPACES[channels] ? icc.toString('base64') : undefined,
  };
}

function fromJp2(bytes: Buffer): PdfImage | undefined {
  const header = readJp2Header(bytes);
  // A PDF takes no bare codestream, and readers disagree about a channel of alpha.
  const isPlain =
    bytes[0] === 0 && header.components % 2 === (readJp2Colours(bytes).isCmyk ? 0 : 1);
  if (!isPlain || !findBox(bytes, 'jp2c')?.includes(END_OF_CODESTREAM, -END_WITHIN_BYTES))
    return undefined;
  const orientation = orientationIn(readJp2Metadata(bytes).exif);
  return {
    encoding: 'jp2',
    bytes,
    ...reducedSize(header, 0),
    channels: header.components,
    orientation,
  };
}

/** Undefined for a picture that must be decoded first. */
export function passThrough(bytes: Buffer): PdfImage | undefined {
  const format = sniffPicture(bytes);
  if (format === 'jpeg') return fromJpeg(bytes);
  return format === 'jp2' ? fromJp2(bytes) : undefined;
}
