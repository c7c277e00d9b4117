import './reader.css';
import { type ReactNode, useState } from 'react';
import { COMMANDS } from '../../shared/commands.ts';
import { words } from '../../shared/words/index.ts';
import { useApp } from '../app/services.ts';
import { useCommands } from '../commands/use-commands.ts';
import { directionOf, useItem, useItemStore } from '../item/item-store.ts';
import { HitMarks, HitTicks } from '../search/marks.tsx';
import { ReadAloud, SpokenMarks } from '../speech/ReadAloud.tsx';
import { Chevrons } from '../stage/Chevrons.tsx';
import type { Zoom } from '../stage/geometry.ts';
import { Stage } from '../stage/Stage.tsx';
import { useResting } from '../stage/use-resting.ts';
import { TextLayer } from '../text/TextLayer.tsx';
import { TextOnlyView, TextView } from '../text/TextView.tsx';
import { ReaderBar } from './ReaderBar.tsx';
import { Scrubber } from './Scrubber.tsx';
import { useSpread } from './use-spread.ts';

export function Reader(): ReactNode {
  const { goTo, changeView } = useItemStore().getState();
  const pages = useItem((state) => state.pages);
  const direction = useItem(directionOf);
  const textView = useItem((state) => state.view.text ?? 'hidden');
  const showFlash = useApp((state) => state.showFlash);
  const { spread, twoPages, neighbours, turn } = useSpread();
  const { isResting, toggle } = useResting();
  const [zoom, setZoom] = useState<Zoom>('page');

  useCommands({
    first: () => goTo(0),
    last: () => goTo(pages.length - 1),
    'text-beside': () => changeView({ text: textView === 'beside' ? 'hidden' : 'beside' }),
    'text-instead': () => changeView({ text: textView === 'instead' ? 'hidden' : 'instead' }),
    'two-pages': () => {
      changeView({ twoPages: !twoPages });
      showFlash(twoPages ? words.reader.onePage : COMMANDS['two-pages'].label);
    },
    'right-to-left': () => {
      changeView({ direction: direction === 'ltr' ? 'rtl' : 'ltr' });
      showFlash(direction === 'ltr' ? COMMANDS['right-to-left'].label : words.reader.leftToRight);
    },
  });

  const turnOrSay = (step: 1 | -1): void => {
    if (!turn(step)) showFlash(step === 1 ? words.reader.atEnd : words.reader.atStart);
  };
  const canTurn = [spread[0] > 0, Math.max(...spread) < pages.length - 1];
  const [left, right] = direction === 'ltr' ? canTurn : canTurn.reverse();

  return (
    <main className="reader theatre" data-resting={isResting} data-text={textView}>
      {textView !== 'instead' && (
        <Stage
          spread={spread}
          neighbours={neighbours}
          onTurn={turnOrSay}
          onTapMiddle={toggle}
          onZoom={setZoom}
          overlay={(index) => (
            <>
              <HitMarks index={index} />
              <SpokenMarks index={index} />
              <TextLayer index={index} />
            </>
          )}
        />
      )}
      {textView === 'beside' && <TextView spread={spread} />}
      {textView === 'instead' && <TextOnlyView spread={spread} onTurn={turnOrSay} onTap={toggle} />}
      <ReaderBar twoPages={twoPages} zoom={zoom} />
      <Chevrons left={left} right={right} />
      <ReadAloud spread={spread} />
      <Scrubber spread={spread}>
        <HitTicks />
      </Scrubber>
    </main>
  );
}
