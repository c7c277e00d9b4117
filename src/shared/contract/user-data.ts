/** The calls that store what the user makes of one item: reading position, view and bookmarks. */
import * as z from 'zod/mini';
import type { Bookmark } from '../model/item.ts';
import { index, item } from './fields.ts';

export const MAX_NOTE_LENGTH = 10_000;

/** As `Spot` has it. */
export const depth = z.optional(z.number().check(z.minimum(0), z.maximum(1)));
/** In continuous scroll, the view may begin above the page that is being read. */
export const readingDepth = z.optional(z.number().check(z.minimum(-1), z.maximum(1)));

export const viewSchema = z.partial(
  z.object({
    twoPages: z.boolean(),
    direction: z.enum(['ltr', 'rtl']),
    text: z.enum(['hidden', 'beside', 'instead']),
    continuous: z.boolean(),
    cropsMargins: z.boolean(),
    zoom: z.union([z.enum(['page', 'width']), z.number().check(z.positive())]),
    sort: z.enum(['name', 'taken', 'size']),
    isReversed: z.boolean(),
    colours: z.object({
      tone: z.enum(['plain', 'sepia', 'night']),
      brightness: z.number(),
      contrast: z.number(),
    }),
    shifts: z.array(index),
    rotations: z.array(z.tuple([index, z.literal([0, 90, 180, 270])])),
  }),
);

export const userDataInputs = {
  'progress.save': z.object({ item, index, depth: readingDepth, view: viewSchema }),
  'progress.finish': z.object({ item }),
  'bookmarks.list': z.object({ item }),
  'bookmarks.set': z.object({
    item,
    index,
    depth,
    note: z.string().check(z.maxLength(MAX_NOTE_LENGTH)),
  }),
  'bookmarks.remove': z.object({ item, index, depth }),
};

export interface UserDataOutputs {
  'progress.save': void;
  /** The item has been read to its end. */
  'progress.finish': void;
  /** In page order. */
  'bookmarks.list': Bookmark[];
  'bookmarks.set': void;
  'bookmarks.remove': void;
}
