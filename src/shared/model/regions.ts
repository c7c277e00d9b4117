/** Parts of a page: the regions that the engine renders, and the tiles that the viewer asks for. */
import type { Size } from './item.ts';

export interface Rect extends Size {
  left: number;
  top: number;
}

/** A rectangle of a page that has been scaled to `whole`. All are whole pixels. */
export interface ScaledRegion extends Rect {
  whole: Size;
}

export interface Tile {
  /** The size of the page that it is cut from. */
  whole: Size;
  column: number;
  row: number;
}

export const TILE_SIDE = 512;
/** More than any full-frame camera has. A browser holds four bytes for each. */
const MAX_WHOLE_PIXELS = 64e6;
/** A JPEG's limit. */
const MAX_WHOLE_SIDE = 65_500;

export function areaOf({ width, height }: Size): number {
  return width * height;
}

/** Whether a picture is too large to be decoded whole for each view of it. */
export function isHuge(size: Size): boolean {
  return areaOf(size) > MAX_WHOLE_PIXELS || Math.max(size.width, size.height) > MAX_WHOLE_SIDE;
}

/** Tiles at the right and the bottom are smaller. One beyond the page has no positive size. */
export function rectOf({ whole, column, row }: Tile): Rect {
  const [left, top] = [column * TILE_SIDE, row * TILE_SIDE];
  const width = Math.min(TILE_SIDE, whole.width - left);
  return { left, top, width, height: Math.min(TILE_SIDE, whole.height - top) };
}

/** The same part of a picture, once that has been scaled from one size to another. */
export function scaleRect({ left, top, width, height }: Rect, from: Size, to: Size): Rect {
  const [x, y] = [to.width / from.width, to.height / from.height];
  return { left: left * x, top: top * y, width: width * x, height: height * y };
}

/** The cells of a grid over `whole` that a rectangle touches, once it is grown by `margin`. */
export function cellsUnder(
  rect: Rect,
  whole: Size,
  cell: Size,
  margin = 0,
): { column: number; row: number }[] {
  const along = (start: 'left' | 'top', length: keyof Size): number[] => {
    const first = Math.floor(Math.max(0, rect[start] - margin) / cell[length]);
    const end = Math.min(whole[length], rect[start] + rect[length] + margin);
    return Array.from({ length: Math.ceil(end / cell[length]) - first }, (_, at) => first + at);
  };
  const columns = along('left', 'width');
  return along('top', 'height').flatMap((row) => columns.map((column) => ({ column, row })));
}

/** Where a part of the upright picture lies in the stored one. `orientation` is EXIF's. */
export function beforeOrienting(rect: Rect, upright: Size, orientation: number): Rect {
  const { width, height } = rect;
  const left = [2, 3, 6, 7].includes(orientation) ? upright.width - rect.left - width : rect.left;
  const top = [3, 4, 7, 8].includes(orientation) ? upright.height - rect.top - height : rect.top;
  return isSideways(orientation)
    ? { left: top, top: left, width: height, height: width }
    : { left, top, width, height };
}

/** EXIF's number for a clockwise turn. */
export function orientationOf(degrees: number): number {
  return [1, 6, 3, 8][degrees / 90] ?? 1;
}

function isSideways(orientation: number): boolean {
  return orientation > 4 && orientation <= 8;
}

/** The upright size from the stored one, or the reverse. */
export function oriented({ width, height }: Size, orientation: number): Size {
  return isSideways(orientation) ? { width: height, height: width } : { width, height };
}

export function scaleToFit(size: Size, box: Partial<Size>): number {
  return Math.min((box.width ?? Infinity) / size.width, (box.height ?? Infinity) / size.height);
}

export function scaled({ width, height }: Size, scale: number): Size {
  return {
    width: Math.max(1, Math.round(width * scale)),
    height: Math.max(1, Math.round(height * scale)),
  };
}

/** Never enlarged. */
export function shrunkToFit(size: Size, box: Size): Size {
  return scaled(size, Math.min(1, scaleToFit(size, box)));
}
