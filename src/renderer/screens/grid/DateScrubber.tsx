import { type KeyboardEvent, type PointerEvent, type ReactNode, useMemo, useState } from 'react';
import { lowerBound } from '../../../shared/model/binary-search.ts';
import { strings } from '../../../shared/strings/index.ts';
import { dayText, MONTH_AND_YEAR } from './headings.ts';
import { type GridLayout, HEADING_HEIGHT, type Row } from './layout.ts';

/** Room for the first and the last label. */
const INSET = 12;
const LABEL_HEIGHT = 20;

interface DateScrubberProps {
  /** Null until the grid has been measured, for which the scrubber must take its room. */
  layout: GridLayout | null;
  top: number;
  height: number;
  isScrolling: boolean;
  onScrollTo: (top: number) => void;
}

interface Stop {
  /** Where the month's first row begins, with its heading. */
  top: number;
  day: string;
}

function monthsOf(rows: readonly Row[]): Stop[] {
  const stops: Stop[] = [];
  for (const { top, sections = [] } of rows)
    for (const { day = '' } of sections)
      if (day.slice(0, 7) !== stops.at(-1)?.day.slice(0, 7))
        stops.push({ top: top - HEADING_HEIGHT, day });
  return stops;
}

/** The years, or the months of a shorter time, as many as there is room for. */
function labelsOf(
  months: readonly Stop[],
  yOf: (top: number) => number,
): { y: number; text: string }[] {
  const dated = months.filter(({ day }) => day);
  const years = dated.filter(({ day }, at) => day.slice(0, 4) !== dated[at - 1]?.day.slice(0, 4));
  const labels: { y: number; text: string }[] = [];
  for (const stop of years.length > 2 ? years : dated) {
    const y = yOf(stop.top);
    const isYear = years.length > 1 && years.includes(stop);
    if (y - (labels.at(-1)?.y ?? -Infinity) >= LABEL_HEIGHT)
      labels.push({
        y,
        text: isYear ? stop.day.slice(0, 4) : dayText(stop.day, { month: 'short' }),
      });
  }
  return labels;
}

function monthText(stop: Stop | undefined): string {
  return stop?.day ? dayText(stop.day, MONTH_AND_YEAR) : strings.grid.undated;
}

/** Stands in for the scrollbar of a long grid in order of date. */
export function DateScrubber({
  layout,
  top,
  height,
  isScrolling,
  onScrollTo,
}: DateScrubberProps): ReactNode {
  const [pointedAt, setPointedAt] = useState<number | null>(null);
  const months = useMemo(() => monthsOf(layout?.rows ?? []), [layout]);
  const length = layout?.height ?? 1;
  const scale = (height - 2 * INSET) / length;
  const labels = useMemo(() => labelsOf(months, (at) => INSET + at * scale), [months, scale]);
  const monthAt = (at: number): number =>
    Math.max(0, lowerBound(months, (stop) => stop.top > at + 1) - 1);

  const point = (event: PointerEvent<HTMLElement>): void => {
    const y = event.clientY - event.currentTarget.getBoundingClientRect().top;
    const at = Math.max(0, Math.min((y - INSET) / scale, length));
    if (event.type === 'pointerdown') event.currentTarget.setPointerCapture(event.pointerId);
    setPointedAt(at);
    if (event.buttons === 1) onScrollTo(at);
  };
  const step = (event: KeyboardEvent): void => {
    const by = {
      ArrowDown: 1,
      ArrowUp: -1,
      PageDown: 12,
      PageUp: -12,
      End: Infinity,
      Home: -Infinity,
    }[event.key];
    if (!by) return;
    event.preventDefault();
    onScrollTo(months[Math.max(0, Math.min(monthAt(top) + by, months.length - 1))]?.top ?? 0);
  };

  const shownAt = pointedAt ?? top;
  return (
    <div
      className="date-scrubber"
      role="slider"
      tabIndex={0}
      aria-label={strings.photos.scrubber}
      aria-orientation="vertical"
      aria-valuemin={0}
      aria-valuemax={months.length - 1}
      aria-valuenow={monthAt(top)}
      aria-valuetext={monthText(months[monthAt(top)])}
      data-own-arrows
      data-active={isScrolling || pointedAt !== null}
      onMouseDown={(event) => event.preventDefault()}
      onPointerDown={point}
      onPointerMove={point}
      onPointerLeave={() => setPointedAt(null)}
      onKeyDown={step}
    >
      {labels.map(({ y, text }) => (
        <small key={y} style={{ top: y }}>
          {text}
        </small>
      ))}
      <i style={{ top: INSET + top * scale }} />
      <span className="surface" style={{ top: INSET + shownAt * scale }}>
        {monthText(months[monthAt(shownAt)])}
      </span>
    </div>
  );
}
