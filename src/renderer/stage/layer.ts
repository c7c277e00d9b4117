import { pageUrl } from '../../shared/image-urls.ts';
import type { Crop, PageEntry, Size } from '../../shared/model.ts';
import type { Spread } from '../../shared/spreads.ts';
import type { Placement } from './geometry.ts';
import type { CroppedSheet } from './sheets.ts';

/** A spread, and where it goes. */
export interface Layer {
  spread: Spread;
  sheet: CroppedSheet;
  placement: Pick<Placement, 'left' | 'top' | 'widths' | 'height'>;
}

/** One of a layer's pages before it is cropped, relative to the part of it that is kept. */
export function wholePage(
  { sheet, placement }: Layer,
  side: number,
): Size & Pick<Crop, 'left' | 'top'> {
  const { left = 0, top = 0, right = 0, bottom = 0 } = sheet.crops[side] ?? {};
  const width = Math.round((placement.widths[side] ?? 0) / (1 - left - right));
  const height = Math.round(placement.height / (1 - top - bottom));
  return { width, height, left: -Math.round(left * width), top: -Math.round(top * height) };
}

/** The page at the pixels that it fills, or at its own if those are fewer. */
export function sharpUrl(item: string, index: number, page: PageEntry, pixels: Size): string {
  return pageUrl(item, index, {
    width: Math.min(pixels.width, page.width ?? Infinity),
    height: Math.min(pixels.height, page.height ?? Infinity),
  });
}

/** What drawing a layer will ask for. */
export function urlsOf(layer: Layer, item: string, pages: readonly PageEntry[]): string[] {
  return layer.spread.flatMap((index, side) => {
    const page = pages[index];
    return page && !page.problem ? [sharpUrl(item, index, page, wholePage(layer, side))] : [];
  });
}
