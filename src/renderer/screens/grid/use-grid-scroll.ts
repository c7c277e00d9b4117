import { type RefObject, useLayoutEffect, useRef, useState } from 'react';
import { type ItemState, useItemStore } from '../../state/item.ts';
import type { Sequence } from '../../state/sequence.ts';
import { type GridLayout, HEADING_HEIGHT, type Row } from './layout.ts';

/** Room left under a row that is scrolled into view. */
const FOOT_MARGIN = 8;

export interface GridScroll {
  top: number;
  /** Returns whether it was the user who scrolled. */
  onScroll: () => boolean;
}

export function isInView(row: Row, top: number, height: number): boolean {
  return row.top + row.height / 2 >= top && row.top + row.height / 2 <= top + height;
}

/**
 * The scroll position, derived from an anchor so that the same pictures stay in place, and stay
 * mounted, when the layout changes. It moves to bring a new current page into view, and is found
 * again after another screen.
 */
export function useGridScroll(
  scroller: RefObject<HTMLElement | null>,
  layout: GridLayout | null,
  viewHeight: number,
  position: number,
  sequence: Sequence,
): GridScroll {
  const store = useItemStore();
  const [anchor, setAnchor] = useState<ItemState['gridAnchor']>(store.getState().gridAnchor);
  useLayoutEffect(() => store.setState({ gridAnchor: anchor }), [store, anchor]);
  const [revealed, setRevealed] = useState<number | null>(null);
  // Photos that arrive above the view push its slots on.
  const [anchoredIn, setAnchoredIn] = useState(sequence);
  if (anchoredIn !== sequence) {
    const follow = (slot: number): number => sequence.slotOf(anchoredIn.pageAt(slot));
    const isGrowth = store.getState().photos !== null;
    if (isGrowth && anchor && anchor.index > 0 && follow(anchor.index) !== -1) {
      setAnchor({ ...anchor, index: follow(anchor.index) });
      if (revealed !== null) setRevealed(follow(revealed));
    }
    setAnchoredIn(sequence);
  }

  const rowOf = (index: number): Row | undefined => layout?.rows[layout.rowHolding(index)];

  // A grid at its very top stays there, so that a heading which arrives late is seen.
  const isAtTop = !anchor || (anchor.index === 0 && anchor.offset >= 0);
  const wanted = isAtTop ? 0 : (rowOf(anchor.index)?.top ?? 0) - anchor.offset;
  const top = Math.max(0, Math.min(wanted, (layout?.height ?? 0) + FOOT_MARGIN - viewHeight));

  const row = rowOf(position);
  if (row && revealed !== position && anchoredIn === sequence) {
    const highest = row.sections ? HEADING_HEIGHT : 0;
    const lowest = Math.max(highest, viewHeight - row.height - FOOT_MARGIN);
    const offset = anchor ? row.top - top : Math.min(row.top, lowest / 2);
    // A picture that was clicked at the edge of the view is not moved on the way back from it.
    const staysPut = anchor && revealed === null && offset > -row.height && offset < viewHeight;
    if (!staysPut)
      setAnchor({ index: position, offset: Math.max(highest, Math.min(offset, lowest)) });
    setRevealed(position);
  }

  /** Where the element was last known to be, which tells our own scrolling from the user's. */
  const knownTop = useRef(0);
  useLayoutEffect(() => {
    if (!scroller.current || Math.abs(top - knownTop.current) < 1) return;
    scroller.current.scrollTo({ top });
    knownTop.current = scroller.current.scrollTop;
  }, [scroller, top]);

  const onScroll = (): boolean => {
    const scrollTop = scroller.current?.scrollTop ?? 0;
    const first = layout?.rows[layout.rowAt(scrollTop)];
    if (!first || scrollTop === knownTop.current) return false;
    knownTop.current = scrollTop;
    setAnchor({ index: first.start, offset: first.top - scrollTop });
    return true;
  };

  return { top, onScroll };
}
