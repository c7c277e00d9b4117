import type { Sharp } from 'sharp';
import type { Cause } from '../../../shared/causes.ts';
import { ZipleafError } from '../../../shared/errors.ts';
import type { PictureFormat } from '../../../shared/files/picture-format.ts';
import { MAX_PIXELS } from '../../../shared/limits.ts';
import type { Size } from '../../../shared/model/item.ts';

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

export type HeaderMetadata = Pick<Header, 'exif' | 'xmp' | 'iptc'>;

export interface Decoder {
  /** Whether decoding is slow enough for its results to be worth caching. */
  isCostly: boolean;
  maxPixels: number;
  readHeader: (bytes: Buffer) => Promise<Header>;
  /** The upright picture, at no less than `scale` times its size. */
  decode: (bytes: Buffer, scale: number) => Promise<Sharp>;
}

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

export function checkPixels({ width, height }: Size, decoderLimit = Infinity): void {
  const limit = Math.min(decoderLimit, MAX_PIXELS);
  if (width * height <= limit) return;
  const size = `${width} × ${height}`;
  throw new ZipleafError('too-large', { key: 'tooManyPixels', size, limit: limit / 1e6 });
}
