/** Justified rows that keep each picture's shape. All lengths are CSS pixels. */
import { folderOf } from '../../../shared/files/names.ts';
import { lowerBound } from '../../../shared/model/binary-search.ts';
import type { PageEntry } from '../../../shared/model/item.ts';

export const HEADING_HEIGHT = 52;
/** Strips and panoramas are cropped to these shapes. */
const MIN_ASPECT = 0.4;
const MAX_ASPECT = 4;
/** Rows always break here, so that sizes arriving far away cannot reflow the rows in view. */
const BLOCK_PAGES = 2000;

export type GridPage = Pick<PageEntry, 'name' | 'width' | 'height'>;

/** A run of pages under one heading. `end` is one past the last, here and below. */
export interface Section {
  heading: string;
  start: number;
  end: number;
}

export interface Row {
  top: number;
  height: number;
  start: number;
  end: number;
  /** The section that begins with this row, if it has a heading to show above it. */
  section?: Section;
}

export interface GridOptions {
  width: number;
  rowHeight: number;
  gap: number;
  /** The shape given to a page whose size is not known. */
  defaultAspect: number;
}

export interface Tile {
  index: number;
  left: number;
  width: number;
}

export function runsOf(headings: readonly string[]): Section[] {
  const sections: Section[] = [];
  for (const [index, heading] of headings.entries()) {
    const last = sections.at(-1);
    if (last?.heading === heading) last.end++;
    else sections.push({ heading, start: index, end: index + 1 });
  }
  return sections;
}

/** By folder. */
export function sectionsOf(pages: readonly Pick<GridPage, 'name'>[]): Section[] {
  const sections = runsOf(pages.map(({ name }) => folderOf(name)));
  // A folder that holds everything, as in most ZIPs, tells the sections nothing.
  const root = sections[0]?.heading.split('/')[0] ?? '';
  const isShared = sections.every(({ heading }) => `${heading}/`.startsWith(`${root}/`));
  return sections.map((section) => ({
    ...section,
    heading:
      sections.length === 1 ? '' : section.heading.slice(root && isShared ? root.length + 1 : 0),
  }));
}

export class GridLayout {
  readonly rows: Row[] = [];
  readonly #pages: readonly GridPage[];
  readonly #options: GridOptions;
  height = 0;

  constructor(pages: readonly GridPage[], sections: readonly Section[], options: GridOptions) {
    this.#pages = pages;
    this.#options = options;
    for (const section of sections) {
      if (section.heading) this.height += HEADING_HEIGHT;
      for (let start = section.start; start < section.end;) {
        const row = this.#fillRow(start, section);
        if (start === section.start && section.heading) row.section = section;
        this.rows.push(row);
        this.height += row.height + options.gap;
        start = row.end;
      }
    }
  }

  tiles({ start, end, height }: Row): Tile[] {
    const { width, gap } = this.#options;
    const fillsWidth = Math.abs(this.#heightToFill(start, end) - height) <= 0.5;
    const scale = fillsWidth ? this.#heightToFill(start, end) : height;
    const tiles: Tile[] = [];
    for (let index = start, edge = 0; index < end; index++) {
      const left = Math.round(edge);
      edge += this.#aspect(index) * scale;
      tiles.push({ index, left, width: Math.min(width, Math.round(edge)) - left });
      edge += gap;
    }
    return tiles;
  }

  /** The position in `rows` of the first row that reaches below `y`. */
  rowAt(y: number): number {
    return this.#search(({ top, height }) => top + height > y);
  }

  rowHolding(index: number): number {
    return this.#search(({ end }) => end > index);
  }

  /** The page that lies `step` rows from another, most nearly in line with it. */
  pageAbove(index: number, step: number): number {
    const from = this.rowHolding(index);
    const [row, target] = [
      this.rows[from],
      this.rows[Math.max(0, Math.min(from - step, this.rows.length - 1))],
    ];
    const tile = row && this.tiles(row)[index - row.start];
    if (!tile || !target) return index;
    const middle = tile.left + tile.width / 2;
    return this.tiles(target).findLast(({ left }) => left <= middle)?.index ?? index;
  }

  #search(isAtOrPast: (row: Row) => boolean): number {
    return Math.max(0, Math.min(lowerBound(this.rows, isAtOrPast), this.rows.length - 1));
  }

  #aspect(index: number): number {
    const page = this.#pages[index];
    if (!page?.width || !page.height) return this.#options.defaultAspect;
    return Math.max(MIN_ASPECT, Math.min(page.width / page.height, MAX_ASPECT));
  }

  #heightToFill(start: number, end: number): number {
    let aspects = 0;
    for (let index = start; index < end; index++) aspects += this.#aspect(index);
    return (this.#options.width - this.#options.gap * (end - start - 1)) / aspects;
  }

  #fillRow(start: number, section: Section): Row {
    const { rowHeight } = this.#options;
    const limit = Math.min(section.end, (Math.floor(start / BLOCK_PAGES) + 1) * BLOCK_PAGES);
    let end = start + 1;
    let height = this.#heightToFill(start, end);
    while (end < limit && height > rowHeight) {
      // One more page joins if that brings the row nearer to the height wanted.
      const shorter = this.#heightToFill(start, end + 1);
      if (rowHeight / shorter > height / rowHeight) break;
      [end, height] = [end + 1, shorter];
    }
    const isUnderfilled = end === limit && height > rowHeight * 1.25;
    return { top: this.height, height: Math.round(isUnderfilled ? rowHeight : height), start, end };
  }
}
