/** The calls that open an item, and list its pages and its other files. */
import * as z from 'zod/mini';
import type { OtherFile } from '../files/other-files.ts';
import type { ItemSummary, PageEntry } from '../model/item.ts';
import { delay, index, item, nothing, paths } from './fields.ts';

const optionalText = z.optional(z.string());
const side = z.int().check(z.minimum(1), z.maximum(16_384));
const howToOpen = { volume: optionalText, password: optionalText, encoding: optionalText };

/** A request from outside the window to show something: arguments, `open-file`, a menu. */
export const launchSchema = z.object({
  paths,
  ...howToOpen,
  /** The index of the page to start at. */
  page: z.optional(index),
  slideshow: z.optional(z.boolean()),
  random: z.optional(z.boolean()),
  delay: z.optional(delay),
  fullscreen: z.optional(z.boolean()),
});
export type Launch = z.infer<typeof launchSchema>;

export const itemInputs = {
  'launch.take': nothing,
  'items.open': z.object({
    /** With none, it opens Photos. */
    paths,
    ...howToOpen,
    joins: z.optional(z.boolean()),
    /** Opened in place of its folder, unless it is gone. */
    picture: z.optional(z.string()),
  }),
  'items.preview': z.object({ width: side, height: side }),
  'items.cancel': nothing,
  'items.close': z.object({ item }),
  'items.neighbour': z.object({ path: z.string(), step: z.literal([1, -1]) }),
  'entries.list': z.object({ item }),
  'others.list': z.object({ item }),
  'others.open': z.object({ item, index }),
  'films.open': z.object({ item, index }),
  'others.canOpenPath': z.object({ path: z.string() }),
  'others.openPath': z.object({ path: z.string() }),
};

export interface ItemOutputs {
  /** What the window has been asked to show since it last asked. */
  'launch.take': Launch | null;
  /** Takes one path, or several pictures. Any part of an export opens all of it, and `joins` any items together. */
  'items.open': ItemSummary;
  /** A first page to show while a slow archive is listed, as a data URL. It has no item to address. */
  'items.preview': string | null;
  /** Gives up on the items that are being opened. */
  'items.cancel': void;
  /** Stops background work on an item that has left the screen. */
  'items.close': void;
  /** The path of the item before or after this one in its folder. */
  'items.neighbour': string | null;
  /** A page of which only the name is known is sent as just that name, to keep long lists small. */
  'entries.list': (string | PageEntry)[];
  'others.list': OtherFile[];
  /** Opens a copy of a video, a sound or a document in its own program. */
  'others.open': void;
  'films.open': void;
  /** Whether a file that Zipleaf does not show, such as an EPUB of text, may be opened that way. */
  'others.canOpenPath': boolean;
  'others.openPath': void;
}

export interface ItemEvents {
  'launch.waiting': null;
  /** More is known than at opening: a solid archive's ComicInfo.xml, or a warning from a page. */
  'items.described': ItemSummary;
}
