/** Pages in one column. Lengths are whole device pixels, so that no seam opens between two. */
import { type PageEntry, sizeOf } from '../../../shared/model/item.ts';

/** Taller than any phone's screenshot, and than any printed page. */
const STRIP_RATIO = 2.5;
/** Browsers cap an element's height, so only the blocks around the reader are laid out. */
const BLOCK_PAGES = 100;

export interface StripRow {
  slot: number;
  top: number;
  height: number;
}

/** The point at the top of the view: a page, and how far down it. */
export interface StripAnchor {
  slot: number;
  fraction: number;
}

/** Whether most of the pages measured so far are the tall slices of a webtoon. */
export function areStrips(pages: readonly PageEntry[]): boolean {
  const sizes = pages.flatMap((page) => sizeOf(page) ?? []);
  return (
    2 * sizes.filter(({ width, height }) => height >= width * STRIP_RATIO).length > sizes.length
  );
}

export function blockOf(slot: number): number {
  return Math.floor(slot / BLOCK_PAGES);
}

/** `heightOf` is null for a page not yet measured, which is taken to be like the last that is. */
export function stripRows(
  block: number,
  count: number,
  heightOf: (slot: number) => number | null,
  defaultHeight: number,
): StripRow[] {
  const rows: StripRow[] = [];
  const end = Math.min(count, (block + 2) * BLOCK_PAGES);
  for (let slot = Math.max(0, (block - 1) * BLOCK_PAGES), top = 0; slot < end; slot++) {
    const height = Math.max(1, Math.round(heightOf(slot) ?? rows.at(-1)?.height ?? defaultHeight));
    rows.push({ slot, top, height });
    top += height;
  }
  return rows;
}

export function lengthOf(rows: readonly StripRow[]): number {
  const last = rows.at(-1);
  return last ? last.top + last.height : 0;
}

export function rowsBetween(rows: readonly StripRow[], from: number, to: number): StripRow[] {
  return rows.filter(({ top, height }) => top + height > from && top < to);
}

export function offsetOf(rows: readonly StripRow[], { slot, fraction }: StripAnchor): number {
  const row = rows.find((each) => each.slot === slot);
  return row ? Math.max(0, Math.round(row.top + fraction * row.height)) : 0;
}

/** The share of a page that lies above an offset. It is negative if the page begins below that. */
export function depthIn(rows: readonly StripRow[], slot: number, offset: number): number {
  const row = rows.find((each) => each.slot === slot);
  return row ? Math.max(-1, Math.min((offset - row.top) / row.height, 1)) : 0;
}

export function anchorAt(rows: readonly StripRow[], offset: number): StripAnchor {
  const row = rows.findLast(({ top }) => top <= Math.max(0, offset));
  return row
    ? { slot: row.slot, fraction: (offset - row.top) / row.height }
    : { slot: 0, fraction: 0 };
}
