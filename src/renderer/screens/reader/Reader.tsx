import './reader.css';
import { type CSSProperties, type ReactNode, useMemo, useRef, useState } from 'react';
import { bookMargins } from '../../../shared/model/book-margins.ts';
import { BookmarkTicks, Ribbons } from '../../features/bookmarks/indicators.tsx';
import { useBookmarkCommand } from '../../features/bookmarks/marking.ts';
import { HitHighlights, HitTicks } from '../../features/search/highlights.tsx';
import { ReadAloud, SpokenHighlights } from '../../features/speech/ReadAloud.tsx';
import { TextLayer } from '../../features/text/TextLayer.tsx';
import { TextOnlyView, TextView } from '../../features/text/TextView.tsx';
import { useCommands } from '../../state/commands.ts';
import { directionOf, useItem } from '../../state/item.ts';
import { Chevrons, useResting } from '../../viewer/overlay-controls.tsx';
import type { Pane } from '../../viewer/pane.ts';
import { Scrubber } from '../../viewer/Scrubber.tsx';
import { Stage } from '../../viewer/Stage.tsx';
import { areStrips } from '../../viewer/strip/strip-layout.ts';
import { Strip } from '../../viewer/strip/Strip.tsx';
import { ReaderBar } from './ReaderBar.tsx';
import { UpNext, useEnding } from './UpNext.tsx';
import { filterOf, useColours } from './use-colours.ts';
import { useLayoutCommands } from './use-layout-commands.ts';
import { useSpread } from './use-spread.ts';
import { useWindow } from './use-window.ts';

/** Enough to tell a webtoon by, even behind a cover and a credits page. */
const SAMPLED_PAGES = 8;

function overlay(index: number): ReactNode {
  return (
    <>
      <HitHighlights index={index} />
      <SpokenHighlights index={index} />
      <TextLayer index={index} />
    </>
  );
}

function ribbons(index: number): ReactNode {
  return <Ribbons index={index} />;
}

/** As chosen; failing that, if the pages where it was opened are strips. */
function useIsContinuous(): boolean {
  const pages = useItem((state) => state.pages);
  const chosen = useItem(({ view }) => (view.text === 'instead' ? false : view.continuous));
  const [start] = useState(useItem((state) => Math.max(0, state.position - SAMPLED_PAGES / 4)));
  const looksLikeStrips = useMemo(
    () => areStrips(pages.slice(start, start + SAMPLED_PAGES)),
    [pages, start],
  );
  return chosen ?? looksLikeStrips;
}

export function Reader(): ReactNode {
  const goTo = useItem((state) => state.goTo);
  const sequence = useItem((state) => state.sequence);
  const direction = useItem(directionOf);
  const textView = useItem((state) => state.view.text ?? 'hidden');
  const isContinuous = useIsContinuous();
  const control = useSpread(isContinuous);
  const { spread, neighbours, ahead, turn } = control;
  const { isResting, toggle } = useResting(true);
  const [showsLoupe, setShowsLoupe] = useState(false);
  const kind = useItem((state) => state.summary.kind);
  const filter = filterOf(useColours()[0], kind);
  const { top, bottom } = bookMargins(useWindow(() => innerHeight));
  const pictures = useRef<Pane>(null);
  const text = useRef<Pane>(null);

  const [first, last] = [sequence.pageAt(0), sequence.pageAt(Infinity)];
  const { offer, dismiss, onPastEnd, onReadToFoot } = useEnding(spread.includes(last));
  const onTurn = (step: 1 | -1): void => void (turn(step) || onPastEnd(step));
  const readOn = (step: 1 | -1): void => {
    // Beside a column, the text follows the page that is being read.
    const panes = isContinuous ? [pictures] : [pictures, text];
    if (panes.map((pane) => pane.current?.readOn(step)).includes(true)) return dismiss();
    const move = step === -1 && kind !== 'album' ? 'foot' : undefined;
    if (isContinuous || !turn(step, move)) onPastEnd(step);
  };
  useLayoutCommands(control, isContinuous);
  useBookmarkCommand();
  useCommands(
    {
      first: () => goTo(first),
      last: () => goTo(last, isContinuous ? 1 : 0),
      previous: () => readOn(-1),
      next: () => readOn(1),
      loupe: () => setShowsLoupe(!showsLoupe),
    },
    { loupe: showsLoupe },
  );

  const canTurn = [!spread.includes(first), !spread.includes(last)];
  const [left, right] = direction === 'ltr' ? canTurn : canTurn.reverse();
  const common = { showsLoupe, overlay, badge: ribbons, onReadToFoot, ref: pictures };

  return (
    <main
      className="reader theatre"
      data-resting={isResting}
      data-text={textView}
      style={{ '--page-filter': filter, '--book-margins': `${top}px ${bottom}px` } as CSSProperties}
    >
      {isContinuous && <Strip {...common} onPastEnd={onPastEnd} onTap={toggle} />}
      {!isContinuous && textView !== 'instead' && (
        <Stage {...common} {...{ spread, neighbours, ahead, onTurn }} onTapMiddle={toggle} />
      )}
      {textView === 'beside' && <TextView ref={text} spread={spread} />}
      {textView === 'instead' && (
        <TextOnlyView ref={text} {...{ spread, onTurn, onReadToFoot }} onTap={toggle} />
      )}
      <ReaderBar />
      {!isContinuous && <Chevrons left={left} right={right} />}
      <ReadAloud spread={spread} />
      {offer && <UpNext next={offer.next} onClose={dismiss} />}
      <Scrubber spread={spread}>
        <HitTicks />
        <BookmarkTicks />
      </Scrubber>
    </main>
  );
}
