import { AArrowDown, AArrowUp } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import type { Spread } from '../../../shared/model/spreads.ts';
import { strings } from '../../../shared/strings/index.ts';
import { matchingWords, parseQuery } from '../../../shared/text/search.ts';
import { useCommands } from '../../state/commands.ts';
import { useItem, useItemStore } from '../../state/item.ts';
import { pageName } from '../../state/page-names.ts';
import { useSearch } from '../../state/search.tsx';
import { useApp } from '../../state/services.ts';
import { usePageFlow, useText } from '../../state/text.tsx';
import { IconButton } from '../../ui/buttons.tsx';
import { useTurnCommands } from '../../viewer/input.ts';
import { spreadKey } from '../../viewer/layout.ts';
import { type PaneProps, SCREEN_STEP, usePane } from '../../viewer/pane.ts';
import { Recognition } from './Recognition.tsx';

const TEXT_SIZES = [13, 15, 16, 18, 20, 23, 26, 30, 36, 44];
const KEY_SCROLL_PIXELS = 80;

interface Run {
  text: string;
  kind: 'hit' | 'spoken' | null;
}

function useResizeText(): (step: 1 | -1) => void {
  const size = useApp((state) => state.settings.textSize);
  const changeSettings = useApp((state) => state.changeSettings);
  return (step) => {
    const next =
      step === 1
        ? TEXT_SIZES.find((each) => each > size)
        : TEXT_SIZES.findLast((each) => each < size);
    changeSettings({ textSize: next ?? size });
  };
}

function PageSection({ index }: { index: number }): ReactNode {
  // Someone who is reading through a page must not be thrown to its hit.
  const jump = useItem(({ lastMove, arrivals }) => (lastMove === 'jump' ? arrivals : null));
  const name = useItem((state) => pageName(state, index));
  const page = usePageFlow(index);
  const spoken = useText(({ spoken }) => (spoken?.index === index ? spoken : null));
  const query = useSearch((state) => state.query);
  const section = useRef<HTMLElement>(null);

  const hits = new Set(page && query ? matchingWords(page.flow, parseQuery(query)) : []);
  const paragraphs: Run[][] = [[]];
  for (const [at, { text, after }] of page?.flow.entries() ?? []) {
    const around = spoken && at >= spoken.start && at < spoken.end ? 'spoken' : null;
    const add = (run: Run): void => {
      const last = paragraphs.at(-1)?.at(-1);
      if (last?.kind === run.kind) last.text += run.text;
      else if (run.text) paragraphs.at(-1)?.push(run);
    };
    add({ text, kind: hits.has(at) ? 'hit' : around });
    if (after === '\n\n') paragraphs.push([]);
    else add({ text: after, kind: around });
  }

  useEffect(() => {
    if (!spoken && jump === null) return;
    const mark = section.current?.querySelector(spoken ? '[data-kind=spoken]' : 'mark');
    mark?.scrollIntoView({ block: 'nearest' });
  }, [jump, spoken, query, page]);

  return (
    <section ref={section} aria-busy={page === undefined}>
      <h2>{name}</h2>
      {page !== undefined && !page?.flow.length && (
        <p className="text-blank">{strings.text.blank}</p>
      )}
      {paragraphs.slice(0, -1).map((runs, at) => (
        <p key={at} dir="auto">
          {runs.map(({ text, kind }, at) =>
            kind ? (
              <mark key={at} data-kind={kind}>
                {text}
              </mark>
            ) : (
              text
            ),
          )}
        </p>
      ))}
    </section>
  );
}

function roomToScroll({ scrollTop, scrollHeight, clientHeight }: Element, step: 1 | -1): number {
  return step === 1 ? scrollHeight - clientHeight - scrollTop : scrollTop;
}

interface TextViewProps extends PaneProps {
  spread: Spread;
  onTap?: () => void;
}

function Article(props: TextViewProps): ReactNode {
  const store = useItemStore();
  const { noteScroll } = store.getState();
  const size = useApp((state) => state.settings.textSize);
  const hasText = useText(({ status }) => Boolean(status?.origin));
  const resize = useResizeText();
  const article = useRef<HTMLElement>(null);
  const body = useRef<HTMLDivElement>(null);
  const [isAtFoot, setAtFoot] = useState(false);

  const measure = (element: Element): void =>
    setAtFoot(roomToScroll(element, 1) < 1 && !element.querySelector('[aria-busy=true]'));
  const onResize = useEffectEvent((element: Element) => {
    // The text comes after the turn.
    if (store.getState().lastMove === 'foot') element.scrollTop = element.scrollHeight;
    measure(element);
  });
  useEffect(() => {
    const element = article.current;
    const observer = new ResizeObserver(() => element && onResize(element));
    if (body.current) observer.observe(body.current);
    return () => observer.disconnect();
  }, []);

  const readOn = (step: 1 | -1): boolean => {
    const element = article.current;
    if (!element || roomToScroll(element, step) < 1) return false;
    element.scrollBy({ top: step * SCREEN_STEP * element.clientHeight });
    noteScroll(step);
    return true;
  };
  usePane(props, readOn, isAtFoot);

  return (
    <article
      ref={article}
      aria-label={strings.text.name}
      tabIndex={0}
      onScroll={({ currentTarget }) => measure(currentTarget)}
      // The text also scrolls by itself, to a hit. These are the user's ways: wheel, finger and scrollbar.
      onWheel={({ deltaY }) => noteScroll(deltaY)}
      onTouchMove={() => noteScroll(1)}
      onPointerDown={({ nativeEvent, target, currentTarget }) =>
        target === currentTarget &&
        nativeEvent.offsetX >= currentTarget.clientWidth &&
        noteScroll(1)
      }
    >
      <div className="text-sizes">
        <IconButton icon={AArrowDown} label={strings.text.smaller} onClick={() => resize(-1)} />
        <IconButton icon={AArrowUp} label={strings.text.larger} onClick={() => resize(1)} />
      </div>
      <Recognition />
      <div ref={body} className="text-body" style={{ fontSize: size }}>
        {hasText && props.spread.map((index) => <PageSection key={index} index={index} />)}
      </div>
    </article>
  );
}

/** The spread's text, reflowed. */
export function TextView(props: TextViewProps): ReactNode {
  return (
    <div
      className="text-view"
      onPointerUp={({ pointerType }) => pointerType !== 'mouse' && props.onTap?.()}
    >
      <Article key={spreadKey(props.spread)} {...props} />
    </div>
  );
}

interface TextOnlyProps extends TextViewProps {
  onTurn: (step: 1 | -1) => void;
}

/** With no picture on screen, the keys that would move it act on the text. */
export function TextOnlyView({ onTurn, ...props }: TextOnlyProps): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const resize = useResizeText();
  const noteScroll = useItem((state) => state.noteScroll);
  const scroll = (top: number): void => {
    frame.current?.querySelector('article')?.scrollBy({ top });
    noteScroll(top);
  };
  useTurnCommands(onTurn);
  useCommands({
    'zoom-in': () => resize(1),
    'zoom-out': () => resize(-1),
    up: () => scroll(-KEY_SCROLL_PIXELS),
    down: () => scroll(KEY_SCROLL_PIXELS),
  });
  return (
    <div ref={frame}>
      <TextView {...props} />
    </div>
  );
}
