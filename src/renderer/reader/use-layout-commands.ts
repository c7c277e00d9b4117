import { words } from '../../shared/words/index.ts';
import { useApp } from '../app/services.ts';
import { useCommands } from '../commands/use-commands.ts';
import { directionOf, useItem } from '../item/item-store.ts';
import type { SpreadControl } from './use-spread.ts';

/** The commands that change how an item is laid out. Each says briefly what it did. */
export function useLayoutCommands({ twoPages, shift }: SpreadControl, isContinuous: boolean): void {
  const { text, cropsMargins } = useItem((state) => state.view);
  const isLeftToRight = useItem(directionOf) === 'ltr';
  const changeView = useItem((state) => state.changeView);
  const showFlash = useApp((state) => state.showFlash);
  const { commands, reader } = words;

  useCommands(
    {
      'text-beside': () => changeView({ text: text === 'beside' ? 'hidden' : 'beside' }),
      'text-instead': () => changeView({ text: text === 'instead' ? 'hidden' : 'instead' }),
      'two-pages': () => {
        changeView({ twoPages: !twoPages, ...(isContinuous && { continuous: false }) });
        showFlash(twoPages ? reader.onePage : commands['two-pages']);
      },
      continuous: () => {
        changeView({ continuous: !isContinuous });
        showFlash(isContinuous ? reader.pageByPage : commands.continuous);
      },
      'right-to-left': () => {
        changeView({ direction: isLeftToRight ? 'rtl' : 'ltr' });
        showFlash(isLeftToRight ? commands['right-to-left'] : reader.leftToRight);
      },
      'shift-pairing': () => {
        if (twoPages) shift();
        showFlash(twoPages ? reader.shifted : reader.nothingToShift);
      },
      crop: () => {
        changeView({ cropsMargins: !cropsMargins });
        showFlash(cropsMargins ? reader.uncropped : reader.cropped);
      },
    },
    {
      'text-beside': text === 'beside',
      'text-instead': text === 'instead',
      'two-pages': twoPages,
      continuous: isContinuous,
      'right-to-left': !isLeftToRight,
      crop: cropsMargins,
    },
  );
}
