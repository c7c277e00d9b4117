/** Which pages are drawn in tiles, and which tiles a view needs. Pure functions. */
import { type PageEntry, type Rotation, type Size, sizeOf } from '../../../shared/model/item.ts';
import {
  areaOf,
  beforeOrienting,
  cellsUnder,
  isHuge,
  orientationOf,
  oriented,
  type Rect,
  rectOf,
  scaleRect,
  type Tile,
  TILE_SIDE,
} from '../../../shared/model/regions.ts';

/** A page that would fill the window more often than this is mostly out of view. */
const MAX_WINDOWS = 1.5;
/** The engine's limit for a page in one piece. */
const MAX_UNTILED_SIDE = 65_500;

type Edges = Record<'left' | 'top' | 'right' | 'bottom', number>;

export function hasTiles(page: PageEntry): boolean {
  const size = sizeOf(page);
  return size !== null && (page.isScalable === true || isHuge(size));
}

export function prefersTiles(page: PageEntry, pixels: Size, windowPixels: number): boolean {
  return hasTiles(page) && areaOf(pixels) > MAX_WINDOWS * windowPixels;
}

/** Whether a page that fills `pixels` has more to show than it does when `rendered` in one piece. */
export function needsTiles(page: PageEntry, pixels: Size, rendered: Size): boolean {
  const isTooLong = Math.max(rendered.width, rendered.height) > MAX_UNTILED_SIDE;
  return (
    hasTiles(page) &&
    (isTooLong || pixels.width > rendered.width || pixels.height > rendered.height)
  );
}

/**
 * The part of a page that shows through all of `clips`, as shares of the page before it was rotated.
 * The edges are on screen. Null if nothing shows.
 */
export function visiblePart(page: Edges, clips: readonly Edges[], rotation: Rotation): Rect | null {
  const all = (edge: keyof Edges): number[] => [page, ...clips].map((box) => box[edge]);
  const [left, top] = [Math.max(...all('left')), Math.max(...all('top'))];
  const [width, height] = [Math.min(...all('right')) - left, Math.min(...all('bottom')) - top];
  if (width <= 0 || height <= 0) return null;
  const turned = { width: page.right - page.left, height: page.bottom - page.top };
  const shown = { left: left - page.left, top: top - page.top, width, height };
  const orientation = orientationOf(rotation);
  return scaleRect(
    beforeOrienting(shown, turned, orientation),
    oriented(turned, orientation),
    WHOLE,
  );
}

/** The size of a page, where places on it are shares. */
const WHOLE: Size = { width: 1, height: 1 };

/** The tiles within `margin` pixels of a part of a page, from its middle outwards. */
export function tilesNear(part: Rect, whole: Size, margin = 0): Tile[] {
  const rect = scaleRect(part, WHOLE, whole);
  const distance = (tile: Tile): number => {
    const { left, top, width, height } = rectOf(tile);
    const across = left + width / 2 - rect.left - rect.width / 2;
    return Math.hypot(across, top + height / 2 - rect.top - rect.height / 2);
  };
  return cellsUnder(rect, whole, { width: TILE_SIDE, height: TILE_SIDE }, margin)
    .map((cell) => ({ whole, ...cell }))
    .sort((a, b) => distance(a) - distance(b));
}
