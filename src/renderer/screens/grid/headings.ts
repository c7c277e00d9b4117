import type { PageEntry, PageFacts, SortOrder } from '../../../shared/model/item.ts';
import { strings } from '../../../shared/strings/index.ts';
import { runsOf, type Section, sectionsOf } from './layout.ts';

/** By folder, by day, or none for an order of size. Both lists are in the order shown. */
export function sectionsFor(
  sort: SortOrder,
  pages: readonly Pick<PageEntry, 'name'>[],
  facts: readonly PageFacts[] | null,
): Section[] {
  if (sort === 'name' || !facts) return sectionsOf(pages);
  if (sort === 'size') return runsOf(pages.map(() => ''));
  // As UTC on both sides, so that the day is the camera's whatever the zone.
  const days = new Intl.DateTimeFormat(undefined, { dateStyle: 'full', timeZone: 'UTC' });
  return runsOf(facts.map(({ taken }) => taken?.slice(0, 10) ?? '')).map((section) => {
    const time = Date.parse(section.heading);
    return { ...section, heading: Number.isNaN(time) ? strings.grid.undated : days.format(time) };
  });
}
