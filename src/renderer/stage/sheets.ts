import { type Crop, isMeasured, type Size, sizeOf } from '../../shared/model.ts';
import type { Spread } from '../../shared/spreads.ts';
import type { ItemState } from '../item/item-store.ts';
import { makeSheet, type Sheet } from './geometry.ts';

/** For a bad page with no neighbour to take its shape from. */
const BLANK_PAGE: Size = { width: 1000, height: 1400 };
const UNCROPPED: Crop = { left: 0, top: 0, right: 0, bottom: 0 };

export interface CroppedSheet extends Sheet {
  /** One for each page. */
  crops: Crop[];
}

/** `crops` is null unless margins are being cropped. */
export type SheetParts = Pick<ItemState, 'pages' | 'rotations'> & {
  crops: ItemState['crops'] | null;
};

export function spreadKey(spread: Spread): string {
  return spread.join('-');
}

/** Facing pages lose the same at head and foot, so that their print stays at one size. */
function cropsOf(found: readonly (Crop | null | undefined)[]): Crop[] {
  const printed = found.filter((crop) => !!crop);
  const least = (side: 'top' | 'bottom'): number => Math.min(...printed.map((crop) => crop[side]));
  const [first] = printed;
  return found.map((crop) =>
    first ? { ...(crop ?? first), top: least('top'), bottom: least('bottom') } : UNCROPPED,
  );
}

function cropped({ width, height }: Size, { left, top, right, bottom }: Crop = UNCROPPED): Size {
  return { width: width * (1 - left - right), height: height * (1 - top - bottom) };
}

/** Null until every page's size and margins are known, so that nothing is laid out twice. */
export function sheetOf(
  spread: Spread,
  { pages, rotations, crops }: SheetParts,
): CroppedSheet | null {
  const shown = spread.flatMap((index) => pages[index] ?? []);
  if (!shown.every(isMeasured) || (crops && !spread.every((index) => crops.has(index))))
    return null;
  const sizes = shown.map(sizeOf);
  const fallback = sizes.find(Boolean) ?? BLANK_PAGE;
  const cuts = cropsOf(spread.map((index) => crops?.get(index)));
  const sheet = makeSheet(
    sizes.map((size, side) => cropped(size ?? fallback, cuts[side])),
    rotations.get(spread[0]) ?? 0,
  );
  return { ...sheet, crops: cuts };
}
