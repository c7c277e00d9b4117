/** Rows of equal tiles. All lengths are CSS pixels. */

const COVER_SHAPE = 1.52;
/** The title, the byline, the progress line, and the space before the next row. */
const CAPTION_HEIGHT = 94;
const NARROW = 600;

export interface ShelfLayout {
  columns: number;
  tileWidth: number;
  coverHeight: number;
  /** From one tile's edge to the same edge of the next. */
  across: number;
  down: number;
}

export function layOutShelf(width: number): ShelfLayout {
  const [least, gap] = width < NARROW ? [130, 20] : [152, 30];
  const columns = Math.max(1, Math.floor((width + gap) / (least + gap)));
  const across = (width + gap) / columns;
  const tileWidth = Math.floor(across - gap);
  const coverHeight = Math.round(tileWidth * COVER_SHAPE);
  return { columns, tileWidth, coverHeight, across, down: coverHeight + CAPTION_HEIGHT };
}
