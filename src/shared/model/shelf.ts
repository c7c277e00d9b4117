/** What the shelf shows, as the engine reports it. */
import type { Cause } from '../causes.ts';
import type { Snippet } from '../text/model.ts';
import type { RecentItem } from './item.ts';

export interface SeriesPlace {
  name: string;
  volume: number | null;
  number: number | null;
  /** When the item came out, or its run of the series began. */
  year: number | null;
}

export interface ShelfItem extends RecentItem {
  /** The item's identity: the same wherever its file is. */
  id: string;
  /** The picture that was opened, if the item is only that picture's folder. */
  picture?: string;
  /** How far down the page at `position` it was left. */
  depth?: number;
  /** It has no pictures, so `pageCount` counts its films. */
  hasOnlyFilms?: boolean;
  author: string | null;
  series: SeriesPlace | null;
  isFinished: boolean;
  /** Its file was offline at the last scan. */
  isOffline: boolean;
  /** In milliseconds since 1970. */
  addedAt: number;
  openedAt: number | null;
}

export function exportFileName(): string {
  return `zipleaf-${new Date().toISOString().slice(0, 10)}.json`;
}

export interface ImportReport {
  items: number;
  /** The export's paths that hold nothing here. Their data waits until the files are opened. */
  missing: string[];
}

export interface ShelfFolder {
  path: string;
  isOffline: boolean;
  /** Why some of its files are not on the shelf. Each message names its file. */
  failures: Cause[];
}

/** How far a scan of the added folders has got. While `finding`, the total is unknown. */
export interface ScanProgress {
  stage: 'finding' | 'adding' | 'indexing';
  done: number;
  total: number;
}

export interface ItemHits {
  /** A `ShelfItem`'s. */
  id: string;
  /** How many pages match. */
  count: number;
  first: { index: number; label: string | null; snippet: Snippet }[];
}

export interface FolderListing {
  path: string;
  parent: string | null;
  folders: { name: string; path: string }[];
}
