/** The order of the items in a series. */

import type { SeriesPlace, ShelfItem } from './shelf.ts';

type Member = Pick<ShelfItem, 'series' | 'volume' | 'title'>;

export const { compare } = new Intl.Collator(undefined, { numeric: true, sensitivity: 'base' });

/** Issue 0 or ½ comes before the first, though it is often published years later. */
function isPrelude({ series }: Member): boolean {
  return (series?.number ?? 1) < 1;
}

/** Other chapters that no volume holds yet come last. */
function volumeOf(item: Member): number {
  return item.series?.volume ?? (isPrelude(item) ? -Infinity : Infinity);
}

function byPlace(first: Member, second: Member): number {
  const [a, b] = [first.series, second.series];
  return (
    volumeOf(first) - volumeOf(second) || (a?.number ?? Infinity) - (b?.number ?? Infinity) || 0
  );
}

export function bySeriesPlace(a: Member, b: Member): number {
  return byPlace(a, b) || compare(a.volume ?? a.title, b.volume ?? b.title);
}

function yearOf({ series }: Member): number {
  return series?.year ?? 0;
}

interface Run<Item = Member> {
  items: Item[];
  last: Item;
}

/** One run may end in the year that the next begins, so it is the one whose numbers lead up to it. */
function runContinuedBy<Item extends Member>(
  item: Item,
  runs: readonly Run<Item>[],
): Run<Item> | undefined {
  const isOpen = (run: Run): boolean => run === runs.at(-1) || yearOf(item) - yearOf(run.last) <= 1;
  const leadsUp = ({ last }: Run): boolean =>
    (byPlace(last, item) || yearOf(item) - yearOf(last) || -1) < 0;
  return runs
    .filter((run) => isOpen(run) && leadsUp(run))
    .sort((a, b) => byPlace(a.last, b.last))
    .at(-1);
}

/**
 * A title that starts again from a low number in a later year has a new run. A year alone does not
 * show that, as most are an issue's own. Items with no year join the first run.
 */
function runByRun<Item extends Member>(items: readonly Item[]): Item[] {
  const runs: Run<Item>[] = [];
  const dated = items.filter(yearOf).sort((a, b) => yearOf(a) - yearOf(b) || byPlace(a, b));
  for (const item of dated.filter((each) => !isPrelude(each))) {
    const run = runContinuedBy(item, runs);
    if (run) run.items.push((run.last = item));
    else runs.push({ items: [item], last: item });
  }
  const lists = runs.length > 0 ? runs.map((run) => run.items) : [[]];
  for (const item of items.filter((each) => !yearOf(each) || isPrelude(each))) {
    // A prelude is of the run that was under way, or that began within a year.
    const own = lists.findLast(([opening]) => opening && yearOf(opening) <= yearOf(item) + 1);
    (own ?? lists[0])?.push(item);
  }
  return lists.flatMap((run) => run.sort(bySeriesPlace));
}

/** By volume, then by number, with each run of the title kept together. */
export function inSeriesOrder<Item extends Member>(items: readonly Item[]): Item[] {
  const sorted = items.toSorted(bySeriesPlace);
  // Volumes are reissued in any order, so only one that comes twice shows a second run of them.
  const repeatsVolume = sorted.some((item, at) => {
    const next = sorted[at + 1];
    const isDated = next && yearOf(item) > 0 && yearOf(next) > 0;
    const isWhole = item.series?.number === null;
    return isDated && isWhole && byPlace(item, next) === 0 && yearOf(item) !== yearOf(next);
  });
  if (repeatsVolume) return runByRun(sorted);
  if (sorted.every(({ series }) => (series?.volume ?? null) === null)) return runByRun(sorted);
  return [...Map.groupBy(sorted, volumeOf).values()].flatMap(runByRun);
}

/** The same for names that differ only in case and punctuation. */
export function seriesKeyOf({ name }: SeriesPlace): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, '');
}
