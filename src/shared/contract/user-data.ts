/** The calls that store what the user makes of one item: reading position, view and bookmarks. */
import * as z from 'zod/mini';
import type { Bookmark } from '../model/item.ts';
import { index, item } from './fields.ts';

export const MAX_NOTE_LENGTH = 10_000;

export const viewSchema = z.partial(
  z.object({
    twoPages: z.boolean(),
    direction: z.enum(['ltr', 'rtl']),
    text: z.enum(['hidden', 'beside', 'instead']),
    continuous: z.boolean(),
    cropsMargins: z.boolean(),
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
  'progress.save': z.object({ item, index, view: viewSchema }),
  'progress.finish': z.object({ item }),
  'bookmarks.list': z.object({ item }),
  'bookmarks.set': z.object({ item, index, note: z.string().check(z.maxLength(MAX_NOTE_LENGTH)) }),
  'bookmarks.remove': z.object({ item, index }),
};

export interface UserDataOutputs {
  'progress.save': void;
  /** The item's last page has been on screen. */
  'progress.finish': void;
  /** In page order. */
  'bookmarks.list': Bookmark[];
  'bookmarks.set': void;
  'bookmarks.remove': void;
}
