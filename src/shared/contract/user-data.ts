/** The calls that store what the user makes of one item: reading position, view and bookmarks. */
import * as z from 'zod/mini';
import type { Bookmark } from '../model/item.ts';
import { index, item } from './fields.ts';

export const MAX_NOTE_LENGTH = 10_000;

/** As `Spot` has it. */
export const depth = z.optional(z.number().check(z.minimum(0), z.maximum(1)));
/** In continuous scroll, the view may begin above the page that is being read. */
export const readingDepth = z.optional(z.number().check(z.minimum(-1), z.maximum(1)));

/** The choices of an `ItemView` that hold for the item as a whole. */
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
  }),
);
export const VIEW_NAMES = Object.keys(viewSchema.shape) as (keyof typeof viewSchema.shape)[];
export const rotation = z.literal([0, 90, 180, 270]);

/** Only what has changed, so that it undoes nothing that another window has stored. */
const viewChangesSchema = z.extend(viewSchema, {
  rotations: z.optional(z.array(z.tuple([index, rotation]))),
  shifts: z.optional(z.array(z.tuple([index, z.boolean()]))),
  /** The choices that are to follow the item and the window again. */
  cleared: z.optional(z.array(z.enum(VIEW_NAMES))),
});
export type ViewChanges = z.infer<typeof viewChangesSchema>;

export const userDataInputs = {
  'progress.save': z.object({ item, index, depth: readingDepth }),
  'view.change': z.object({ item, changes: viewChangesSchema }),
  'progress.finish': z.object({ item }),
  'bookmarks.list': z.object({ item }),
  'bookmarks.set': z.object({
    item,
    index,
    depth,
    note: z.string().check(z.maxLength(MAX_NOTE_LENGTH)),
  }),
  'bookmarks.unlock': z.object({ item, password: z.string() }),
  'bookmarks.remove': z.object({ item, index, depth }),
};

export interface UserDataOutputs {
  'progress.save': void;
  'view.change': void;
  /** The item has been read to its end. */
  'progress.finish': void;
  /** In page order. */
  'bookmarks.list': Bookmark[];
  'bookmarks.set': void;
  'bookmarks.remove': void;
  /** Whether that password opened any notes. */
  'bookmarks.unlock': boolean;
}
