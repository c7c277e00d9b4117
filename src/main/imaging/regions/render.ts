/** Renders a part of a page, in memory that does not grow with the page. */
import type { Sharp } from 'sharp';
import { ZipleafError } from '../../../shared/errors.ts';
import { areaOf, type ScaledRegion, scaleRect } from '../../../shared/model/regions.ts';
import type { EntryBytes } from '../../containers/read.ts';
import { withSpan } from '../../containers/span.ts';
import { layoutOf } from '../decoders/tiff/layout.ts';
import { readTiffPage } from '../decoders/tiff/page.ts';
import type { JobInput, JobOutput, Picture, Pyramid } from '../jobs.ts';
import { loadPicture } from '../load.ts';
import { encode, PAGE_QUALITY } from '../render.ts';
import { withLevels } from './load-tiled.ts';
import { decodeTiles, isSharpAt, type Level, tilesFor } from './tiled-tiff.ts';

/** What a region may decode, beyond the four pixels for each of its own that a pyramid can need. */
const SPARE_PIXELS = 2 ** 24;

async function cut(image: Sharp, { whole, ...rect }: ScaledRegion): Promise<Picture> {
  const scaled = image.resize({ ...whole, fit: 'fill' }).extract(rect);
  return encode(scaled, await image.metadata(), PAGE_QUALITY);
}

/** Undefined if the level is so much larger than the page is wanted that it would take too long. */
async function fromLevel(level: Level, region: ScaledRegion): Promise<Picture | undefined> {
  const tiles = tilesFor(level, region);
  const isTooMuch = tiles.length * areaOf(level.layout.block) > 4 * areaOf(region) + SPARE_PIXELS;
  return isTooMuch ? undefined : cut(await decodeTiles(level, tiles), region);
}

async function fromPyramid(
  { levels, orientation }: Pyramid,
  region: ScaledRegion,
): Promise<Picture> {
  const { span } = levels.findLast(({ size }) => isSharpAt(size, region.whole)) ?? levels[0] ?? {};
  const picture =
    span &&
    (await withSpan(span, async (readAt) => {
      const page = await readTiffPage(readAt);
      return fromLevel({ page, layout: await layoutOf(page), orientation }, region);
    }));
  if (picture) return picture;
  throw new ZipleafError('bad-request', 'that size is too far from the shape of the region');
}

async function fromPdf(
  source: EntryBytes,
  index: number,
  region: ScaledRegion,
): Promise<JobOutput<'region'>> {
  const { drawPdfRegion, largeScanOn } = await import('../documents/pdf/page.ts');
  const scan = await largeScanOn(source, index);
  if (scan) return { needsPyramid: true, size: { width: scan.width, height: scan.height } };
  return encode(await drawPdfRegion(source, index, region), { hasAlpha: false }, PAGE_QUALITY);
}

async function fromWhole(source: EntryBytes, region: ScaledRegion): Promise<Picture> {
  const { header, decode } = await loadPicture(source);
  const { whole, width, height } = region;
  const scale = Math.max(whole.width / header.width, whole.height / header.height);
  if (scale <= 1) return cut(await decode(scale), region);

  // Cut first: to turn a picture upright, libvips would hold all of the enlargement.
  const own = scaleRect(region, whole, header);
  const [left, top] = [Math.floor(own.left), Math.floor(own.top)];
  const rect = {
    ...{ left, top },
    width: Math.min(Math.ceil(own.width), header.width - left),
    height: Math.min(Math.ceil(own.height), header.height - top),
  };
  const image = (await decode(1)).extract(rect).resize({ width, height, fit: 'fill' });
  return encode(image, header, PAGE_QUALITY);
}

export async function renderRegion(input: JobInput<'region'>): Promise<JobOutput<'region'>> {
  const { source, region, pyramid, mayDecodeWhole } = input;
  if (pyramid) return fromPyramid(pyramid, region);
  if (source.part?.format === 'pdf') return fromPdf(source, source.part.index, region);
  const picture = await withLevels(
    source,
    (levels, full) => fromLevel(levels.at(-1) ?? full, region),
    region.whole,
  );
  return picture ?? (mayDecodeWhole ? fromWhole(source, region) : { needsPyramid: true });
}
