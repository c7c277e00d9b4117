import { withFileName } from '../../shared/errors.ts';
import type {
  ContentsEntry,
  Direction,
  Fields,
  ItemKind,
  PageEntry,
  Size,
} from '../../shared/model/item.ts';
import type { Entry } from '../containers/container.ts';

export interface Page {
  entry: Entry;
  label: string | null;
  half: PageEntry['half'];
  /** A size on record, good for layout until the picture's header has been read. */
  expectedSize: Size | null;
  sidecars?: Entry[];
  /** What the scanner called it, in an Internet Archive book. */
  leaf?: { number: number; type: string | undefined };
}

/** A file of recognised text that came with a book. */
export interface OcrFile {
  entry: Entry;
  format: 'djvu' | 'abbyy' | 'hocr' | 'pdf';
  /** The leaf number of each of the item's pages. */
  pageLeaves: number[];
  /** The runs of leaves that the file's pages may stand for if they name none, likeliest first. */
  leafOrders: number[][];
}

export interface Item {
  /** Absolute. Opening it gives this item again. */
  path: string;
  title: string;
  kind: ItemKind;
  direction: Direction;
  /** The index of the page that a first opening shows. */
  start: number;
  metadata: Fields;
  pages: Page[];
  /** The prefixes of the books in an Internet Archive item that has several. */
  volumes: string[];
  /** Which of them this is. */
  volume: string | null;
  contents: ContentsEntry[];
  /** Best first. The later ones stand in for a damaged one. */
  ocrFiles: OcrFile[];
  /** The files that are neither pages nor about them. */
  others: Entry[];
  warnings: string[];
  /** It took a password to open, so nothing read from it may reach the disk. */
  isEncrypted?: boolean;
  /** The code page that names were read in, if they were not Unicode. */
  encoding?: string | null;
  /** True for loose pictures opened together, which no single path opens again. */
  isSelection?: boolean;
  /** True when `start` is a picture that the user opened. */
  openedAtPicture?: boolean;
}

/** Reads a file that an item can do without: a failure becomes a warning that names it. */
export async function orWarn<T>(
  entry: Entry,
  warnings: string[],
  read: () => Promise<T>,
): Promise<T | undefined> {
  try {
    return await read();
  } catch (error) {
    warnings.push(withFileName(entry.name, error).message);
    return undefined;
  }
}
