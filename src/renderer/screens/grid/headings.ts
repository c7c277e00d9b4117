import type { ItemView, PageEntry, PageFacts } from '../../../shared/model/item.ts';
import { strings } from '../../../shared/strings/index.ts';
import { locale } from '../../../shared/strings/numbers.ts';
import { runsOf, type Section, sectionsOf } from './layout.ts';

/** Cameras in two zones disagree about the day around midnight. Once a day has begun, it stays. */
function daysOf(facts: readonly PageFacts[], isNewestFirst: boolean): string[] {
  let latest = '';
  const days = (isNewestFirst ? facts.toReversed() : facts).map(({ taken }) => {
    const day = taken?.slice(0, 10) ?? '';
    if (day > latest) latest = day;
    return day && latest;
  });
  return isNewestFirst ? days.reverse() : days;
}

function commonestTown(facts: readonly PageFacts[]): string | undefined {
  const byTown = Map.groupBy(
    facts.filter(({ town }) => town),
    ({ town }) => town,
  );
  return [...byTown].sort(([, a], [, b]) => b.length - a.length)[0]?.[0];
}

/** By folder, by day, or none for an order of size. Both lists are in the order shown. */
export function sectionsFor(
  { sort = 'name', isReversed = false }: ItemView,
  pages: readonly Pick<PageEntry, 'name'>[],
  facts: readonly PageFacts[] | null,
  dateStyle: 'full' | 'long' = 'full',
): Section[] {
  if (sort === 'name' || !facts) return sectionsOf(pages);
  if (sort === 'size') return runsOf(pages.map(() => ''));
  // As UTC on both sides, so that the day is the camera's whatever the zone.
  const days = new Intl.DateTimeFormat(locale, { dateStyle, timeZone: 'UTC' });
  return runsOf(daysOf(facts, isReversed)).map((section) => {
    const time = Date.parse(section.heading);
    if (Number.isNaN(time)) return { ...section, heading: strings.grid.undated };
    const town = commonestTown(facts.slice(section.start, section.end));
    return { ...section, heading: strings.grid.day(days.format(time), town) };
  });
}
