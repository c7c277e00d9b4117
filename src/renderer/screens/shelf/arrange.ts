/** What the shelf shows, and in what order. */
import type { Arrangement } from '../../../shared/contract/shelf.ts';
import {
  bySeriesPlace,
  compare,
  inSeriesOrder,
  seriesKeyOf,
} from '../../../shared/model/series-order.ts';
import type { ShelfItem } from '../../../shared/model/shelf.ts';
import { type Query, tokenise } from '../../../shared/text/search.ts';

const CONTINUED = 8;
/** A jump to the last page has not finished an item. */
const NEARLY_READ = 0.99;

/** One place on the shelf: an item, or a series of them in order. */
export interface ShelfEntry {
  key: string;
  title: string;
  isSeries: boolean;
  items: ShelfItem[];
  /** The one whose cover shows: of a series, the first that is unread. */
  front: ShelfItem;
}

export function entryOf(item: ShelfItem): ShelfEntry {
  return { key: item.id, title: item.title, isSeries: false, items: [item], front: item };
}

function seriesKey({ series, id }: ShelfItem): string {
  return series ? `series ${seriesKeyOf(series)}` : id;
}

export function itemsOfSeries(items: readonly ShelfItem[], key: string): ShelfItem[] {
  return inSeriesOrder(items.filter((item) => seriesKey(item) === key));
}

function bySeries(items: readonly ShelfItem[]): ShelfEntry[] {
  return [...Map.groupBy(items, seriesKey)].flatMap(([key, unordered]) => {
    const members = unordered.length > 1 ? inSeriesOrder(unordered) : unordered;
    const [first, second] = members;
    if (!first?.series || !second) return members.map(entryOf);
    const front = members.find(({ isFinished }) => !isFinished) ?? first;
    return { key, title: first.series.name, isSeries: true, items: members, front };
  });
}

function latest({ items }: ShelfEntry, time: 'openedAt' | 'addedAt'): number {
  return items.reduce((most, item) => Math.max(most, item[time] ?? 0), 0);
}

const ORDERS: Record<Arrangement['sort'], (a: ShelfEntry, b: ShelfEntry) => number> = {
  recent: (a, b) => latest(b, 'openedAt') - latest(a, 'openedAt'),
  added: (a, b) => latest(b, 'addedAt') - latest(a, 'addedAt'),
  title: () => 0,
  author: ({ front: a }, { front: b }) =>
    Number(!a.author) - Number(!b.author) || compare(a.author ?? '', b.author ?? ''),
};

export function arrange(
  items: readonly ShelfItem[],
  { sort, filter, groupsSeries }: Arrangement,
): ShelfEntry[] {
  const shown = items.filter(
    ({ kind, isFinished }) =>
      filter === 'all' || (filter === 'unread' ? !isFinished && kind !== 'album' : kind === filter),
  );
  return (groupsSeries ? bySeries(shown) : shown.map(entryOf)).sort(
    (a, b) => ORDERS[sort](a, b) || compare(a.title, b.title) || bySeriesPlace(a.front, b.front),
  );
}

/** Null unless it is being read. */
export function fractionRead({
  kind,
  position,
  depth,
  pageCount,
  isFinished,
}: ShelfItem): number | null {
  if (kind === 'album' || isFinished || (position === 0 && !depth)) return null;
  return Math.min((position + Math.max(0, depth ?? 1)) / pageCount, NEARLY_READ);
}

export function toContinue(items: readonly ShelfItem[]): ShelfItem[] {
  return items
    .filter((item) => fractionRead(item) !== null)
    .sort((a, b) => (b.openedAt ?? 0) - (a.openedAt ?? 0))
    .slice(0, CONTINUED);
}

export type TitleFinder = (query: Query) => ShelfItem[];

function foldedTitle({ title, author, series, volume }: ShelfItem): string {
  return ` ${tokenise([title, author, series?.name, series?.volume, series?.number, volume].join(' ')).join(' ')}`;
}

/** Finds items by title, author, series and volume. The start of a word is enough. */
export function titleFinder(items: readonly ShelfItem[]): TitleFinder {
  let folded: string[] | undefined;
  return (query) => {
    folded ??= items.map(foldedTitle);
    const starts = query.map((term) => ` ${term.join(' ')}`);
    if (starts.length === 0) return [];
    return items.filter((_, at) => starts.every((start) => folded?.[at]?.includes(start)));
  };
}
