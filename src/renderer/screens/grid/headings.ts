import type { PhotoDay } from '../../../shared/contract/photos.ts';
import { commonest } from '../../../shared/model/commonest.ts';
import type { PageEntry, PageFacts, SortOrder } from '../../../shared/model/item.ts';
import { strings } from '../../../shared/strings/index.ts';
import { locale } from '../../../shared/strings/numbers.ts';
import { dayOf } from '../../state/sequence.ts';
import { runsOf, type Section, sectionsOf } from './layout.ts';

/** Below these widths a heading has no room for the weekday and the count, and then for the month in full. */
const ROOM = { weekday: 520, month: 260 };

export function sectionsOfDays(days: readonly PhotoDay[]): Section[] {
  let end = 0;
  return days.map(([day, count, town]) => ({
    heading: day || strings.grid.undated,
    ...{ start: end, end: (end += count), day, town },
  }));
}

/** By folder, by day, or none for an order of size. Both lists are in the order shown. */
export function sectionsFor(
  sort: SortOrder,
  pages: readonly Pick<PageEntry, 'name'>[],
  facts: readonly PageFacts[] | null,
): Section[] {
  if (sort === 'name' || !facts)
    return sectionsOf(pages).map((section) => ({
      ...section,
      heading: section.heading.replaceAll('/', ' › '),
    }));
  if (sort === 'size') return runsOf(pages.map(() => ''));
  return sectionsOfDays(
    runsOf(facts.map(dayOf)).map(({ heading, start, end }) => [
      heading,
      end - start,
      commonest(facts.slice(start, end).flatMap(({ town }) => town || [])) ?? null,
    ]),
  );
}

/** Making a format is slow, and headings are drawn while the grid scrolls. */
const formats = new Map<string, Intl.DateTimeFormat>();

/** As UTC on both sides, so that the day is the camera's whatever the zone. */
export function dayText(day: string, options: Intl.DateTimeFormatOptions): string {
  const key = JSON.stringify([locale, options]);
  const format =
    formats.get(key) ?? new Intl.DateTimeFormat(locale, { ...options, timeZone: 'UTC' });
  formats.set(key, format);
  return format.format(Date.parse(day));
}

export const MONTH_AND_YEAR = { month: 'long', year: 'numeric' } as const;

export function hasRoomForCount(width: number): boolean {
  return width >= ROOM.weekday;
}

export function headingText({ heading, day, town }: Section, width: number): string {
  if (!day) return heading;
  const dateStyle = width >= ROOM.weekday ? 'full' : width >= ROOM.month ? 'long' : 'medium';
  return strings.grid.day(dayText(day, { dateStyle }), town ?? undefined);
}
