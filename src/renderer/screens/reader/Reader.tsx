import './reader.css';
import { type CSSProperties, type ReactNode, useMemo, useState } from 'react';
import { BookmarkTicks, Ribbon, useBookmarkCommand } from '../../features/bookmarks/indicators.tsx';
import { HitHighlights, HitTicks } from '../../features/search/highlights.tsx';
import { ReadAloud, SpokenHighlights } from '../../features/speech/ReadAloud.tsx';
import { TextLayer } from '../../features/text/TextLayer.tsx';
import { TextOnlyView, TextView } from '../../features/text/TextView.tsx';
import { useCommands } from '../../state/commands.ts';
import { directionOf, useItem } from '../../state/item.ts';
import { Chevrons, useResting } from '../../viewer/overlay-controls.tsx';
import { Scrubber } from '../../viewer/Scrubber.tsx';
import { Stage } from '../../viewer/Stage.tsx';
import { areStrips } from '../../viewer/strip/strip-layout.ts';
import { Strip } from '../../viewer/strip/Strip.tsx';
import { ReaderBar } from './ReaderBar.tsx';
import { UpNext, useEnding } from './UpNext.tsx';
import { filterOf, useColours } from './use-colours.ts';
import { useLayoutCommands } from './use-layout-commands.ts';
import { useSpread } from './use-spread.ts';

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

function ribbon(index: number): ReactNode {
  return <Ribbon index={index} />;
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
  const { isResting, toggle } = useResting();
  const [showsLoupe, setShowsLoupe] = useState(false);
  const filter = filterOf(
    useColours()[0],
    useItem((state) => state.summary.kind),
  );

  const [first, last] = [sequence.pageAt(0), sequence.pageAt(Infinity)];
  const { offer, dismiss, onPastEnd } = useEnding(spread.includes(last));
  useLayoutCommands(control, isContinuous);
  useBookmarkCommand(spread);
  useCommands(
    {
      first: () => goTo(first),
      last: () => goTo(last),
      loupe: () => setShowsLoupe(!showsLoupe),
    },
    { loupe: showsLoupe },
  );

  const onTurn = (step: 1 | -1): void => void (turn(step) || onPastEnd(step));
  const canTurn = [!spread.includes(first), !spread.includes(last)];
  const [left, right] = direction === 'ltr' ? canTurn : canTurn.reverse();
  const common = { showsLoupe, overlay, badge: ribbon };

  return (
    <main
      className="reader theatre"
      data-resting={isResting}
      data-text={textView}
      style={{ '--page-filter': filter } as CSSProperties}
    >
      {isContinuous && <Strip {...common} onPastEnd={onPastEnd} onTap={toggle} />}
      {!isContinuous && textView !== 'instead' && (
        <Stage {...common} {...{ spread, neighbours, ahead, onTurn }} onTapMiddle={toggle} />
      )}
      {textView === 'beside' && <TextView spread={spread} />}
      {textView === 'instead' && <TextOnlyView spread={spread} onTurn={onTurn} onTap={toggle} />}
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
