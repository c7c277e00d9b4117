/** The calls behind the reader's and the grid's own tools. */
import * as z from 'zod/mini';
import type { Bookmark } from '../model.ts';
import { index, item } from './fields.ts';

const MAX_NOTE_LENGTH = 10_000;

export const viewingInputs = {
  'bookmarks.list': z.object({ item }),
  'bookmarks.set': z.object({ item, index, note: z.string().check(z.maxLength(MAX_NOTE_LENGTH)) }),
  'bookmarks.remove': z.object({ item, index }),
};

export interface ViewingOutputs {
  /** In page order. */
  'bookmarks.list': Bookmark[];
  'bookmarks.set': null;
  'bookmarks.remove': null;
}
