import type { ItemView, PageEntry, PageFacts } from '../../../shared/model/item.ts';
import { strings } from '../../../shared/strings/index.ts';
import { locale } from '../../../shared/strings/numbers.ts';
import { dayOf } from '../../state/sequence.ts';
import { runsOf, type Section, sectionsOf } from './layout.ts';

function commonestTown(facts: readonly PageFacts[]): string | undefined {
  const byTown = Map.groupBy(
    facts.filter(({ town }) => town),
    ({ town }) => town,
  );
  return [...byTown].sort(([, a], [, b]) => b.length - a.length)[0]?.[0];
}

/** By folder, by day, or none for an order of size. Both lists are in the order shown. */
export function sectionsFor(
  { sort = 'name' }: ItemView,
  pages: readonly Pick<PageEntry, 'name'>[],
  facts: readonly PageFacts[] | null,
  dateStyle: 'full' | 'long' = 'full',
): Section[] {
  if (sort === 'name' || !facts)
    return sectionsOf(pages).map((section) => ({
      ...section,
      heading: section.heading.replaceAll('/', ' › '),
    }));
  if (sort === 'size') return runsOf(pages.map(() => ''));
  // As UTC on both sides, so that the day is the camera's whatever the zone.
  const days = new Intl.DateTimeFormat(locale, { dateStyle, timeZone: 'UTC' });
  return runsOf(facts.map(dayOf)).map((section) => {
    const time = Date.parse(section.heading);
    if (Number.isNaN(time)) return { ...section, heading: strings.grid.undated };
    const town = commonestTown(facts.slice(section.start, section.end));
    return { ...section, heading: strings.grid.day(days.format(time), town) };
  });
}
