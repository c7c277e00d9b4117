/** The levels of a prepared picture. The engine needs their size, and must not load sharp. */
import type { Size } from '../../../shared/model/item.ts';

export const TILE = 256;
/** A region may decode all of a level that is this small. */
const SMALLEST_LEVEL_PIXELS = 8e6;

export function halvings({ width, height }: Size): Size[] {
  const half = { width: Math.ceil(width / 2), height: Math.ceil(height / 2) };
  return [{ width, height }, ...(width * height > SMALLEST_LEVEL_PIXELS ? halvings(half) : [])];
}

export function countTiles({ width, height }: Size): number {
  return Math.ceil(width / TILE) * Math.ceil(height / TILE);
}

export function pyramidBytes(size: Size, channels: number): number {
  return halvings(size).reduce((sum, level) => sum + countTiles(level) * TILE ** 2 * channels, 0);
}
