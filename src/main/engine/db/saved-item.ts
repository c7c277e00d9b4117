/** All that the user made of one item, as plain data. An export is a list of these. */
import * as z from 'zod/mini';
import { depth, readingDepth, viewSchema } from '../../../shared/contract/user-data.ts';

const count = z.int().check(z.minimum(0));
const hex = z.string().check(z.regex(/^[\da-f]{32}$/));

/** How a page is stored. Schema 4 had only the name and the index. */
const pageRefSchema = z.object({
  /** Empty in an encrypted archive, whose file names may be secret too. */
  pageName: z.string(),
  pageIndex: count,
  size: z.nullish(count),
  /** Made from the CRC that an archive lists, which finds an unchanged page without reading it. */
  checksum: z.nullish(hex),
  /** See `contentHash`. It is added a moment after the rest. */
  hash: z.nullish(hex),
});
export type PageRef = z.infer<typeof pageRefSchema>;

export const REF_COLUMNS = 'page_name, page_index, size, checksum, hash';
export const REF_VALUES = '@pageName, @pageIndex, @size, @checksum, @hash';
export const REF_FIELDS = 'page_name AS pageName, page_index AS pageIndex, size, checksum, hash';

/** With a value for each of `REF_VALUES`. */
export function bound({ pageName, pageIndex, size, checksum, hash }: PageRef): Required<PageRef> {
  return {
    pageName,
    pageIndex,
    size: size ?? null,
    checksum: checksum ?? null,
    hash: hash ?? null,
  };
}

/** In place of a position, for an item that is to be read from its start again. */
export const START: PageRef = { pageName: '', pageIndex: 0 };

export function isStart({ pageName, pageIndex, size }: PageRef): boolean {
  return pageName === '' && pageIndex === 0 && !size;
}

const storedViewSchema = z.extend(viewSchema, {
  shifts: z.optional(z.array(pageRefSchema)),
  rotations: z.optional(z.array(z.tuple([pageRefSchema, z.literal([0, 90, 180, 270])]))),
});
export type StoredView = z.infer<typeof storedViewSchema>;

const word = z.object({
  text: z.string(),
  box: z.tuple([z.number(), z.number(), z.number(), z.number()]),
});

export const savedItemSchema = z.object({
  identity: hex,
  fingerprints: z.array(hex),
  pageCount: count,
  samples: z.array(pageRefSchema),
  title: z.nullable(z.string()),
  isRemoved: z.boolean(),
  finishedAt: z.nullable(count),
  progress: z.nullable(
    z.object({
      page: pageRefSchema,
      depth: readingDepth,
      view: storedViewSchema,
      updatedAt: count,
    }),
  ),
  bookmarks: z.array(z.object({ page: pageRefSchema, depth, note: z.string() })),
  texts: z.array(
    z.object({
      key: z.string(),
      page: z.nullable(pageRefSchema),
      language: z.string(),
      text: z.object({
        width: z.number(),
        height: z.number(),
        paragraphs: z.array(z.array(z.array(word))),
      }),
    }),
  ),
});
export type SavedItem = z.infer<typeof savedItemSchema>;
export type Progress = NonNullable<SavedItem['progress']>;
export type StoredBookmark = SavedItem['bookmarks'][number];

/** Whether two stored pages show the same picture, as far as can be told without the item. */
export function isSameContent(a: PageRef, b: PageRef): boolean {
  if (a.hash && b.hash) return a.hash === b.hash;
  if (a.checksum && b.checksum) return a.checksum === b.checksum;
  return a.pageName === b.pageName && (a.size ?? b.size) === (b.size ?? a.size);
}

/** The name tells apart two pages that show the same, such as blank ones. */
export function isSamePage(a: PageRef, b: PageRef): boolean {
  return (
    a.pageName === b.pageName &&
    (a.pageName !== '' || a.pageIndex === b.pageIndex) &&
    isSameContent(a, b)
  );
}
