/**
 * Reads a part of a tiled TIFF. libvips takes only a path or a whole file, so the tiles that are needed
 * are framed as a TIFF of the full size. It then scales them just as it would scale the whole picture,
 * which is why regions meet without a seam.
 */
import type { Sharp } from 'sharp';
import type { Size } from '../../../shared/model/item.ts';
import {
  areaOf,
  beforeOrienting,
  cellsUnder,
  oriented,
  type ScaledRegion,
  scaleRect,
} from '../../../shared/model/regions.ts';
import type { ReadAt } from '../../containers/span.ts';
import { type Draft, numberField, TAG, TYPE, writeTiff } from '../decoders/tiff-directories.ts';
import { decodeTiffPage, suitsVips } from '../decoders/tiff/decoder.ts';
import { type Layout, layoutOf } from '../decoders/tiff/layout.ts';
import { readerOf, readTiffPage, type TiffPage, tiffPages } from '../decoders/tiff/page.ts';
import { reductionsOf } from '../decoders/tiff/pyramid.ts';
import { openWithVips } from '../decoders/vips.ts';

/** The fields that say what a tile's bytes mean. */
const SAMPLE_TAGS = [
  ...[TAG.bitsPerSample, TAG.compression, TAG.photometric, TAG.fillOrder, TAG.samplesPerPixel],
  ...[TAG.predictor, TAG.palette, TAG.tileWidth, TAG.tileHeight, TAG.inkSet, TAG.extraSamples],
  ...[TAG.sampleFormat, TAG.subsampling],
];
/** How far the scaling filter reaches, in pixels of the result or of the source if those are larger. */
const FILTER_REACH = 5;
/** A tile's declared length is not believed past this, which is four samples of 32 bits that grew. */
const MAX_BYTES_A_PIXEL = 24;
const MAX_TILE_PIXELS = 2048 ** 2;
const MAX_TILES = 2 ** 18;

/** One resolution of a picture. */
export interface Level {
  page: TiffPage;
  layout: Layout;
  /** These two are those of the largest level, as the others need not repeat them. */
  orientation: number;
  icc?: Buffer;
}

function gridOf({ width, height, block }: Layout): Size {
  return { width: Math.ceil(width / block.width), height: Math.ceil(height / block.height) };
}

function canFrame({ page, layout }: Level): boolean {
  // The frame is little-endian.
  const needsSwapping = page.isBigEndian && layout.bits > 8;
  const isBounded = areaOf(layout.block) <= MAX_TILE_PIXELS && areaOf(gridOf(layout)) <= MAX_TILES;
  return layout.isTiled && isBounded && !needsSwapping && suitsVips(page, layout);
}

/** Largest first, down to the size `least`. There are none unless the page can be read by region. */
export async function levelsOf(readAt: ReadAt, index = 0, least?: Size): Promise<Level[]> {
  const pages = tiffPages(readAt);
  let passed = 0;
  for await (const page of pages) {
    if (passed++ < index) continue;
    const layout = await layoutOf(page);
    const full = { page, layout, orientation: layout.orientation, icc: await page.bytes(TAG.icc) };
    if (!canFrame(full) || page.has(TAG.dngVersion)) break;
    const levels: Level[] = [full];
    for await (const smaller of reductionsOf(page, pages)) {
      const level = { ...full, ...smaller };
      if (least && !isSharpAt(uprightSize(level), least)) break;
      levels.push(level);
    }
    return levels.filter(canFrame);
  }
  return [];
}

export function uprightSize({ layout, orientation }: Level): Size {
  return oriented(layout, orientation);
}

/** Halving may have lost a pixel. */
export function isSharpAt(level: Size, size: Size): boolean {
  return level.width + 1 >= size.width && level.height + 1 >= size.height;
}

/** All of a TIFF but its tiles, which are to follow it. The ranges count from its end. */
export async function frameFor(
  { page, orientation, icc }: Omit<Level, 'layout'>,
  { width, height }: Size,
  ranges: [start: number, length: number][],
): Promise<Buffer> {
  const draft: Draft = new Map();
  for (const tag of SAMPLE_TAGS.filter((tag) => page.has(tag)))
    draft.set(tag, numberField(TYPE.short, await page.numbers(tag)));
  const tables = await page.bytes(TAG.jpegTables);
  if (tables) draft.set(TAG.jpegTables, { type: TYPE.bytes, data: tables });
  if (icc) draft.set(TAG.icc, { type: TYPE.bytes, data: icc });
  const lengths = ranges.map(([, length]) => length);
  draft
    .set(TAG.width, numberField(TYPE.long, width))
    .set(TAG.height, numberField(TYPE.long, height))
    .set(TAG.orientation, numberField(TYPE.short, orientation))
    .set(TAG.tileByteCounts, numberField(TYPE.long, lengths))
    .set(TAG.tileOffsets, numberField(TYPE.long, lengths));
  const end = writeTiff(draft).length;
  const offsets = ranges.map(([start]) => end + start);
  return writeTiff(draft.set(TAG.tileOffsets, numberField(TYPE.long, offsets)));
}

/** The numbers of the tiles that a region is made from. */
export function tilesFor(level: Level, region: ScaledRegion): number[] {
  const { layout, orientation } = level;
  const upright = uprightSize(level);
  const rect = scaleRect(region, region.whole, upright);
  const reach = FILTER_REACH * Math.max(1, rect.width / region.width, rect.height / region.height);
  const across = gridOf(layout).width;
  return cellsUnder(beforeOrienting(rect, upright, orientation), layout, layout.block, reach).map(
    ({ column, row }) => row * across + column,
  );
}

/** The whole level, upright, in which only these tiles have their own pixels. */
export async function decodeTiles(level: Level, numbers: readonly number[]): Promise<Sharp> {
  const { page, layout } = level;
  const starts = await page.numbers(TAG.tileOffsets, numbers);
  const lengths = await page.numbers(TAG.tileByteCounts, numbers);
  const longest = areaOf(layout.block) * MAX_BYTES_A_PIXEL;
  const tiles: Buffer[] = [];
  for (const [at, start] of starts.entries())
    tiles.push(await page.readAt(start, Math.min(lengths[at] ?? 0, longest)));
  // The others repeat the first, so that a decoder that reads ahead meets no damage.
  const ranges = Array<[number, number]>(areaOf(gridOf(layout))).fill([0, tiles[0]?.length ?? 0]);
  let end = 0;
  for (const [at, { length }] of tiles.entries())
    ranges[numbers[at] ?? 0] = [(end += length) - length, length];
  const file = Buffer.concat([await frameFor(level, layout, ranges), ...tiles]);
  return decodeTiffPage(await readTiffPage(readerOf(file)), () =>
    Promise.resolve(openWithVips(file, 0, { sequentialRead: false })),
  );
}
