/** Finds the plain margins around what is printed on a page. */
import type { Crop, Size } from '../../shared/model/item.ts';
import type { JobInput, JobOutput } from './jobs.ts';
import { loadPicture } from './load.ts';

const SAMPLE_SIDE = 400;
/** In grey levels. Foxing and show-through differ from the paper by less. */
const INK_CONTRAST = 36;
// The rest are shares of the page's side.
const MIN_INK = 0.008;
/** A scan shows the book's edge or the gutter's shadow this far in. */
const EDGE = 0.04;
const BREATHING_ROOM = 0.015;
/** A few words on a page should not fill the screen. */
const MAX_MARGIN = 0.25;

/** The median along a frame just inside the edge. */
function paperOf(grey: Uint8Array, { width, height }: Size): number {
  const [left, top] = [Math.floor(width * EDGE), Math.floor(height * EDGE)];
  const frame: number[] = [];
  for (let x = 0; x < width; x++)
    frame.push(grey[top * width + x] ?? 0, grey[(height - 1 - top) * width + x] ?? 0);
  for (let y = 0; y < height; y++)
    frame.push(grey[y * width + left] ?? 0, grey[y * width + width - 1 - left] ?? 0);
  return frame.sort((a, b) => a - b)[frame.length >> 1] ?? 0;
}

/** From one side: the share of lines before the ink. Ink that ends within the edge is not print. */
function marginOf(hasInk: readonly boolean[]): number {
  const edge = Math.ceil(hasInk.length * EDGE);
  const clean = hasInk.slice(0, edge + 1).lastIndexOf(false);
  const first = clean === -1 ? 0 : hasInk.indexOf(true, clean);
  const share = first === -1 ? 1 : first / hasInk.length;
  return Math.max(0, Math.min(share - BREATHING_ROOM, MAX_MARGIN));
}

/** Null for a blank page. */
export function cropOf(grey: Uint8Array, size: Size): Crop | null {
  const { width, height } = size;
  const paper = paperOf(grey, size);
  const isInside = (at: number, side: number): boolean =>
    at >= side * EDGE && at < side * (1 - EDGE);
  const [columns, rows] = [new Uint32Array(width), new Uint32Array(height)];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (Math.abs((grey[y * width + x] ?? paper) - paper) < INK_CONTRAST) continue;
      if (isInside(y, height)) columns[x] = (columns[x] ?? 0) + 1;
      if (isInside(x, width)) rows[y] = (rows[y] ?? 0) + 1;
    }
  }
  const across = [...columns].map((count) => count > height * MIN_INK);
  const down = [...rows].map((count) => count > width * MIN_INK);
  if (!down.some((hasInk, y) => hasInk && isInside(y, height))) return null;
  return {
    left: marginOf(across),
    top: marginOf(down),
    right: marginOf(across.toReversed()),
    bottom: marginOf(down.toReversed()),
  };
}

export async function findMargins({ source }: JobInput<'margins'>): Promise<JobOutput<'margins'>> {
  const { decode, header } = await loadPicture(source);
  const image = await decode(Math.min(1, SAMPLE_SIDE / Math.min(header.width, header.height)));
  const size = { width: SAMPLE_SIDE, height: SAMPLE_SIDE };
  const grey = await image
    .resize({ ...size, fit: 'fill' })
    .flatten({ background: 'white' })
    .toColourspace('b-w')
    .raw()
    .toBuffer();
  return { crop: cropOf(grey, size) };
}
