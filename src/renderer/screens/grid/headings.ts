import type { ItemView, PageEntry, PageFacts } from '../../../shared/model/item.ts';
import { strings } from '../../../shared/strings/index.ts';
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

/** By folder, by day, or none for an order of size. Both lists are in the order shown. */
export function sectionsFor(
  { sort = 'name', isReversed = false }: ItemView,
  pages: readonly Pick<PageEntry, 'name'>[],
  facts: readonly PageFacts[] | null,
): Section[] {
  if (sort === 'name' || !facts) return sectionsOf(pages);
  if (sort === 'size') return runsOf(pages.map(() => ''));
  // As UTC on both sides, so that the day is the camera's whatever the zone.
  const days = new Intl.DateTimeFormat(undefined, { dateStyle: 'full', timeZone: 'UTC' });
  return runsOf(daysOf(facts, isReversed)).map((section) => {
    const time = Date.parse(section.heading);
    return { ...section, heading: Number.isNaN(time) ? strings.grid.undated : days.format(time) };
  });
}
