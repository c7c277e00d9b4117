/** The pages that the window leaves out unless asked: a comic's deleted ones, and a photo's RAW file or Live Photo film. */
import { isDevelopedName, isRawName, withoutExtension } from '../../shared/files/names.ts';
import { isFilmName, livePhotos, travelsAlong } from '../../shared/model/films.ts';
import type { ItemSummary, PageEntry } from '../../shared/model/item.ts';

export interface HiddenPages {
  /** Each hidden page, with the page that is shown for it. Null for a deleted one, which has none. */
  shownAs: ReadonlyMap<number, number | null>;
  /** The RAW files and the film of each picture that has any. */
  companionsOf: ReadonlyMap<number, readonly number[]>;
}

export const NONE_HIDDEN: HiddenPages = { shownAs: new Map(), companionsOf: new Map() };

function rawPairs(pages: readonly Pick<PageEntry, 'name'>[]): {
  shownAs: Map<number, number>;
  companionsOf: Map<number, number[]>;
} {
  const unpaired = Map.groupBy(
    [...pages.keys()].filter((index) => isRawName(pages[index]?.name)),
    (index) => withoutExtension(pages[index]?.name ?? ''),
  );
  const [shownAs, companionsOf] = [new Map<number, number>(), new Map<number, number[]>()];
  for (const [index, { name }] of pages.entries()) {
    if (unpaired.size === 0) break;
    const stem = withoutExtension(name);
    const raws = isDevelopedName(name) && unpaired.get(stem);
    if (!raws) continue;
    unpaired.delete(stem);
    companionsOf.set(index, raws);
    for (const raw of raws) shownAs.set(raw, index);
  }
  return { shownAs, companionsOf };
}

export function hiddenPages(
  pages: readonly Pick<PageEntry, 'name'>[],
  {
    kind,
    deletedPages = [],
    filmsAfter,
  }: Pick<ItemSummary, 'kind' | 'deletedPages' | 'filmsAfter'>,
): HiddenPages {
  if (kind !== 'album')
    return { ...NONE_HIDDEN, shownAs: new Map(deletedPages.map((index) => [index, null])) };
  const { shownAs, companionsOf } = rawPairs(pages);
  for (const [still, film] of filmsAfter
    ? livePhotos(pages, pages.length - filmsAfter.length)
    : []) {
    shownAs.set(film, still);
    companionsOf.set(still, [...(companionsOf.get(still) ?? []), film]);
  }
  return { shownAs, companionsOf };
}

/** The index of a Live Photo's film. */
export function liveFilmOf(
  index: number,
  { hidden, pages }: { hidden: HiddenPages; pages: readonly PageEntry[] },
): number | undefined {
  return hidden.companionsOf.get(index)?.find((each) => isFilmName(pages[each]?.name));
}

/** In a list of photos, the index of the picture that this one is an edit of. */
export function originalOf(
  index: number,
  { hidden, pages }: { hidden: HiddenPages; pages: readonly PageEntry[] },
): number | undefined {
  return hidden.companionsOf.get(index)?.find((each) => !travelsAlong(pages[each]?.name));
}

/** Each page, followed by the files that it stands for. */
export function withCompanions(
  indexes: readonly number[],
  { companionsOf }: HiddenPages,
): number[] {
  return indexes.flatMap((index) => [index, ...(companionsOf.get(index) ?? [])]);
}
