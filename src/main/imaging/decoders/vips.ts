import sharp, { type Metadata, type Sharp } from 'sharp';
import { ZipleafError } from '../../../shared/errors.ts';
import type { Decoder } from './decoder.ts';

const EXIF_PREFIX = 'Exif\0\0';

function open(bytes: Buffer): Sharp {
  // A truncated picture shows what it has. `identify` applies the limit, with a better message.
  return sharp(bytes, { failOn: 'none', limitInputPixels: false });
}

function browserType({ format, compression, space, orientation = 1 }: Metadata): string | null {
  if (format === 'jpeg') return space === 'cmyk' ? null : 'image/jpeg';
  // Browsers disagree on EXIF orientation outside JPEG.
  if (orientation !== 1) return null;
  if (format === 'heif') return compression === 'av1' ? 'image/avif' : null;
  return ['png', 'gif', 'webp'].includes(format) ? `image/${format}` : null;
}

function withoutPrefix(exif: Buffer): Buffer {
  const hasPrefix = exif.toString('latin1', 0, EXIF_PREFIX.length) === EXIF_PREFIX;
  return hasPrefix ? exif.subarray(EXIF_PREFIX.length) : exif;
}

/** The formats that sharp's libvips reads. It shrinks JPEG and WebP while loading, unasked. */
export const vipsDecoder: Decoder = {
  isCostly: false,
  maxPixels: Infinity,

  async readHeader(bytes) {
    const metadata = await open(bytes)
      .metadata()
      .catch(() => {
        throw new ZipleafError('damaged', "the picture's header cannot be read");
      });
    return {
      ...metadata.autoOrient,
      hasAlpha: metadata.hasAlpha,
      browserType: browserType(metadata),
      isAnimated: metadata.delay !== undefined && (metadata.pages ?? 1) > 1,
      exif: metadata.exif && withoutPrefix(metadata.exif),
    };
  },

  decode: (bytes) => Promise.resolve(open(bytes).autoOrient()),
};
