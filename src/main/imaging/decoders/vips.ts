import sharp, { type Metadata, type Sharp, type SharpOptions } from 'sharp';
import { ZipleafError } from '../../../shared/errors.ts';
import { sniffPicture } from '../../../shared/files/picture-format.ts';
import type { Size } from '../../../shared/model/item.ts';
import type { Decoder, Header } from './decoder.ts';
import { findGifXmp } from './gif-xmp.ts';
import { readPngChunks } from './png-chunks.ts';
import { pngColourSpace } from './png-colours.ts';
import { filledIfShortPng } from './png-cut.ts';
import { withGreyProfile } from './profiles.ts';
import { type ColourSpace, converted, MAX_CONVERTED_PIXELS } from './tone-map.ts';

const RIFF_HEADER_BYTES = 8;
const MAX_FILLED_WEBP_BYTES = 64 * 2 ** 20;

/** libwebp refuses even the header of a file that is shorter than it declares. */
function filledIfShortWebp(bytes: Buffer): Buffer {
  if (sniffPicture(bytes) !== 'webp') return bytes;
  const declared = RIFF_HEADER_BYTES + bytes.readUInt32LE(4);
  const canFill = declared > bytes.length && declared <= MAX_FILLED_WEBP_BYTES;
  return canFill ? Buffer.concat([bytes], declared) : bytes;
}

export function openWithVips(bytes: Buffer, page = 0, options: SharpOptions = {}): Sharp {
  // A truncated picture shows what it has. `identify` applies the limit, with a better message.
  return sharp(filledIfShortWebp(bytes), {
    failOn: 'none',
    limitInputPixels: false,
    page,
    ...options,
  });
}

function browserType({ format, compression, space, orientation = 1 }: Metadata): string | null {
  if (format === 'jpeg') return space === 'cmyk' ? null : 'image/jpeg';
  // Browsers disagree on EXIF orientation outside JPEG.
  if (orientation !== 1) return null;
  if (format === 'heif') return compression === 'av1' ? 'image/avif' : null;
  return ['png', 'gif', 'webp'].includes(format) ? `image/${format}` : null;
}

export function readMetadata(bytes: Buffer, page?: number): Promise<Metadata> {
  return openWithVips(bytes, page)
    .metadata()
    .catch(() => {
      throw new ZipleafError('damaged', { key: 'pictureHeaderUnreadable' });
    });
}

export function toHeader(metadata: Metadata): Header {
  return {
    ...metadata.autoOrient,
    hasAlpha: metadata.hasAlpha,
    bits: metadata.bitsPerSample ?? (metadata.depth === 'ushort' ? 16 : undefined),
    browserType: browserType(metadata),
    isAnimated: metadata.delay !== undefined && (metadata.pages ?? 1) > 1,
    orientation: metadata.orientation,
    icc: metadata.icc,
    isGrey: metadata.channels < 3,
    exif: metadata.exif,
    xmp: metadata.xmp,
    iptc: metadata.format === 'tiff' ? metadata.iptc : undefined,
  };
}

/** A picture that is too large to convert is shown as it is stored. */
function spaceToConvert(png: Buffer, { width, height }: Size): ColourSpace | undefined {
  return width * height <= MAX_CONVERTED_PIXELS ? pngColourSpace(png) : undefined;
}

function readPngHeader(bytes: Buffer, byVips: Header): Header {
  const header = { ...byVips, ...readPngChunks(bytes) };
  if (header.isAnimated || !spaceToConvert(bytes, header)) return header;
  return { ...header, browserType: null, isCostly: true };
}

async function decodePng(bytes: Buffer, scale: number): Promise<Sharp> {
  const space = spaceToConvert(bytes, await readMetadata(bytes));
  const image = openWithVips(filledIfShortPng(bytes), 0, { ignoreIcc: !!space }).autoOrient();
  return space ? converted(image, scale, space) : withGreyProfile(image);
}

/** The formats that sharp's libvips reads. It shrinks JPEG and WebP while loading, unasked. */
export const vipsDecoder: Decoder = {
  isCostly: false,
  maxPixels: Infinity,

  async readHeader(bytes) {
    const metadata = await readMetadata(bytes);
    const header = toHeader(metadata);
    if (metadata.format === 'png') return readPngHeader(bytes, header);
    return metadata.format === 'gif' ? { ...header, xmp: findGifXmp(bytes) } : header;
  },

  async decode(bytes, scale) {
    if (sniffPicture(bytes) === 'png') return decodePng(bytes, scale);
    return openWithVips(bytes).autoOrient();
  },
};
