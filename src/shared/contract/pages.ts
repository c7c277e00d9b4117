/** The calls about single pages. Their pictures travel by URL instead: see urls.ts. */
import * as z from 'zod/mini';
import type { Crop, PageDetails, PageFacts, PageShape } from '../model/item.ts';
import { index, indexes, item } from './fields.ts';
import { THUMBNAIL_SIZES } from './urls.ts';

const MAX_POSTER_LENGTH = 4e6;

export type IndexedShape = PageShape & { index: number };

export const pageInputs = {
  'pages.want': z.object({ item, shown: indexes, next: indexes }),
  'pages.details': z.object({ item, index }),
  'pages.margins': z.object({ item, index }),
  'pages.preparation': z.object({ item, index }),
  'pages.facts': z.object({ item, indexes }),
  'films.savePoster': z.object({
    ...{ item, index, size: z.literal(THUMBNAIL_SIZES) },
    /** In base 64. */
    jpeg: z.string().check(z.maxLength(MAX_POSTER_LENGTH)),
  }),
  'thumbs.want': z.object({ item, indexes }),
  'thumbs.embedded': z.object({ item, indexes }),
};

export interface PageOutputs {
  /** Says which pages are on screen and which come next. Returns their sizes. */
  'pages.want': IndexedShape[];
  'pages.details': PageDetails;
  /** Null for a blank page. */
  'pages.margins': Crop | null;
  /** How far a huge picture has been prepared for its tiles, from 0 to 1. Null if it is not under way. */
  'pages.preparation': number | null;
  'pages.facts': PageFacts[];
  /** Caches a poster that the window has decoded, as the engine cannot. */
  'films.savePoster': void;
  /** Says which thumbnails are in view, so that they come first. Returns their sizes. */
  'thumbs.want': IndexedShape[];
  /** For each page with no thumbnail yet, the preview that its camera made, as a data URL. */
  'thumbs.embedded': (string | null)[];
}

export interface PageEvents {
  'pages.measured': { item: string; shapes: IndexedShape[] };
  'index.progress': { item: string; done: number; total: number };
}
