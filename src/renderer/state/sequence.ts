/** The order in which an item's pages are shown, once sorted and filtered. */
import type { ItemView, PageEntry, PageFacts } from '../../shared/model/item.ts';
import { tokenise } from '../../shared/text/search.ts';

/** The pages that are shown, in the order that they are shown. A slot is a place in that order. */
export interface Sequence {
  length: number;
  /** The page's index. A slot past either end gives the page at that end. */
  pageAt: (slot: number) => number;
  /** -1 for a page that is left out. */
  slotOf: (index: number) => number;
  /** Picks and orders a list that has one element for each page. */
  arrange: <T>(perPage: readonly T[]) => readonly T[];
}

export function everyPage(length: number): Sequence {
  return {
    length,
    pageAt: (slot) => Math.max(0, Math.min(slot, length - 1)),
    slotOf: (index) => index,
    arrange: (perPage) => perPage,
  };
}

export function sequenceOf(indexes: readonly number[]): Sequence {
  const slots = new Map(indexes.map((index, slot) => [index, slot]));
  return {
    length: indexes.length,
    pageAt: (slot) => indexes[Math.max(0, Math.min(slot, indexes.length - 1))] ?? 0,
    slotOf: (index) => slots.get(index) ?? -1,
    arrange: <T>(perPage: readonly T[]) => indexes.map((index) => perPage[index] as T),
  };
}

export interface Arrangement extends Pick<ItemView, 'sort' | 'isReversed'> {
  filter: string;
}

type Named = Pick<PageEntry, 'name'>;

export function needsFacts({ sort = 'name', filter }: Arrangement): boolean {
  return sort !== 'name' || filter.trim() !== '';
}

/** Every typed word must be in the name, the description or the date. Part of a word will do. */
function matcher(filter: string): (page: Named | undefined, facts?: PageFacts) => boolean {
  const fold = (text: string): string => tokenise(text).join(' ');
  const terms = filter.split(/\s+/).map(fold).filter(Boolean);
  return (page, facts) => {
    if (terms.length === 0) return true;
    const text = fold([page?.name, facts?.text, facts?.taken?.slice(0, 10)].join(' '));
    return terms.every((term) => text.includes(term));
  };
}

/** Oldest or largest first. Undated pictures come last either way. Until `facts` come, by name. */
export function arranged(
  pages: readonly Named[],
  facts: readonly PageFacts[] | null,
  arrangement: Arrangement,
): Sequence {
  const { sort, isReversed, filter } = arrangement;
  if (!needsFacts(arrangement) && !isReversed) return everyPage(pages.length);
  const matches = matcher(filter);
  const indexes = [...pages.keys()].filter((index) => matches(pages[index], facts?.[index]));

  const taken = (index: number): string => facts?.[index]?.taken ?? '';
  const bytes = (index: number): number => facts?.[index]?.bytes ?? 0;
  if (sort === 'size') indexes.sort((a, b) => bytes(b) - bytes(a));
  if (sort === 'taken')
    indexes.sort((a, b) => Number(taken(a) > taken(b)) - Number(taken(a) < taken(b)));
  if (isReversed) indexes.reverse();
  if (sort === 'taken') indexes.sort((a, b) => Number(!taken(a)) - Number(!taken(b)));
  return sequenceOf(indexes);
}
