/** The timeline zoomed out, to its years or its months. */
import { type ReactNode, useMemo } from 'react';
import type { PhotoDay } from '../../../../shared/contract/photos.ts';
import { isFilmName } from '../../../../shared/model/films.ts';
import { strings } from '../../../../shared/strings/index.ts';
import { type ItemState, useItemStore } from '../../../state/item.ts';
import { dayText, sectionsOfDays } from '../headings.ts';
import { HEADING_HEIGHT, type Section } from '../layout.ts';
import { type Card, Cards } from './Cards.tsx';

/** The length of the part of a day that names each. */
const PREFIX = { years: 4, months: 7 };

/** A guess at the photo that says most: one from the middle of the day on which most were taken. */
function coverOf(days: readonly Section[], { sequence, pages }: ItemState): number {
  const { start, end } = days.reduce((a, b) => (b.end - b.start > a.end - a.start ? b : a));
  const middle = (start + end) >> 1;
  for (let slot = middle; slot < end; slot++)
    if (!isFilmName(pages[sequence.pageAt(slot)]?.name)) return sequence.pageAt(slot);
  return sequence.pageAt(start);
}

export function Periods({
  level,
  days,
}: {
  level: 'years' | 'months';
  days: readonly PhotoDay[];
}): ReactNode {
  const store = useItemStore();
  const sections = useMemo(() => {
    const state = store.getState();
    const current = state.sequence.slotOf(state.position);
    const periods = Map.groupBy(sectionsOfDays(days), ({ day = '' }) =>
      day.slice(0, PREFIX[level]),
    );
    const cards = [...periods].map(([key, own]): Card => {
      const [start, end] = [own[0]?.start ?? 0, own.at(-1)?.end ?? 0];
      const open = (): void => {
        const position = state.sequence.pageAt(start);
        store.setState({ position, gridAnchor: { index: start, offset: HEADING_HEIGHT } });
        state.browse({ level: key && level === 'years' ? 'months' : 'days' });
      };
      const title = !key
        ? strings.grid.undated
        : level === 'years'
          ? key
          : dayText(`${key}-01`, { month: 'long' });
      return {
        key,
        title,
        open,
        count: end - start,
        cover: coverOf(own, state),
        isCurrent: current >= start && current < end,
      };
    });
    if (level === 'years') return [{ cards }];
    return [...Map.groupBy(cards, ({ key }) => key.slice(0, PREFIX.years))].map(
      ([heading, cards]) => ({ heading, cards }),
    );
  }, [store, days, level]);
  return <Cards key={level} kind={level} sections={sections} />;
}
