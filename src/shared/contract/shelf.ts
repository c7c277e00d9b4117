import * as z from 'zod/mini';
import type {
  FolderListing,
  ImportReport,
  ItemHits,
  ScanProgress,
  ShelfFolder,
  ShelfItem,
} from '../model/shelf.ts';
import { index, nothing, query } from './fields.ts';

export const MAX_TITLE_LENGTH = 500;

export const SHELF_SORTS = ['recent', 'added', 'title', 'author'] as const;
export const SHELF_FILTERS = ['all', 'unread', 'comic', 'book', 'album'] as const;

export const arrangementSchema = z.object({
  sort: z.enum(SHELF_SORTS),
  filter: z.enum(SHELF_FILTERS),
  groupsSeries: z.boolean(),
});
export type Arrangement = z.infer<typeof arrangementSchema>;
export const DEFAULT_ARRANGEMENT: Arrangement = {
  sort: 'recent',
  filter: 'all',
  groupsSeries: true,
};

/** A `ShelfItem`'s. */
const id = z.string().check(z.regex(/^\w+$/));
const ids = z.array(id);
const path = z.string().check(z.minLength(1));

export const shelfInputs = {
  'shelf.list': nothing,
  'shelf.scan': nothing,
  'shelf.arrange': z.partial(arrangementSchema),
  'shelf.setFinished': z.object({ ids, isFinished: z.boolean() }),
  'shelf.rename': z.object({ id, title: z.string().check(z.maxLength(MAX_TITLE_LENGTH)) }),
  'shelf.remove': z.object({ ids }),
  'shelf.undo': z.object({ act: z.int() }),
  'shelf.erase': z.object({ ids }),
  'shelf.export': nothing,
  'shelf.import': z.object({ path }),
  'shelf.search': z.object({
    query,
    skip: index,
    limit: z.int().check(z.minimum(1), z.maximum(100)),
  }),
  'covers.want': z.object({ covers: z.array(z.string()).check(z.maxLength(2000)) }),
  'folders.choose': nothing,
  'folders.browse': z.object({ path: z.string() }),
  'folders.add': z.object({ path }),
  'folders.forget': z.object({ path }),
};

export interface ShelfOutputs {
  /** From the index alone, so that no drive can hold it up. */
  'shelf.list': { items: ShelfItem[]; folders: ShelfFolder[]; arrangement: Arrangement };
  /** Starts bringing the shelf up to date with the disk, in the background. */
  'shelf.scan': void;
  'shelf.arrange': void;
  /** This and the next two give a number for `shelf.undo`. */
  'shelf.setFinished': number;
  /** An empty title gives the item its own back. */
  'shelf.rename': number;
  /** Until they are opened again. No file is touched, and reading positions and bookmarks are kept. */
  'shelf.remove': number;
  'shelf.undo': void;
  /** Forgets all about them, for good. No file of theirs is touched. */
  'shelf.erase': void;
  /** The text of the export's file. */
  'shelf.export': string;
  'shelf.import': ImportReport;
  /**
   * The items with a page that matches, the last indexed first. It is partial while a server is still
   * reading its items.
   */
  'shelf.search': { found: ItemHits[]; hasMore: boolean; isPartial?: boolean };
  /** Says which covers are in view. Those that are not cached are made, in this order. */
  'covers.want': void;
  /** Asks with the system's own dialog. Null where the window has none. */
  'folders.choose': string[] | null;
  /** The folders in a folder; with an empty path, in the user's home. */
  'folders.browse': FolderListing;
  'folders.add': void;
  'folders.forget': void;
}

export interface ShelfEvents {
  /** `shelf.list` or a search would now answer differently. */
  'shelf.changed': null;
  /** Null when the scan is over. */
  'shelf.progress': ScanProgress | null;
  'covers.made': { cover: string };
}
