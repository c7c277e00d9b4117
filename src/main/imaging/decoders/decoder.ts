import type { Sharp } from 'sharp';
import type { Cause } from '../../../shared/causes.ts';
import { ZipleafError } from '../../../shared/errors.ts';
import { type PictureFormat, sniffPicture } from '../../../shared/files/picture-format.ts';
import { MAX_PIXELS } from '../../../shared/limits.ts';
import type { Size } from '../../../shared/model/item.ts';
import { isRawTiff } from './raw-sensor.ts';

/** What a picture's header says. The size is upright. */
export interface Header extends Size {
  hasAlpha: boolean;
  /** Of a sample. */
  bits?: number;
  /** The media type under which a browser shows these very bytes correctly, if there is one. */
  browserType: string | null;
  isAnimated: boolean;
  /** Replaces the decoder's limit, where this kind of picture takes more memory. */
  maxPixels?: number;
  /** Likewise, where it takes more time. */
  isCostly?: boolean;
  /** What libvips will apply. The orientation is as EXIF numbers it. */
  orientation?: number;
  icc?: Buffer;
  isGrey?: boolean;
  /** The EXIF block, from its TIFF header or its JPEG prefix on. */
  exif?: Buffer;
  xmp?: Buffer;
  /** IPTC datasets, except a JPEG's, which are read from the file. */
  iptc?: Buffer;
}

export interface Decoder {
  /** Whether decoding is slow enough for its results to be worth caching. */
  isCostly: boolean;
  maxPixels: number;
  readHeader: (bytes: Buffer) => Promise<Header>;
  /** The upright picture, at no less than `scale` times its size. */
  decode: (bytes: Buffer, scale: number) => Promise<Sharp>;
}

const loadVips = async (): Promise<Decoder> => (await import('./vips.ts')).vipsDecoder;

/** Each is loaded on first use, so that a ZIP of JPEGs pays for no other. */
const DECODERS: Record<PictureFormat, () => Promise<Decoder>> = {
  jpeg: loadVips,
  png: loadVips,
  gif: loadVips,
  webp: loadVips,
  tiff: async () => (await import('./tiff/decoder.ts')).tiffDecoder,
  avif: async () => (await import('./avif.ts')).avifDecoder,
  heic: async () => (await import('./heic.ts')).heicDecoder,
  jxl: async () => (await import('./jxl.ts')).jxlDecoder,
  bmp: async () => (await import('./bmp.ts')).bmpDecoder,
  raw: async () => (await import('./raw.ts')).rawDecoder,
  jp2: async () => (await import('./jp2.ts')).jp2Decoder,
};

export interface Loaded {
  header: Header;
  isCostly: boolean;
  /** Absent, as are the bytes, for a page of a document. */
  format?: PictureFormat;
  /** The file, for when `header.browserType` says that it can be shown as it is. */
  bytes?: Buffer;
  decode: (scale: number) => Promise<Sharp>;
  /** Set by `decode`, if it had to leave something out. */
  warning?: Cause;
}

export interface Identified {
  format: PictureFormat;
  decoder: Decoder;
  header: Header;
}

export function checkPixels({ width, height }: Size, decoderLimit = Infinity): void {
  const limit = Math.min(decoderLimit, MAX_PIXELS);
  if (width * height <= limit) return;
  const size = `${width} × ${height}`;
  throw new ZipleafError('too-large', { key: 'tooManyPixels', size, limit: limit / 1e6 });
}

/** Picks the decoder by content, reads the header, and holds the picture to the limits. */
export async function identify(bytes: Buffer): Promise<Identified> {
  const sniffed = sniffPicture(bytes);
  if (!sniffed) {
    throw new ZipleafError('damaged', bytes.length ? { key: 'notPicture' } : { key: 'emptyFile' });
  }
  const format = sniffed === 'tiff' && isRawTiff(bytes) ? 'raw' : sniffed;
  const decoder = await DECODERS[format]();
  const header = await decoder.readHeader(bytes);
  checkPixels(header, header.maxPixels ?? decoder.maxPixels);
  return { format, decoder, header };
}
