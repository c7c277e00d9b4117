/** What the stage, the column and the text view have in common: each is read from its head to its foot. */
import { type Ref, useEffect, useEffectEvent, useImperativeHandle } from 'react';
import { useItem } from '../state/item.ts';

/** Reading on moves by this share of the view, so that the last lines are seen again. */
export const SCREEN_STEP = 0.85;

export interface Pane {
  /** Moves a screenful on or back. Returns false if there is no more to see that way. */
  readOn: (step: 1 | -1) => boolean;
}

export interface PaneProps {
  ref?: Ref<Pane>;
  /** The user has turned or scrolled on, and the foot is in view. A jump does not count. */
  onReadToFoot?: () => void;
}

export function usePane(
  { ref, onReadToFoot }: PaneProps,
  readOn: Pane['readOn'],
  isAtFoot: boolean,
): void {
  useImperativeHandle(ref, () => ({ readOn }));
  const readPage = useItem(({ lastMove, position }) => (lastMove === 'onward' ? position : null));
  const report = useEffectEvent(() => onReadToFoot?.());
  useEffect(() => {
    if (isAtFoot && readPage !== null) report();
  }, [isAtFoot, readPage]);
}
