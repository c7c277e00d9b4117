/** Facebook and Instagram strip their pictures, and list them by path in the JSON of albums and posts. */
import { isUtf8 } from 'node:buffer';
import * as z from 'zod/mini';
import type { Position, Supplement } from '../../../shared/model/item.ts';
import { positionOf } from '../../../shared/model/place.ts';
import { trimPadding } from '../../imaging/metadata/charsets.ts';
import { fromUnixTime, parseDateTime, type Taken } from '../../imaging/metadata/dates.ts';
import { filled, lenient, listOf, number, parseJson, seconds, text } from './json.ts';
import { type AlbumReader, byMembers, inTables, type Row, type SidecarReader } from './sidecar.ts';

/** A post holds attachments, which hold data, which holds a picture. */
const MAX_DEPTH = 12;

/** Each byte of UTF-8 is escaped as a character of its own, unless someone has mended the file. */
function mended(garbled: string): string {
  const bytes = Buffer.from(garbled, 'latin1');
  return /^[^\u0100-\uffff]*$/.test(garbled) && isUtf8(bytes) ? String(bytes) : garbled;
}

/** Facebook writes a mention as `@[ID:KIND:Name]`. */
const words = lenient(
  z.pipe(
    z.string(),
    z.transform((raw) => trimPadding(mended(raw)).replace(/@\[\d+:\d+:([^[\]]*)\]/g, '$1')),
  ),
);
const camera = z.object({
  ...{ taken_timestamp: seconds, date_time_original: text, latitude: number, longitude: number },
});
/** Older exports have the camera's fields here, and newer ones in a list. */
const metadata = lenient(z.extend(camera, { exif_data: listOf(camera) }));
const tags = listOf(
  z.union([
    z.object({ name: words }),
    z.pipe(
      words,
      z.transform((name) => ({ name })),
    ),
  ]),
);
const schema = z.object({
  ...{ uri: words, title: words, description: words, creation_timestamp: seconds, tags },
  media_metadata: lenient(z.object({ photo_metadata: metadata, video_metadata: metadata })),
});
const place = lenient(z.object({ coordinate: lenient(camera) }));
const postSchema = z.object({
  ...{ title: words, tags, data: listOf(z.object({ post: words })) },
  attachments: listOf(z.object({ data: listOf(z.object({ place })) })),
});

type Media = z.infer<typeof schema>;

/** What a post says of all its pictures. */
interface Post extends Pick<Supplement, 'people' | 'position'> {
  title?: string;
  words?: string;
}

function positionIn(
  records: readonly (z.infer<typeof camera> | undefined)[],
): Position | undefined {
  return records.map((each) => positionOf(each?.latitude, each?.longitude)).find(Boolean);
}

function namesIn({ tags: tagged = [] }: Pick<Media, 'tags'>): string[] {
  return tagged.flatMap(({ name }) => name || []);
}

function postOf(value: object): Post {
  const post = postSchema.parse(value);
  const attached = post.attachments?.flatMap(({ data = [] }) => data) ?? [];
  return {
    title: post.title,
    words: post.data?.find((each) => each.post)?.post,
    people: namesIn(post),
    position: positionIn(attached.map((each) => each.place?.coordinate)),
  };
}

/** The last two parts of a path are the same whichever folder of the export is opened. */
function keyOf(path: string): string {
  return path.split('/').slice(-2).join('/').normalize().toLowerCase();
}

/** Instagram also writes `20190630T233000.000Z`. */
function cameraTime({ taken_timestamp, date_time_original = '' }: z.infer<typeof camera>): Taken {
  const written = date_time_original.replace(
    /^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)/,
    '$1-$2-$3T$4:$5:',
  );
  return taken_timestamp > 0 ? fromUnixTime(taken_timestamp) : parseDateTime(written);
}

function rowOf(
  media: Media,
  post: Post,
  caption: string | undefined,
): { row: Row; isExact: boolean } {
  const { photo_metadata, video_metadata } = media.media_metadata ?? {};
  const recorded = photo_metadata ?? video_metadata;
  const facts = recorded ? [...(recorded.exif_data ?? []), recorded] : [];
  const time = facts.map(cameraTime).find(({ taken }) => taken);
  const supplement = {
    // The time of the upload is all that most have.
    ...(time ?? fromUnixTime(media.creation_timestamp)),
    iptc: filled({ caption: [caption] }),
    people: media.tags?.length ? namesIn(media) : post.people,
    position: positionIn(facts) ?? post.position,
  };
  return { row: [keyOf(media.uri ?? ''), supplement], isExact: time !== undefined };
}

/** The lists have been renamed and nested differently over the years, so any record with a `uri` counts. */
function* mediaIn(value: unknown, depth = 0, post: Post = {}): Generator<[Media, Post]> {
  if (typeof value !== 'object' || value === null || depth > MAX_DEPTH) return;
  if ('uri' in value) {
    yield [schema.parse(value), post];
    return;
  }
  const isPost = 'attachments' in value || ('media' in value && Array.isArray(value.media));
  const around = isPost ? postOf(value) : post;
  for (const child of Object.values(value)) yield* mediaIn(child, depth + 1, around);
}

function readerOf(
  files: RegExp,
  captionOf: (media: Media, post: Post) => string | undefined,
): SidecarReader {
  const rowsIn = (json: string): Row[] =>
    [...mediaIn(parseJson(json))]
      .map(([media, post]) => rowOf(media, post, captionOf(media, post)))
      .sort((a, b) => +b.isExact - +a.isExact)
      .map(({ row }) => row);
  return {
    accepts: (name) => files.test(name),
    finder: inTables({ rowsIn, find: (picture, rows) => rows(keyOf(picture)) }),
  };
}

/** A picture's `title` is its album's name. */
export const facebook = readerOf(
  /(?:^|\/)(?:(?:posts|photos_and_videos)\/album\/[^/]+|album\/\d+|your_(?:uncategorized_photos|videos|posts)\w*|stories\/archived_stories)\.json$/i,
  ({ description }, post) => description || post.words,
);

const albumSchema = z.object({ name: words, photos: listOf(z.object({ uri: words })) });

export const facebookAlbums: AlbumReader = {
  accepts: (name) => /(?:^|\/)album\/[^/]+\.json$/i.test(name) && facebook.accepts(name),
  read: byMembers(
    (json) => {
      const { name = '', photos = [] } = albumSchema.parse(parseJson(json));
      return [[name, photos.map(({ uri = '' }) => keyOf(uri))]];
    },
    (picture) => [keyOf(picture)],
  ),
};

/** A post of several pictures has one caption for them all. */
export const instagram = readerOf(
  /(?:^|\/)(?:media|content)\/(?:posts(?:_\d+)?|stories|reels|archived_posts|profile_photos|igtv_videos)\.json$/i,
  ({ title }, post) => title || post.title,
);
