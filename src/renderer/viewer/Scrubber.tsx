import './scrubber.css';
import { type CSSProperties, type PointerEvent, type ReactNode, useState } from 'react';
import type { Spread } from '../../shared/model/spreads.ts';
import { strings } from '../../shared/strings/index.ts';
import { directionOf, useItem, useItemStore } from '../state/item.ts';
import { positionText, printedNumbers } from '../state/page-names.ts';
import { CommandButton } from '../ui/buttons.tsx';
import { Thumbnail } from './Thumbnail.tsx';

/** The width of the slider's knob in CSS pixels. Its centre stops half of that short of each end. */
const KNOB = 14;

/** Sets `--at`, by which the style sheet places things along the track. */
export function along(slot: number, count: number): CSSProperties {
  return { '--at': slot / Math.max(1, count - 1) } as CSSProperties;
}

function Preview({ slot }: { slot: number }): ReactNode {
  const sequence = useItem((state) => state.sequence);
  const index = sequence.pageAt(slot);
  const pages = useItem((state) => state.pages);
  return (
    <div className="scrubber-preview surface" style={along(slot, sequence.length)} aria-hidden>
      <Thumbnail index={index} />
      <bdi>{printedNumbers(pages, [index]) || positionText(sequence, [index])}</bdi>
    </div>
  );
}

export function Scrubber({ spread, children }: { spread: Spread; children: ReactNode }): ReactNode {
  const { goTo } = useItemStore().getState();
  const pages = useItem((state) => state.pages);
  const sequence = useItem((state) => state.sequence);
  const direction = useItem(directionOf);
  const [pointedAt, setPointedAt] = useState<number | null>(null);
  const [isDragging, setDragging] = useState(false);

  const slotAt = ({ currentTarget, clientX }: PointerEvent): number => {
    const { left, right, width } = currentTarget.getBoundingClientRect();
    const fromStart = direction === 'ltr' ? clientX - left : right - clientX;
    const fraction = Math.max(0, Math.min((fromStart - KNOB / 2) / (width - KNOB), 1));
    return Math.round(fraction * (sequence.length - 1));
  };
  const release = (): void => {
    setDragging(false);
    setPointedAt(null);
  };

  const slots = spread.map(sequence.slotOf);
  const here = slots[0] === 0 ? 0 : Math.max(...slots);
  const value = isDragging ? (pointedAt ?? here) : here;
  const [printed, position] = [printedNumbers(pages, spread), positionText(sequence, spread)];
  const whereabouts = [printed, position].filter(Boolean).join(', ');

  return (
    <footer className="scrubber surface fading">
      <div
        className="scrubber-track"
        dir={direction}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          setDragging(true);
          setPointedAt(slotAt(event));
        }}
        onPointerMove={(event) => setPointedAt(slotAt(event))}
        onPointerUp={(event) => {
          if (isDragging) goTo(sequence.pageAt(slotAt(event)));
          release();
        }}
        onPointerCancel={release}
        onPointerLeave={release}
      >
        {children}
        <input
          type="range"
          className="slider"
          style={along(value, sequence.length)}
          aria-label={strings.reader.scrubber}
          aria-valuetext={whereabouts}
          min={1}
          max={sequence.length}
          value={value + 1}
          onChange={({ target }) => goTo(sequence.pageAt(target.valueAsNumber - 1))}
        />
        {pointedAt !== null && <Preview slot={pointedAt} />}
      </div>
      <CommandButton command="go-to" label={strings.reader.goTo} className="scrubber-position">
        {printed && <strong>{printed}</strong>}
        <span>{position}</span>
      </CommandButton>
      <span className="visually-hidden" role="status">
        {whereabouts}
      </span>
    </footer>
  );
}
