/** The Image API 3 at level 2: what a page offers, and what an address asks of it. Pure functions. */
import type { Cause } from '../../../../shared/causes.ts';
import { ZipleafError } from '../../../../shared/errors.ts';
import type { Rotation, Size } from '../../../../shared/model/item.ts';
import {
  areaOf,
  type Rect,
  scaled,
  scaleToFit,
  TILE_SIDE,
} from '../../../../shared/model/regions.ts';
import { type Finish, MAX_REGION_PIXELS } from '../../../engine/engine.ts';

const LIMITS = { maxWidth: 16_000, maxHeight: 16_000, maxArea: MAX_REGION_PIXELS };
const TONES: Partial<Record<string, Finish['tones']>> = {
  default: 'colour',
  color: 'colour',
  gray: 'grey',
  bitonal: 'bitonal',
};
const FORMATS: Partial<Record<string, Finish['format']>> = {
  jpg: 'jpeg',
  png: 'png',
  webp: 'webp',
};
const DECIMAL = String.raw`(\d+(?:\.\d+)?)`;

export interface ImageRequest {
  rect: Rect;
  size: Size;
  finish: Finish;
}

function invalid(cause: Cause): ZipleafError {
  return new ZipleafError('bad-request', cause);
}

function numbersIn(text: string, pattern: string): number[] | undefined {
  return new RegExp(`^${pattern}$`).exec(text)?.slice(1).map(Number);
}

function isWithinLimits(size: Size): boolean {
  return (
    size.width <= LIMITS.maxWidth &&
    size.height <= LIMITS.maxHeight &&
    areaOf(size) <= LIMITS.maxArea
  );
}

/** The largest size of this shape that is no larger than it, the box or the limits. */
export function largestOf(size: Size, box: Partial<Size> = {}): Size {
  const limit = Math.min(
    scaleToFit(size, { width: LIMITS.maxWidth, height: LIMITS.maxHeight }),
    Math.sqrt(LIMITS.maxArea / areaOf(size)),
  );
  const scale = Math.min(1, limit, scaleToFit(size, box));
  const rounded = scaled(size, scale);
  return isWithinLimits(rounded)
    ? rounded
    : { width: Math.floor(size.width * scale), height: Math.floor(size.height * scale) };
}

function regionIn(text: string, page: Size): Rect {
  if (text === 'full') return { left: 0, top: 0, ...page };
  if (text === 'square') {
    const side = Math.min(page.width, page.height);
    return {
      left: (page.width - side) >> 1,
      top: (page.height - side) >> 1,
      width: side,
      height: side,
    };
  }
  const shares = numbersIn(text, `pct:${Array(4).fill(DECIMAL).join()}`);
  const numbers =
    shares?.map((share, at) => Math.round((share * (at % 2 ? page.height : page.width)) / 100)) ??
    numbersIn(text, String.raw`(\d+),(\d+),(\d+),(\d+)`);
  if (!numbers) throw invalid({ key: 'badRegion' });
  const [left = 0, top = 0, width = 0, height = 0] = numbers;
  const rect = {
    left,
    top,
    width: Math.min(width, page.width - left),
    height: Math.min(height, page.height - top),
  };
  if (rect.width < 1 || rect.height < 1) throw invalid({ key: 'emptyRegion' });
  return rect;
}

function askedSize(text: string, region: Size): Size | undefined {
  if (text === 'max') return largestOf(region);
  const [percent] = numbersIn(text, `pct:${DECIMAL}`) ?? [];
  if (percent) return scaled(region, percent / 100);
  const [width = 0, height = 0] = numbersIn(text, String.raw`!?(\d*),(\d*)`) ?? [];
  if (width && height)
    return text.startsWith('!') ? largestOf(region, { width, height }) : { width, height };
  if (!/^(?:\d+,|,\d+)$/.test(text) || width + height === 0) return undefined;
  return scaled(region, width / region.width || height / region.height);
}

/** `^` allows enlarging. `^max` and `^!w,h` ask for the largest there is, which needs none. */
function sizeIn(text: string, region: Size): Size {
  const mayEnlarge = text.startsWith('^');
  const size = askedSize(mayEnlarge ? text.slice(1) : text, region);
  if (!size) throw invalid({ key: 'badSize' });
  if (size.width > region.width || size.height > region.height)
    throw mayEnlarge
      ? new ZipleafError('unsupported', { key: 'notEnlarged' })
      : invalid({ key: 'sizePastRegion' });
  if (!isWithinLimits(size)) throw invalid({ key: 'sizePastLimits' });
  return size;
}

/** `file` is the quality and the format, as in default.jpg. */
export function parseImageRequest(
  page: Size,
  region: string,
  size: string,
  rotation: string,
  file: string,
): ImageRequest {
  const rect = regionIn(region, page);
  const [degrees = NaN] = numbersIn(rotation, `!?${DECIMAL}`) ?? [];
  if (!(degrees <= 360)) throw invalid({ key: 'badRotation' });
  if (degrees % 90 !== 0) throw new ZipleafError('unsupported', { key: 'onlyQuarterTurns' });
  const [, quality = '', extension = ''] = /^([a-z]+)\.([a-z\d]+)$/.exec(file) ?? [];
  const [tones, format] = [
    Object.hasOwn(TONES, quality) && TONES[quality],
    Object.hasOwn(FORMATS, extension) && FORMATS[extension],
  ];
  if (!tones) throw invalid({ key: 'badQuality' });
  if (!format) throw invalid({ key: 'badFormat' });
  const finish = {
    isMirrored: rotation.startsWith('!'),
    rotation: (degrees % 360) as Rotation,
    tones,
    format,
  };
  return { rect, size: sizeIn(size, rect), finish };
}

export function imageInformation(id: string, { width, height }: Size): object {
  const halvings = Math.max(0, Math.ceil(Math.log2(Math.max(width, height) / TILE_SIDE)));
  const scaleFactors = Array.from({ length: halvings + 1 }, (_, at) => 2 ** at);
  const sizes = scaleFactors.map((factor) => ({
    width: Math.ceil(width / factor),
    height: Math.ceil(height / factor),
  }));
  return {
    '@context': 'http://iiif.io/api/image/3/context.json',
    ...{ id, type: 'ImageService3', protocol: 'http://iiif.io/api/image', profile: 'level2' },
    ...{ width, height, ...LIMITS },
    sizes: sizes.filter(isWithinLimits).reverse(),
    tiles: [{ width: TILE_SIDE, height: TILE_SIDE, scaleFactors }],
    extraQualities: ['color', 'gray', 'bitonal'],
    extraFormats: ['webp'],
    extraFeatures: ['mirroring'],
  };
}
