import { explain } from '../../../shared/strings/phrases.ts';
import './text.css';
import { memo, type ReactNode, useEffect, useRef, useState } from 'react';
import { flowOf } from '../../../shared/text/flow.ts';
import { enclosing, type PageText, turnedText } from '../../../shared/text/model.ts';
import { useItem, useItemStore } from '../../state/item.ts';
import { useServices } from '../../state/services.ts';
import { type PageFlow, usePageFlow } from '../../state/text.tsx';
import { useSettled } from '../../state/timing.ts';
import { usePixelSize } from '../../ui/use-pixel-size.ts';
import { type LoadFlow, selectByDragging } from './selection.ts';
import { layerFlows, selectedText, VIEW } from './shown-words.ts';
import { type PlacedWord, placeWords } from './word-layout.ts';

/** Hundreds of words take a frame or two to lay out, which pages that fly past can do without. */
const REST_MS = 150;
/** Past this, only the words in view are laid out, or each zoom of the page would take seconds. */
const MANY_WORDS = 5000;
const BLOCK_WORDS = 200;
/** In CSS pixels to a word, on average. Smaller ones cannot be read, and too many would be in view. */
const MIN_WORD_AREA = 100;

interface BlockProps {
  words: readonly PlacedWord[];
  /** The first word's position in the flow. */
  start: number;
  isLazy: boolean;
}

function Block({ words, start, isLazy }: BlockProps): ReactNode {
  const block = useRef<HTMLDivElement>(null);
  const [isInView, setInView] = useState(false);
  // Words that have left the view stay, as they may be selected.
  const [wasInView, setWasInView] = useState(false);
  if (isInView && !wasInView) setWasInView(true);
  useEffect(() => {
    if (!isLazy || !block.current) return;
    const observer = new IntersectionObserver((changes) =>
      setInView(changes.at(-1)?.isIntersecting ?? false),
    );
    observer.observe(block.current);
    return () => observer.disconnect();
  }, [isLazy]);

  const [left, top, right, bottom] = enclosing(words.map(({ box }) => box));
  return (
    <div
      ref={block}
      data-skipped={isLazy && !isInView}
      style={{ left, top, width: right - left, height: bottom - top }}
    >
      {(wasInView || !isLazy) &&
        words.map(({ text, box, transform, isInColumn }, at) => (
          <span
            key={at}
            data-word={start + at}
            data-column={isInColumn || undefined}
            dir="auto"
            style={{ left: box[0] - left, top: box[1] - top, transform }}
          >
            {text}
          </span>
        ))}
    </div>
  );
}

/** From the page turned so that its text is upright, back to the page. */
function turnedBack({ width, height, rotation = 0 }: PageText): string | undefined {
  const shift = { 0: undefined, 90: [0, height], 180: [width, height], 270: [width, 0] }[rotation];
  return shift && `translate(${shift.join('px, ')}px) rotate(${-rotation}deg)`;
}

const Words = memo(function Words({ page }: { page: PageFlow }): ReactNode {
  const { rotation } = page.text;
  const flow = rotation ? flowOf(turnedText(page.text, rotation)) : page.flow;
  const blocks = Map.groupBy(placeWords(flow), (_, at) => Math.floor(at / BLOCK_WORDS));
  return [...blocks].map(([number, words]) => (
    <Block
      key={number}
      words={words}
      start={number * BLOCK_WORDS}
      isLazy={flow.length > MANY_WORDS}
    />
  ));
});

function useLoadFlow(): LoadFlow {
  const { app, engine } = useServices();
  const store = useItemStore();
  return async (slot) => {
    const { summary, sequence } = store.getState();
    const text = await engine
      .call('text.page', { item: summary.id, index: sequence.pageAt(slot) })
      .catch((error: unknown) =>
        app.getState().notify({ tone: 'warning', message: explain(error) }),
      );
    return text ? flowOf(text) : [];
  };
}

function SelectableWords({ index, page }: { index: number; page: PageFlow }): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const size = usePixelSize(frame);
  const slot = useItem(({ sequence }) => sequence.slotOf(index));
  const loadFlow = useLoadFlow();

  // The browser would put a line break after every word, as each is placed by itself.
  useEffect(() => {
    const copy = (event: ClipboardEvent): void => {
      const view = frame.current?.closest(VIEW);
      const text = view && !event.defaultPrevented && selectedText(view);
      if (!text) return;
      event.clipboardData?.setData('text/plain', text);
      event.preventDefault();
    };
    document.addEventListener('copy', copy);
    return () => document.removeEventListener('copy', copy);
  }, []);

  // A click in the column clears the selection. The stage does that itself, in place of a turn.
  useEffect(() => {
    const column = frame.current?.closest<HTMLElement>('.strip');
    const clear = ({ pointerType, button }: PointerEvent): void => {
      if (pointerType === 'mouse' && button === 0) getSelection()?.removeAllRanges();
    };
    column?.addEventListener('pointerdown', clear);
    return () => column?.removeEventListener('pointerdown', clear);
  }, []);

  const count = page.flow.length;
  const isLegible =
    size && (count <= MANY_WORDS || size.width * size.height >= count * MIN_WORD_AREA);
  return (
    <div ref={frame} className="text-frame">
      {isLegible && (
        <div
          ref={(layer) => void (layer && layerFlows.set(layer, page.flow))}
          className="text-layer"
          data-slot={slot}
          data-rotation={page.text.rotation}
          style={{
            scale: `${size.width / page.width} ${size.height / page.height}`,
            transform: turnedBack(page.text),
          }}
          onPointerDown={({ nativeEvent, target, pointerType, button }) => {
            if (pointerType === 'mouse' && button === 0)
              selectByDragging(target as HTMLElement, nativeEvent, loadFlow);
          }}
          // The browser keeps the double click, which selects a word.
          onMouseDown={(event) => event.detail < 2 && event.button === 0 && event.preventDefault()}
        >
          <Words page={page} />
        </div>
      )}
    </div>
  );
}

/** The page's words, invisible, over their picture, for selecting, copying and screen readers. */
export function TextLayer({ index }: { index: number }): ReactNode {
  const page = usePageFlow(useSettled<number | null>(index, REST_MS, null));
  return page && <SelectableWords index={index} page={page} />;
}
