/** The calls of the photo library: what a list of photos holds, and the user's stars and albums. */
import * as z from 'zod/mini';
import type { Cause } from '../causes.ts';
import type { ItemView } from '../model/item.ts';
import { chosen, index, indexes, item, nothing, query } from './fields.ts';
import { LANGUAGES } from './settings.ts';
import { MAX_TITLE_LENGTH } from './shelf.ts';

const title = z.string().check(z.trim(), z.minLength(1), z.maxLength(MAX_TITLE_LENGTH));
/** The key of one of the user's albums. */
const album = z.string();

const name = z.string();

const photoViewSchema = z.union([
  z.object({ kind: z.enum(['all', 'favourites', 'hidden']) }),
  z.object({ kind: z.literal('own'), album }),
  z.object({ kind: z.enum(['album', 'person']), name }),
  z.object({ kind: z.literal('place'), country: name, town: z.optional(name) }),
]);

/** Which of the photos are shown. An `album` is an export's, and `own` one that the user made. */
export type PhotoView = z.infer<typeof photoViewSchema>;

export const GROUPINGS = ['albums', 'people', 'places'] as const;
export type Grouping = (typeof GROUPINGS)[number];

export interface PhotoGroup {
  view: PhotoView;
  title: string;
  count: number;
  /** The index of the photo that stands for it. An empty album has none. */
  cover?: number;
  /** One of the user's albums, with photos that this list lacks. `count` includes them. */
  isPartial?: boolean;
}

export interface OwnAlbum {
  key: string;
  title: string;
  count: number;
}

/** As little as the grid needs, as there may be a great many. The last is JSON. */
export type BriefPhoto = [
  name: string,
  width: number | null,
  height: number | null,
  motion: string | null,
];

export interface PhotoPictures {
  added: BriefPhoto[];
  /** The originals of edits, RAW files and the films of Live Photos, each with the photo that is shown for it. */
  companions: [index: number, shownAs: number][];
  rotations: ItemView['rotations'];
}

/** A run of photos of one day, which is empty for those with no date, and its commonest town. */
export type PhotoDay = [day: string, count: number, town: string | null];

export interface PhotoOrder {
  indexes: number[];
  /** Null unless they are in order of date. */
  days: PhotoDay[] | null;
}

/** The interface's, in which months are named. */
const language = z.enum(LANGUAGES);

export const photoInputs = {
  'photos.pictures': z.object({ item }),
  'photos.refresh': z.object({ item, from: index }),
  'photos.order': z.object({
    ...{ item, query, language, view: photoViewSchema },
    sort: z.optional(z.enum(['name', 'taken', 'size'])),
    isReversed: z.optional(z.boolean()),
  }),
  'photos.groups': z.object({ item, grouping: z.enum(GROUPINGS) }),
  'photos.find': z.object({ query, language, limit: z.int().check(z.minimum(1), z.maximum(100)) }),
  'stars.among': z.object({ item, indexes }),
  'stars.set': z.object({ item, indexes: chosen, isOn: z.boolean() }),
  'albums.list': nothing,
  'albums.create': z.object({ item, indexes: chosen, title }),
  'albums.add': z.object({ item, indexes: chosen, album }),
  'albums.remove': z.object({ item, indexes: chosen, album }),
  'albums.move': z.object({ item, indexes: chosen, album, before: z.nullable(index) }),
  'albums.rename': z.object({ album, title }),
  'albums.delete': z.object({ album }),
};

/** Each change gives a number for `shelf.undo`. */
export interface PhotoOutputs {
  'photos.pictures': PhotoPictures;
  /** The list only grows, so a photo keeps its index. This gives those from one index on, or null if nothing has changed. */
  'photos.refresh': PhotoPictures | null;
  /** Of the photos that those two have given. One of the user's albums has an order of its own. */
  'photos.order': PhotoOrder;
  'photos.groups': PhotoGroup[];
  /** For the shelf's search: the newest that match, as the first pictures of a list of their own. */
  'photos.find': { item: string; count: number; first: BriefPhoto[] } | null;
  'stars.among': number[];
  'stars.set': number;
  /** The one that was changed last comes first. */
  'albums.list': OwnAlbum[];
  'albums.create': number;
  'albums.add': number;
  'albums.remove': number;
  /** With no picture to go `before`, they go to the end. */
  'albums.move': number;
  'albums.rename': number;
  'albums.delete': number;
}

export interface PhotoEvents {
  /** Photos have come or gone, or more is known of them. */
  'photos.changed': null;
  /** One part of the export that was opened cannot be read. */
  'photos.failed': Cause;
  /** The user's stars or albums have changed. */
  'photos.marked': null;
}
