/** Renders a part of a page, in memory that does not grow with the page. */
import type { Sharp } from 'sharp';
import { ZipleafError } from '../../../shared/errors.ts';
import { areaOf, type ScaledRegion, scaleRect } from '../../../shared/model/regions.ts';
import type { EntryBytes } from '../../containers/read.ts';
import { withSpan } from '../../containers/span.ts';
import { fromPixels } from '../decoders/pixels.ts';
import { layoutOf } from '../decoders/tiff/layout.ts';
import { readTiffPage } from '../decoders/tiff/page.ts';
import type { Finish, JobInput, JobOutput, Picture, Pyramid } from '../jobs.ts';
import { encode, PAGE_QUALITY } from '../render.ts';
import { decodedOnce } from './decoded.ts';
import { withLevels } from './load-tiled.ts';
import { decodeTiles, isSharpAt, type Level, tilesFor } from './tiled-tiff.ts';

/** What a region may decode, beyond the four pixels for each of its own that a pyramid can need. */
const SPARE_PIXELS = 2 ** 24;

interface Cut {
  image: Sharp;
  hasAlpha: boolean;
}

async function cut(image: Sharp, { whole, ...rect }: ScaledRegion): Promise<Cut> {
  const { hasAlpha } = await image.metadata();
  return { image: image.resize({ ...whole, fit: 'fill' }).extract(rect), hasAlpha };
}

async function encoded({ image, hasAlpha }: Cut, finish?: Finish): Promise<Picture> {
  if (!finish) return encode(image, { hasAlpha }, PAGE_QUALITY);
  const { isMirrored, rotation, tones, format } = finish;
  // A pipeline of its own, as sharp would turn the picture before it cut it.
  const { data, info } = await image
    .toColourspace('srgb')
    .raw()
    .toBuffer({ resolveWithObject: true });
  const turned = fromPixels(data, info).flop(isMirrored).rotate(rotation);
  if (format === 'jpeg') turned.flatten({ background: 'white' });
  if (tones === 'bitonal') turned.threshold();
  if (tones !== 'colour') turned.toColourspace('b-w');
  const options = format === 'png' ? {} : { quality: PAGE_QUALITY };
  return { type: `image/${format}`, bytes: await turned.toFormat(format, options).toBuffer() };
}

/** Undefined if the level is so much larger than the page is wanted that it would take too long. */
async function fromLevel(level: Level, region: ScaledRegion): Promise<Cut | undefined> {
  const tiles = tilesFor(level, region);
  const isTooMuch = tiles.length * areaOf(level.layout.block) > 4 * areaOf(region) + SPARE_PIXELS;
  return isTooMuch ? undefined : cut(await decodeTiles(level, tiles), region);
}

async function fromPyramid({ levels, orientation }: Pyramid, region: ScaledRegion): Promise<Cut> {
  const { span } = levels.findLast(({ size }) => isSharpAt(size, region.whole)) ?? levels[0] ?? {};
  const found =
    span &&
    (await withSpan(span, async (readAt) => {
      const page = await readTiffPage(readAt);
      return fromLevel({ page, layout: await layoutOf(page), orientation }, region);
    }));
  if (found) return found;
  throw new ZipleafError('bad-request', { key: 'regionDistorted' });
}

async function fromPdf(
  { source, region, finish }: JobInput<'region'>,
  index: number,
): Promise<JobOutput<'region'>> {
  const { drawPdfRegion, scanForPyramid } = await import('../documents/pdf/page.ts');
  const scan = await scanForPyramid(source, index);
  if (scan) return { needsPyramid: true, size: { width: scan.width, height: scan.height } };
  return encoded({ image: await drawPdfRegion(source, index, region), hasAlpha: false }, finish);
}

async function fromWhole(source: EntryBytes, region: ScaledRegion): Promise<Cut> {
  const { whole, width, height } = region;
  const { image, size } = await decodedOnce(source, whole);
  if (isSharpAt(size, whole)) return cut(image, region);

  // Cut first, as libvips would hold all of the enlargement.
  const own = scaleRect(region, whole, size);
  const [left, top] = [Math.floor(own.left), Math.floor(own.top)];
  const rect = {
    ...{ left, top },
    width: Math.min(Math.ceil(own.width), size.width - left),
    height: Math.min(Math.ceil(own.height), size.height - top),
  };
  const { hasAlpha } = await image.metadata();
  return { image: image.extract(rect).resize({ width, height, fit: 'fill' }), hasAlpha };
}

export async function renderRegion(input: JobInput<'region'>): Promise<JobOutput<'region'>> {
  const { source, region, pyramid, mayDecodeWhole, finish } = input;
  if (pyramid) return encoded(await fromPyramid(pyramid, region), finish);
  if (source.part?.format === 'pdf') return fromPdf(input, source.part.index);
  const tiled = await withLevels(
    source,
    (levels, full) => fromLevel(levels.at(-1) ?? full, region),
    region.whole,
  );
  const found = tiled ?? (mayDecodeWhole && (await fromWhole(source, region)));
  return found ? encoded(found, finish) : { needsPyramid: true };
}
