/** The calls behind the reader's and the grid's own tools. */
import * as z from 'zod/mini';
import type { Bookmark, Crop, PageEntry, PageFacts } from '../model/item.ts';
import { index, indexes, item } from './fields.ts';

export const MAX_NOTE_LENGTH = 10_000;

export const viewingInputs = {
  'entries.brief': z.object({ item }),
  'thumbs.embedded': z.object({ item, indexes }),
  'pages.margins': z.object({ item, index }),
  'pages.facts': z.object({ item, indexes }),
  'bookmarks.list': z.object({ item }),
  'bookmarks.set': z.object({ item, index, note: z.string().check(z.maxLength(MAX_NOTE_LENGTH)) }),
  'bookmarks.remove': z.object({ item, index }),
};

export interface ViewingOutputs {
  /** As `entries.list`, but a page of which only the name is known is just that name. */
  'entries.brief': (string | PageEntry)[];
  /** For each page with no thumbnail yet, the preview that its camera made, as a data URL. */
  'thumbs.embedded': (string | null)[];
  /** Null for a blank page. */
  'pages.margins': Crop | null;
  'pages.facts': PageFacts[];
  /** In page order. */
  'bookmarks.list': Bookmark[];
  'bookmarks.set': null;
  'bookmarks.remove': null;
}
