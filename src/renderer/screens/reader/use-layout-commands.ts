import { strings } from '../../../shared/strings/index.ts';
import { useCommands } from '../../state/commands.ts';
import { directionOf, useItem } from '../../state/item.ts';
import { useApp } from '../../state/services.ts';
import type { SpreadControl } from './use-spread.ts';

/** The commands that change how an item is laid out. Each says briefly what it did. */
export function useLayoutCommands({ twoPages, shift }: SpreadControl, isContinuous: boolean): void {
  const { text, cropsMargins } = useItem((state) => state.view);
  const isLeftToRight = useItem(directionOf) === 'ltr';
  const changeView = useItem((state) => state.changeView);
  const showToast = useApp((state) => state.showToast);
  const { commands, reader } = strings;

  useCommands(
    {
      'text-beside': () => changeView({ text: text === 'beside' ? 'hidden' : 'beside' }),
      'text-instead': () => changeView({ text: text === 'instead' ? 'hidden' : 'instead' }),
      'two-pages': () => {
        changeView({ twoPages: !twoPages, ...(isContinuous && { continuous: false }) });
        showToast(twoPages ? reader.onePage : commands['two-pages']);
      },
      continuous: () => {
        changeView({ continuous: !isContinuous });
        showToast(isContinuous ? reader.pageByPage : commands.continuous);
      },
      'right-to-left': () => {
        changeView({ direction: isLeftToRight ? 'rtl' : 'ltr' });
        showToast(isLeftToRight ? commands['right-to-left'] : reader.leftToRight);
      },
      'shift-pairing': () => {
        if (twoPages) shift();
        showToast(twoPages ? reader.shifted : reader.nothingToShift);
      },
      crop: () => {
        changeView({ cropsMargins: !cropsMargins });
        showToast(cropsMargins ? reader.uncropped : reader.cropped);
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
