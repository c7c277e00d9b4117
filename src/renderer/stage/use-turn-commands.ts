import { useCommands } from '../commands/use-commands.ts';
import { directionOf, useItem } from '../item/item-store.ts';

/** Maps the screen's sides onto reading order. Returns the way to turn towards a side. */
export function useTurnCommands(turn: (step: 1 | -1) => void): (side: 1 | -1) => void {
  const forward = useItem(directionOf) === 'ltr' ? 1 : -1;
  const turnTowards = (side: 1 | -1): void => turn(side === forward ? 1 : -1);
  useCommands({
    left: () => turnTowards(-1),
    right: () => turnTowards(1),
    previous: () => turn(-1),
    next: () => turn(1),
  });
  return turnTowards;
}
