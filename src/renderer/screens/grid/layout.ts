/** Justified rows that keep each picture's shape. All lengths are CSS pixels. */
import { folderOf } from '../../../shared/files/names.ts';
import { lowerBound } from '../../../shared/model/binary-search.ts';
import type { PageEntry } from '../../../shared/model/item.ts';

export const HEADING_HEIGHT = 48;
/** Strips and panoramas are cropped to these shapes. */
const MIN_ASPECT = 0.4;
const MAX_ASPECT = 4;
/** Rows always break here, so that sizes arriving far away cannot reflow the rows in view. */
const BLOCK_PAGES = 2000;
/** How much taller or lower than wanted a row may be made, so that it ends with its section. */
const MAX_STRETCH = 1.3;
const EVENED_ROWS = 4;
/** Between two days in one row. */
const DAY_GAP = 20;

export type GridPage = Pick<PageEntry, 'name' | 'width' | 'height'>;

/** A run of pages under one heading. `end` is one past the last, here and below. */
export interface Section {
  heading: string;
  start: number;
  end: number;
  /** In order of date: its day, which is empty for the undated. Such sections may share a row. */
  day?: string;
  town?: string | null;
}

export interface Row {
  top: number;
  height: number;
  start: number;
  end: number;
  /** The sections that begin in this row, if they have headings to show above it. */
  sections?: Section[];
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
  readonly #beginsDay: Uint8Array;
  height = 0;

  constructor(pages: readonly GridPage[], sections: readonly Section[], options: GridOptions) {
    this.#pages = pages;
    this.#options = options;
    const isByDay = sections[0]?.day !== undefined;
    this.#beginsDay = new Uint8Array(isByDay ? pages.length : 0);
    if (isByDay) for (const { start } of sections) this.#beginsDay[start] = 1;

    for (let [start, at] = [0, 0]; start < pages.length;) {
      const first = at;
      const sectionEnd = sections[at]?.end ?? pages.length;
      // Days are laid out once all sizes are known, so they need no blocks.
      const limit = isByDay
        ? pages.length
        : Math.min(sectionEnd, (Math.floor(start / BLOCK_PAGES) + 1) * BLOCK_PAGES);
      const end = isByDay
        ? this.#endAmongDays(start, sectionEnd, limit)
        : this.#endNear(start, limit, options.rowHeight);
      while ((sections[at]?.end ?? Infinity) <= end) at++;
      const begun = sections
        .slice(first, at + 1)
        .filter((each) => each.start >= start && each.start < end);
      this.#addRow(start, end, end === limit, begun);
      start = end;
    }
  }

  tiles({ start, end, height }: Row): Tile[] {
    const { width } = this.#options;
    const fillsWidth = Math.abs(this.#heightToFill(start, end) - height) <= 0.5;
    const scale = fillsWidth ? this.#heightToFill(start, end) : height;
    const tiles: Tile[] = [];
    for (let index = start, edge = 0; index < end; index++) {
      const left = Math.round(edge);
      edge += this.#aspect(index) * scale;
      tiles.push({ index, left, width: Math.min(width, Math.round(edge)) - left });
      edge += this.#gapBefore(index + 1);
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

  /** Where each of a row's headings goes. One reaches to the next, or to the edge. */
  headings(row: Row): { section: Section; left: number; width: number }[] {
    const tiles = row.sections ? this.tiles(row) : [];
    const lefts = row.sections?.map(({ start }) => tiles[start - row.start]?.left ?? 0) ?? [];
    return (row.sections ?? []).map((section, at) => {
      const left = lefts[at] ?? 0;
      return { section, left, width: (lefts[at + 1] ?? this.#options.width) - left };
    });
  }

  #search(isAtOrPast: (row: Row) => boolean): number {
    return Math.max(0, Math.min(lowerBound(this.rows, isAtOrPast), this.rows.length - 1));
  }

  #aspect(index: number): number {
    const page = this.#pages[index];
    if (!page?.width || !page.height) return this.#options.defaultAspect;
    return Math.max(MIN_ASPECT, Math.min(page.width / page.height, MAX_ASPECT));
  }

  #gapBefore(index: number): number {
    return this.#beginsDay[index] ? DAY_GAP : this.#options.gap;
  }

  #heightToFill(start: number, end: number): number {
    let [aspects, gaps] = [0, 0];
    for (let index = start; index < end; index++) {
      aspects += this.#aspect(index);
      if (index > start) gaps += this.#gapBefore(index);
    }
    return (this.#options.width - gaps) / aspects;
  }

  /** The end of the row whose height is nearest to the one wanted. */
  #endNear(start: number, limit: number, wanted: number): number {
    let end = start + 1;
    let height = this.#heightToFill(start, end);
    while (end < limit && height > wanted) {
      const shorter = this.#heightToFill(start, end + 1);
      if (wanted / shorter > height / wanted) break;
      [end, height] = [end + 1, shorter];
    }
    return end;
  }

  /**
   * A row ends with a day if it can be stretched to, so short days share one. The last rows of a long
   * day are evened out to end full. Only where neither works does a day run on from the row of another.
   */
  #endAmongDays(start: number, dayEnd: number, limit: number): number {
    const { rowHeight } = this.#options;
    const misfit = (end: number): number =>
      Math.abs(Math.log(this.#heightToFill(start, end) / rowHeight));
    const usual = this.#endNear(start, limit, rowHeight);
    const rows =
      (dayEnd - start) / (usual - start) < EVENED_ROWS
        ? rowHeight / this.#heightToFill(start, dayEnd)
        : 0;
    if (rows > MAX_STRETCH && Math.round(rows) > 1)
      return this.#endNear(start, limit, (rowHeight * Math.round(rows)) / rows);

    let best: number | undefined;
    for (let end = dayEnd; end <= limit && end - start <= 2 * (usual - start); end++) {
      const isBetter =
        (end === limit || this.#beginsDay[end]) &&
        misfit(end) <= (best ? misfit(best) : Math.log(MAX_STRETCH));
      if (isBetter) best = end;
    }
    return best ?? usual;
  }

  #addRow(start: number, end: number, isLast: boolean, sections: Section[]): void {
    const { rowHeight, gap } = this.#options;
    const toFill = this.#heightToFill(start, end);
    const height = Math.round(isLast && toFill > rowHeight * MAX_STRETCH ? rowHeight : toFill);
    const hasHeading = sections.some(({ heading }) => heading);
    if (hasHeading) this.height += HEADING_HEIGHT;
    this.rows.push({ top: this.height, height, start, end, ...(hasHeading && { sections }) });
    this.height += height + gap;
  }
}
