import type { Sharp } from 'sharp';
import { ZipleafError } from '../../shared/errors.ts';
import { MAX_ENLARGED_PIXELS } from '../../shared/limits.ts';
import { isFilmName } from '../../shared/model/films.ts';
import type { Size } from '../../shared/model/item.ts';
import { areaOf, scaled, scaleToFit } from '../../shared/model/regions.ts';
import { browserFile } from './browser-file.ts';
import type { Header, Loaded } from './decoders/decoder.ts';
import type { ExportFormat, JobInput, JobOutput, Picture, SendPart } from './jobs.ts';
import { loadPicture } from './load.ts';
import { measurementsOf } from './measure.ts';

/** Up to this many times the pixels on screen, the browser decodes a file faster than we can. */
const PASS_THROUGH_RATIO = 2;
/** Past this, browsers fail to decode a picture, or take gigabytes for it. */
const MAX_SHOWN_PIXELS = 100e6;
export const PAGE_QUALITY = 90;
export const MAX_JPEG_SIDE = 65_500;
const MAX_SIDES: Partial<Record<ExportFormat, number>> = {
  jpeg: MAX_JPEG_SIDE,
  gif: 65_535,
  webp: 16_383,
  avif: 16_384,
};
/** A strip's thumbnail is its start, cut to this ratio, rather than a thin line. */
const MAX_THUMBNAIL_RATIO = 4;

async function resize(
  { decode, header }: Loaded,
  size: Size,
  fit: 'cover' | 'fill' = 'fill',
): Promise<Sharp> {
  // Stretching only absorbs rounding, which must not tip the decoder into the next larger size.
  const scale = Math[fit === 'cover' ? 'max' : 'min'](
    size.width / header.width,
    size.height / header.height,
  );
  return (await decode(scale)).resize({ ...size, fit });
}

export async function encode(
  image: Sharp,
  { hasAlpha }: Pick<Header, 'hasAlpha'>,
  quality: number,
): Promise<Picture> {
  if (hasAlpha) {
    return { type: 'image/png', bytes: await image.png({ compressionLevel: 2 }).toBuffer() };
  }
  // Full chroma keeps coloured lettering crisp at one pixel per pixel.
  const jpeg = image.jpeg({ quality, chromaSubsampling: '4:4:4', optimiseCoding: false });
  return { type: 'image/jpeg', bytes: await jpeg.toBuffer() };
}

async function thumbnailOf({ decode, header }: Loaded, size: number): Promise<Picture> {
  const kept = {
    width: Math.min(header.width, header.height * MAX_THUMBNAIL_RATIO),
    height: Math.min(header.height, header.width * MAX_THUMBNAIL_RATIO),
  };
  const scale = Math.min(1, scaleToFit(kept, { width: size, height: size }));
  const image = await decode(scale);
  return encode(image.resize({ ...scaled(kept, scale), position: 'top' }), header, 78);
}

export async function renderThumbnail(
  { source, size }: JobInput<'thumbnail'>,
  sendPart?: SendPart,
): Promise<Picture> {
  if (!isFilmName(source.name)) return thumbnailOf(await loadPicture(source), size);
  const poster = await (await import('./films/poster.ts')).readPoster(source, () => sendPart?.({}));
  return 'header' in poster ? thumbnailOf(poster, size) : poster;
}

export async function survey({ source, size }: JobInput<'survey'>): Promise<JobOutput<'survey'>> {
  const picture = await loadPicture(source);
  return { measured: await measurementsOf(picture), ...(await thumbnailOf(picture, size)) };
}

export async function renderPage({
  source,
  size,
  mustEncode,
}: JobInput<'page'>): Promise<JobOutput<'page'>> {
  const startedAt = performance.now();
  const picture = await loadPicture(source);
  const { header } = picture;
  const ceiling = Math.min(
    Math.sqrt(MAX_SHOWN_PIXELS / (header.width * header.height)),
    scaleToFit(header, { width: MAX_JPEG_SIDE, height: MAX_JPEG_SIDE }),
  );
  const scale = Math.max(size.width / header.width, size.height / header.height);
  const suitsScreen = ceiling >= 1 && scale ** 2 * PASS_THROUGH_RATIO >= 1;
  const own = !mustEncode && (suitsScreen || header.isAnimated) && (await browserFile(picture));
  if (own) return { ...own, costly: false, tookMs: performance.now() - startedAt };
  const largest = Math.min(1, ceiling);
  const image = await resize(picture, scale < largest ? size : scaled(header, largest));
  const encoded = await encode(image, header, PAGE_QUALITY);
  const { isCostly, warning } = picture;
  return { ...encoded, warning, costly: isCostly, tookMs: performance.now() - startedAt };
}

export async function exportPicture(input: JobInput<'export'>): Promise<Picture> {
  const { box, rotation, format, fit, quality = 92 } = input;
  const picture = await loadPicture(input.source);
  const uprightBox = rotation % 180 === 0 ? box : { width: box.height, height: box.width };
  const scale = scaleToFit(picture.header, uprightBox);
  const { width, height } = uprightBox;
  const size =
    fit && width && height
      ? { width, height }
      : scaled(picture.header, Number.isFinite(scale) ? scale : 1);
  if (areaOf(size) > Math.max(MAX_ENLARGED_PIXELS, areaOf(picture.header))) {
    const asked = (
      rotation % 180 === 0 ? [size.width, size.height] : [size.height, size.width]
    ).join(' × ');
    throw new ZipleafError('too-large', {
      key: 'askedTooLarge',
      size: asked,
      limit: MAX_ENLARGED_PIXELS / 1e6,
    });
  }
  const longest = MAX_SIDES[format];
  if (longest && Math.max(size.width, size.height) > longest) {
    throw new ZipleafError('too-large', { key: 'tooLongForFormat', format, limit: longest });
  }
  const image = (await resize(picture, size, fit)).rotate(rotation);
  if (format === 'jpeg') image.flatten({ background: 'white' }).jpeg({ quality });
  // sharp's default for TIFF is lossy.
  else if (format === 'tiff') image.tiff({ compression: 'lzw' });
  else image.toFormat(format);
  const bytes = await image.toColourspace('srgb').toBuffer();
  return { type: `image/${format}`, bytes, warning: picture.warning };
}
