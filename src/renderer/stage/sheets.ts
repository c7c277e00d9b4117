import {
  isMeasured,
  type PageEntry,
  type Rotation,
  type Size,
  sizeOf,
} from '../../shared/model.ts';
import type { Spread } from '../../shared/spreads.ts';
import { makeSheet, type Sheet } from './geometry.ts';

/** For a bad page with no neighbour to take its shape from. */
const BLANK_PAGE: Size = { width: 1000, height: 1400 };

export function spreadKey(spread: Spread): string {
  return spread.join('-');
}

/** Null until every page's size is known, so that nothing is laid out twice. */
export function sheetOf(
  spread: Spread,
  pages: readonly PageEntry[],
  rotations: ReadonlyMap<number, Rotation>,
): Sheet | null {
  const shown = spread.flatMap((index) => pages[index] ?? []);
  if (!shown.every(isMeasured)) return null;
  const sizes = shown.map(sizeOf);
  const fallback = sizes.find(Boolean) ?? BLANK_PAGE;
  return makeSheet(
    sizes.map((size) => size ?? fallback),
    rotations.get(spread[0]) ?? 0,
  );
}
