import { about, type Cause } from '../../shared/causes.ts';
import { causeOf } from '../../shared/errors.ts';
import type {
  ContentsEntry,
  Direction,
  Fields,
  ItemKind,
  PageEntry,
  PageMarks,
  Size,
} from '../../shared/model/item.ts';
import type { ArchiveFormat, Entry } from '../containers/container.ts';
import type { Scratch } from '../containers/scratch.ts';
import type { OcrFile } from '../text/jobs.ts';
import type { Sidecar, SidecarFinder } from './sidecars/sidecar.ts';

/** How many small files are read together: enough to keep the decoders busy, and far fewer than their queue holds. */
export const READS_AT_ONCE = 16;

export interface Page {
  entry: Entry;
  label: string | null;
  half: PageEntry['half'];
  /** A size on record, good for layout until the picture's header has been read. */
  expectedSize: Size | null;
  sidecars?: Sidecar[];

  /** What the scanner called it, in an Internet Archive book. */
  leaf?: { number: number; type: string | undefined };
}

export interface Item extends PageMarks {
  /** Absolute. Opening it gives this item again. */
  path: string;
  title: string;
  kind: ItemKind;
  direction: Direction;
  /** Of the file at its path, if that is one whole archive or document. */
  format?: ArchiveFormat | 'pdf' | 'djvu';
  /** The index of the page that a first opening shows. */
  start: number;
  /** The index of the page that stands for it on a shelf, if not the first. */
  cover?: number;
  metadata: Fields;
  pages: Page[];
  /** An album's. See films.ts. */
  films?: Page[];
  /** The prefixes of the books in an Internet Archive item that has several. */
  volumes: string[];
  /** Which of them this is. */
  volume: string | null;
  contents: ContentsEntry[];
  /** Best first. The later ones are used if an earlier one is damaged. */
  ocrFiles: OcrFile[];
  /** The files that are neither pages nor about them. */
  others: Entry[];
  /** All that an album's container holds, litter included. Absent if some could not be listed. */
  allFiles?: Entry[];
  /** What found its pages' sidecars, which its films share. */
  sidecarsOf?: SidecarFinder;
  /** The rest of the export that it is a part of. */
  otherParts?: Entry[];
  warnings: Cause[];
  /** Where its archives are unpacked. Whoever closes the item releases that. */
  scratch?: Scratch;
  /** It took a password to open, so nothing read from it may reach the disk. */
  isEncrypted?: boolean;
  /** An archive of it ends too soon, so pages may be missing. */
  isTruncated?: boolean;
  /** Its names alone did not say which its pages are, or their order. */
  isListedByContent?: boolean;
  /** The code page that names were read in, if they were not Unicode. */
  encoding?: string | null;
  /** True for loose pictures opened together, which no single path opens again. */
  isSelection?: boolean;
  /** As `ItemSummary` has it. */
  keepsOrder?: boolean;

  /** True for a folder that was listed only in part, for the sake of one picture. */
  isShallow?: boolean;
  /** True when `start` is a picture that the user opened. */
  openedAtPicture?: boolean;
}

/** Whether it is less or other than what its path would open. */
export function isPart({ isSelection, isShallow }: Item): boolean {
  return Boolean(isSelection ?? isShallow);
}

/** Which half of a spread a side is, in reading order. */
export function halfOf(side: 'left' | 'right' | undefined, direction: Direction): Page['half'] {
  if (!side) return null;
  return side === (direction === 'ltr' ? 'left' : 'right') ? 'first' : 'second';
}

export function warnAbout({ name }: Entry, warnings: Cause[]): (warning: Cause) => void {
  return (warning) => void warnings.push(about(name, warning));
}

/** Reads a file that an item can do without: a failure becomes a warning that names it. */
export async function orWarn<T>(
  entry: Entry,
  warnings: Cause[],
  read: (warn: (warning: Cause) => void) => Promise<T>,
): Promise<T | undefined> {
  const warn = warnAbout(entry, warnings);
  try {
    return await read(warn);
  } catch (error) {
    warn(causeOf(error));
    return undefined;
  }
}

/** Visits a path's default volume, and then each of its others. `visit` returns what it opened. */
export async function forEachVolume(
  visit: (volume?: string) => Promise<Pick<Item, 'volume' | 'volumes'> | undefined>,
): Promise<void> {
  const first = await visit();
  for (const volume of first?.volumes ?? []) if (volume !== first?.volume) await visit(volume);
}
