/** The file of `zipleaf shelf export`. docs/stored-data.md describes it. */
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import * as z from 'zod/mini';
import {
  depth,
  readingDepth,
  rotation,
  VIEW_NAMES,
  viewSchema,
} from '../../../shared/contract/user-data.ts';
import { messageOf, ZipleafError } from '../../../shared/errors.ts';
import { MAX_EXPORT_BYTES, MIB } from '../../../shared/limits.ts';
import type { Rotation } from '../../../shared/model/item.ts';
import { asDamage, decodeText } from '../../containers/decode-text.ts';
import { rethrow } from '../../containers/disk-error.ts';
import { type Mark, type PageRef, sayingOf } from '../db/marks.ts';

export const FORMAT = 'zipleaf-shelf';
export const VERSION = 1;

const count = z.int().check(z.minimum(0));
const hex = z.string().check(z.regex(/^[\da-f]{32}$/));
const page = z.object({
  pageName: z.string(),
  pageIndex: count,
  size: z.nullish(count),
  checksum: z.nullish(hex),
  hash: z.nullish(hex),
});
const word = z.object({
  text: z.string(),
  box: z.tuple([z.number(), z.number(), z.number(), z.number()]),
});
const textSchema = z.object({
  key: z.string(),
  page: z.nullable(page),
  language: z.string(),
  text: z.object({
    width: z.number(),
    height: z.number(),
    paragraphs: z.array(z.array(z.array(word))),
  }),
});
const locationSchema = z.object({
  path: z.string(),
  volume: z.nullable(z.string()),
  picture: z.nullable(z.string()),
  openedAt: z.nullable(z.int()),
});
const marksSchema = z.object({
  title: z.nullable(z.string()),
  isRemoved: z.boolean(),
  openedAt: z.nullish(count),
  finishedAt: z.nullable(count),
  progress: z.nullable(
    z.object({
      page,
      depth: readingDepth,
      view: z.extend(viewSchema, {
        shifts: z.optional(z.array(page)),
        rotations: z.optional(z.array(z.tuple([page, rotation]))),
      }),
      updatedAt: count,
    }),
  ),
  bookmarks: z.array(z.object({ page, depth, note: z.string() })),
  lockedNotes: z.optional(z.array(z.object({ page, depth, note: z.string() }))),
});
const itemSchema = z.extend(marksSchema, {
  identity: hex,
  fingerprints: z.array(hex),
  pageCount: count,
  samples: z.array(page),
  texts: z.array(textSchema),
  locations: z.array(locationSchema),
});
const picture = z.object({ hash: hex, identity: hex });
const starSchema = z.extend(picture, { isOn: z.boolean(), madeAt: count });
const albumSchema = z.object({
  key: z.string(),
  title: z.string(),
  changedAt: count,
  pictures: z.array(picture),
});

const headerSchema = z.object({ format: z.literal(FORMAT), version: z.int() });
const exportSchema = z.extend(headerSchema, {
  folders: z.array(z.string()),
  settings: z.record(z.string(), z.unknown()),
  items: z.array(itemSchema),
  stars: z.optional(z.array(starSchema)),
  albums: z.optional(z.array(albumSchema)),
});

export type ShelfExport = z.infer<typeof exportSchema>;
export type ExportedItem = z.infer<typeof itemSchema>;
export type ItemLocation = z.infer<typeof locationSchema>;
type ExportedMarks = z.infer<typeof marksSchema>;

/** In place of a position, for an item that has only a view. */
const NO_PAGE: PageRef = { pageName: '', pageIndex: 0 };

