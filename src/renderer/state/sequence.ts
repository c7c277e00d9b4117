/** The order in which an item's pages are shown, once sorted and filtered. */
import type { ItemView, PageEntry, PageFacts } from '../../shared/model/item.ts';
import { instantOf } from '../../shared/model/local-times.ts';
import { strings } from '../../shared/strings/index.ts';
import { fitsDate, photoQueryParser } from '../../shared/text/photo-query.ts';
import { tokenise } from '../../shared/text/search.ts';
import { type HiddenPages, NONE_HIDDEN } from './hidden-pages.ts';

/** The pages that are shown, in the order that they are shown. A slot is a place in that order. */
export interface Sequence {
  length: number;
  /** The page's index. A slot past either end gives the page at that end. */
  pageAt: (slot: number) => number;
  /** -1 for a page that is left out. A hidden RAW file or film has the slot of its picture. */
  slotOf: (index: number) => number;
  /** Picks and orders a list that has one element for each page. */
  arrange: <T>(perPage: readonly T[]) => readonly T[];
}

function everyPage(length: number): Sequence {
  return {
    length,
    pageAt: (slot) => Math.max(0, Math.min(slot, length - 1)),
    slotOf: (index) => index,
    arrange: (perPage) => perPage,
  };
}

export function sequenceOf(indexes: readonly number[]): Sequence {
  // Several times as quick to fill as a map, which tells in a list of a hundred thousand.
  const slots = new Int32Array(indexes.reduce((last, index) => Math.max(last, index), -1) + 1).fill(
    -1,
  );
  indexes.forEach((index, slot) => (slots[index] = slot));
  return {
    length: indexes.length,
    pageAt: (slot) => indexes[Math.max(0, Math.min(slot, indexes.length - 1))] ?? 0,
    slotOf: (index) => slots[index] ?? -1,
    arrange: <T>(perPage: readonly T[]) => indexes.map((index) => perPage[index] as T),
  };
}

/** Shows a hidden page in place of the one that stands for it. */
export function withInItsSlot(sequence: Sequence, index: number): Sequence {
  const slot = sequence.slotOf(index);
  const indexes = Array.from({ length: sequence.length }, (_, at) => sequence.pageAt(at));
  return { ...sequenceOf(indexes.with(slot, index)), slotOf: sequence.slotOf };
}

export interface Arrangement extends Pick<ItemView, 'sort' | 'isReversed'> {
  filter: string;
  /** As `ItemSummary` has it. */
  filmsAfter?: readonly number[];
}

/** What has been read of the pages so far, for sorting and filtering. */
export interface Findings {
  /** From the first page on, with local times. */
  facts: readonly PageFacts[];
  /** The words on each page that has text, as the index has them. */
  words: ReadonlyMap<number, string>;
  /** `TextStatus.pages`, as it was when all the words were last fetched. */
  pagesRead: number;
}

export const NOTHING_FOUND: Findings = { facts: [], words: new Map(), pagesRead: 0 };

/** Null until every page's have come, so that an order changes only once. */
export function allFacts(
  { facts }: Findings,
  pages: readonly unknown[],
): readonly PageFacts[] | null {
  return facts.length < pages.length ? null : facts;
}

type Named = Pick<PageEntry, 'name'>;

export function areMostlyDated(facts: readonly PageFacts[] | null): boolean {
  return facts !== null && 2 * facts.filter(({ taken }) => taken).length > facts.length;
}

export function needsFacts({ sort = 'name', filter }: Arrangement): boolean {
  return sort !== 'name' || filter.trim() !== '';
}

/** Every typed word must be in the name, the description, the date or the text. Part of a word will do. */
function matcher(
  filter: string,
  pages: readonly Named[],
  { facts, words }: Findings,
): (index: number) => boolean {
  const fold = (text: string): string => tokenise(text).join(' ');
  const terms = filter.trim() ? photoQueryParser([strings.language, 'en'])(filter) : [];
  return (index) => {
    if (terms.length === 0) return true;
    const day = dayOf(facts[index]);
    const text = `${fold([pages[index]?.name, facts[index]?.text, day].join(' '))} ${words.get(index) ?? ''}`;
    return terms.every((term) => text.includes(term.words.join(' ')) || fitsDate(day, term));
  };
}

/** Films come last in an item's lists. This puts each among the pictures. */
function byName(count: number, filmsAfter: readonly number[] = []): number[] {
  const firstFilm = count - filmsAfter.length;
  const place = (index: number): number =>
    index < firstFilm ? index : (filmsAfter[index - firstFilm] ?? 0) + 0.5;
  return Array.from({ length: count }, (_, index) => index).sort((a, b) => place(a) - place(b));
}

/** Oldest or largest first. Undated pictures come last either way. Until all facts have come, by name. */
export function arranged(
  pages: readonly Named[],
  findings: Findings,
  arrangement: Arrangement,
  { shownAs, companionsOf }: HiddenPages = NONE_HIDDEN,
): Sequence {
  const { sort, isReversed, filter, filmsAfter } = arrangement;
  if (!needsFacts(arrangement) && !isReversed && shownAs.size === 0 && !filmsAfter)
    return everyPage(pages.length);
  const matches = matcher(filter, pages, findings);
  const facts = allFacts(findings, pages);
  const indexes = byName(pages.length, filmsAfter).filter(
    (index) => !shownAs.has(index) && (matches(index) || companionsOf.get(index)?.some(matches)),
  );

  const bytes = (index: number): number => facts?.[index]?.bytes ?? 0;
  if (sort === 'size') indexes.sort((a, b) => bytes(b) - bytes(a));
  if (isReversed) indexes.reverse();
  const shown = sequenceOf(
    sort === 'taken' && facts ? byDate(indexes, facts, isReversed) : indexes,
  );
  return { ...shown, slotOf: (index) => shown.slotOf(shownAs.get(index) ?? index) };
}

/** Empty for a picture with no date. */
export function dayOf(facts: PageFacts | undefined): string {
  return facts?.taken?.slice(0, 10) ?? '';
}

/** By day first: around midnight, cameras in two zones disagree, and each picture keeps its own. */
function byDate(indexes: number[], facts: readonly PageFacts[], isNewestFirst = false): number[] {
  const instants = facts.map(instantOf);
  const days = facts.map((each) => Date.parse(dayOf(each)));
  const instant = (index: number): number => instants[index] ?? NaN;
  const { dated = [], undated = [] } = Object.groupBy(indexes, (index) =>
    Number.isNaN(instant(index)) ? 'undated' : 'dated',
  );
  const sign = isNewestFirst ? -1 : 1;
  const day = (index: number): number => days[index] ?? NaN;
  return dated.sort((a, b) => sign * (day(a) - day(b) || instant(a) - instant(b))).concat(undated);
}
