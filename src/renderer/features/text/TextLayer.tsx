import './text.css';
import { memo, type ReactNode, useEffect, useRef, useState } from 'react';
import { flowOf, type FlowWord } from '../../../shared/text/flow.ts';
import { type Box, enclosing, type PageText, turnedText } from '../../../shared/text/model.ts';
import { type PageFlow, usePageFlow } from '../../state/text.tsx';
import { useSettled } from '../../state/timing.ts';
import { usePixelSize } from '../../ui/use-pixel-size.ts';
import { selectByDragging, selectedText } from './selection.ts';

/** Hundreds of words take a frame or two to lay out, which pages that fly past can do without. */
const REST_MS = 150;
/** Words are set at this size and stretched onto their boxes; `.text-layer` has the same font. */
const FONT = '20px sans-serif';
const LINE_HEIGHT = 23;
/** Past this, only the words in view are laid out, or each zoom of the page would take seconds. */
const MANY_WORDS = 5000;
const BLOCK_WORDS = 200;
/** In CSS pixels to a word, on average. Smaller ones cannot be read, and too many would be in view. */
const MIN_WORD_AREA = 100;

interface PlacedWord {
  text: string;
  box: Box;
  scale: string;
}

/** Each word takes its line's height and reaches to the next, so that a selection is one band. */
function placeWords(flow: readonly FlowWord[]): PlacedWord[] {
  const ruler = new OffscreenCanvas(1, 1).getContext('2d');
  if (ruler) ruler.font = FONT;
  return [...Map.groupBy(flow, ({ line }) => line).values()].flatMap((line) => {
    const [, lineTop, , lineBottom] = enclosing(line.map(({ box }) => box));
    return line.map(({ text, after, box }, at): PlacedWord => {
      const [nextLeft = box[2], , nextRight = box[0]] = line[at + 1]?.box ?? [];
      const [left, right] = [Math.min(box[0], nextRight), Math.max(box[2], nextLeft)];
      // A line that runs down the page, or at a slant, is no guide to its words' height.
      const isLevel = lineBottom - lineTop < 3 * (box[3] - box[1]) || text.length < 3;
      const [top, bottom] = isLevel ? [lineTop, lineBottom] : [box[1], box[3]];
      const natural = ruler?.measureText(text + (after && ' ')).width || 1;
      const scale = `${(right - left) / natural} ${(bottom - top) / LINE_HEIGHT}`;
      return { text: text + after, box: [left, top, right, bottom], scale };
    });
  });
}

function Block({ words, isLazy }: { words: readonly PlacedWord[]; isLazy: boolean }): ReactNode {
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
        words.map(({ text, box, scale }, at) => (
          <span
            key={at}
            data-word
            dir="auto"
            style={{ left: box[0] - left, top: box[1] - top, scale }}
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
    <Block key={number} words={words} isLazy={flow.length > MANY_WORDS} />
  ));
});

function SelectableWords({ page }: { page: PageFlow }): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const size = usePixelSize(frame);

  // The browser would put a line break after every word, as each is placed by itself.
  useEffect(() => {
    const copy = (event: ClipboardEvent): void => {
      const spread = frame.current?.closest('.spread');
      const text = spread && selectedText(spread);
      if (!text) return;
      event.clipboardData?.setData('text/plain', text);
      event.preventDefault();
    };
    document.addEventListener('copy', copy);
    return () => document.removeEventListener('copy', copy);
  }, []);

  const count = page.flow.length;
  const isLegible =
    size && (count <= MANY_WORDS || size.width * size.height >= count * MIN_WORD_AREA);
  return (
    <div ref={frame} className="text-frame">
      {isLegible && (
        <div
          className="text-layer"
          data-rotation={page.text.rotation}
          style={{
            scale: `${size.width / page.width} ${size.height / page.height}`,
            transform: turnedBack(page.text),
          }}
          onPointerDown={({ nativeEvent, target, pointerType, button }) => {
            if (pointerType === 'mouse' && button === 0)
              selectByDragging(target as Element, nativeEvent);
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
  return page && <SelectableWords page={page} />;
}