export function fromMarks(marks: readonly Mark[], isRemoved: boolean): ExportedMarks {
  const distinct = new Map(marks.map((mark) => [sayingOf(mark), mark])).values().toArray();
  const named = Map.groupBy(
    distinct.sort((a, b) => a.madeAt - b.madeAt),
    ({ name }) => name,
  );
  const latest = (name: Mark['name']): Mark | undefined => named.get(name)?.at(-1);
  const notes = (name: Mark['name']): ExportedMarks['bookmarks'] =>
    (named.get(name) ?? []).map(({ page = NO_PAGE, depth, value }) => ({
      page,
      depth,
      note: value as string,
    }));
  // Of several on one page, the first holds in an export.
  const [rotations, shifts] = [named.get('rotation')?.toReversed(), named.get('shift')];
  const [position, choices] = [
    latest('position'),
    VIEW_NAMES.flatMap((name) => latest(name) ?? []),
  ];
  const progress = [position ?? [], choices, rotations ?? [], shifts ?? []].flat();
  return {
    title: (latest('title')?.value as string | undefined) ?? null,
    isRemoved,
    openedAt: latest('opened')?.madeAt ?? null,
    finishedAt: latest('finished')?.madeAt ?? null,
    progress:
      progress.length === 0
        ? null
        : {
            page: position?.page ?? NO_PAGE,
            depth: position?.depth,
            updatedAt:
              position?.madeAt ?? progress.reduce((at, { madeAt }) => Math.max(at, madeAt), 0),
            view: {
              ...Object.fromEntries(choices.map(({ name, value }) => [name, value])),
              rotations: rotations?.map(({ page = NO_PAGE, value }) => [page, value as Rotation]),
              shifts: shifts?.flatMap(({ page, value }) => (value && page ? page : [])),
            },
          },
    bookmarks: notes('bookmark'),
    lockedNotes: named.has('locked-note') ? notes('locked-note') : undefined,
  };
}

/** A title is dated 0, so that one which was chosen here stays. */
export function toMarks(item: ExportedItem): Mark[] {
  const { page, depth, view, updatedAt = 0 } = item.progress ?? {};
  const { rotations = [], shifts = [], ...choices } = view ?? {};
  const hasPosition = page && (page.pageName || page.pageIndex || page.size);
  const times = [item.openedAt, ...item.locations.map(({ openedAt }) => openedAt)];
  // An item that had moved was exported without the time of its opening.
  const openedAt = Math.max(...times.map((at) => at ?? 0)) || (hasPosition ? updatedAt : 0);
  const marks: Mark[] = [];
  const add = (name: Mark['name'], value: unknown, at: number, spot?: Partial<Mark>): unknown =>
    // The other computer's clock may be ahead.
    marks.push({
      name,
      value,
      page: spot?.page,
      depth: spot?.depth,
      madeAt: Math.min(at, Date.now()),
    });
  if (item.title !== null) add('title', item.title, 0);
  if (openedAt) add('opened', true, openedAt);
  if (item.finishedAt !== null) add('finished', true, item.finishedAt);
  if (item.isRemoved) add('removed', true, Math.max(openedAt, updatedAt));
  if (hasPosition) add('position', true, updatedAt, { page, depth });
  for (const name of VIEW_NAMES)
    if (choices[name] !== undefined) add(name, choices[name], updatedAt);
  for (const [page, degrees] of rotations.toReversed())
    add('rotation', degrees, updatedAt, { page });
  for (const page of shifts) add('shift', true, updatedAt, { page });
  for (const spot of item.bookmarks) add('bookmark', spot.note, 0, spot);
  for (const spot of item.lockedNotes ?? []) add('locked-note', spot.note, 0, spot);
  return marks;
}

/** Any other file is told by its first bytes. It may be a pipe, whose size is not known. */
async function readBytes(path: string): Promise<Buffer> {
  const { size } = await stat(path);
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
    if (length === 0 && /^\s*[^\s{]/.test(decodeText(chunk).replaceAll('\0', '')))
      throw new ZipleafError('unsupported', { key: 'notExport' });
    if (Math.max(size, (length += chunk.length)) >= MAX_EXPORT_BYTES)
      throw new ZipleafError('too-large', { key: 'exportTooLarge', limit: MAX_EXPORT_BYTES / MIB });
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new ZipleafError('damaged', { key: 'notJson', detail: messageOf(error) });
  }
}

export async function readExport(path: string): Promise<ShelfExport> {
  const bytes = await readBytes(path).catch(rethrow);
  // Importing it anyway would store notes with letters missing.
  const json = parseJson(decodeText(bytes, asDamage));
  const version = headerSchema.safeParse(json).data?.version;
  if (version === undefined) throw new ZipleafError('unsupported', { key: 'notExport' });
  if (version > VERSION) throw new ZipleafError('unsupported', { key: 'newerExport' });
  const parsed = exportSchema.safeParse(json);
  if (parsed.success) return parsed.data;
  throw new ZipleafError('damaged', {
    key: 'invalidField',
    name: parsed.error.issues[0]?.path.join('.') ?? '',
  });
}
