/** The order of the items in a series. */
import type { ShelfItem } from '../../../shared/model/shelf.ts';

export const { compare } = new Intl.Collator(undefined, { numeric: true, sensitivity: 'base' });

/** Chapters that no volume holds yet come last. */
function byPlace({ series: a }: ShelfItem, { series: b }: ShelfItem): number {
  return (
    (a?.volume ?? Infinity) - (b?.volume ?? Infinity) ||
    (a?.number ?? Infinity) - (b?.number ?? Infinity) ||
    0
  );
}

export function bySeriesPlace(a: ShelfItem, b: ShelfItem): number {
  return byPlace(a, b) || compare(a.volume ?? a.title, b.volume ?? b.title);
}

function yearOf({ series }: ShelfItem): number {
  return series?.year ?? 0;
}

interface Run {
  items: ShelfItem[];
  last: ShelfItem;
}

/** One run may end in the year that the next begins, so it is the one whose numbers lead up to it. */
function runContinuedBy(item: ShelfItem, runs: readonly Run[]): Run | undefined {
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
function runByRun(items: readonly ShelfItem[]): ShelfItem[] {
  const runs: Run[] = [];
  const dated = items.filter(yearOf).sort((a, b) => yearOf(a) - yearOf(b) || byPlace(a, b));
  for (const item of dated) {
    const run = runContinuedBy(item, runs);
    if (run) run.items.push((run.last = item));
    else runs.push({ items: [item], last: item });
  }
  const [first = [], ...later] = runs.map((run) => run.items);
  const undated = items.filter((item) => !yearOf(item));
  return [[...first, ...undated], ...later].flatMap((run) => run.sort(bySeriesPlace));
}

/** By volume, then by number, with each run of the title kept together. */
export function inSeriesOrder(items: readonly ShelfItem[]): ShelfItem[] {
  const sorted = items.toSorted(bySeriesPlace);
  // Volumes are reissued in any order, so only one that comes twice shows a second run of them.
  const repeatsVolume = sorted.some((item, at) => {
    const next = sorted[at + 1];
    const isDated = next && yearOf(item) > 0 && yearOf(next) > 0;
    const isWhole = item.series?.number === null;
    return isDated && isWhole && byPlace(item, next) === 0 && yearOf(item) !== yearOf(next);
  });
  if (repeatsVolume) return runByRun(sorted);
  return [...Map.groupBy(sorted, ({ series }) => series?.volume).values()].flatMap(runByRun);
}
