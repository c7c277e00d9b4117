import { type RefObject, useEffect, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { useItem, useItemStore } from '../../state/item.ts';
import type { Sequence } from '../../state/sequence.ts';
import type { PixelSize } from '../../ui/use-pixel-size.ts';
import {
  anchorAt,
  blockOf,
  depthIn,
  lengthOf,
  offsetOf,
  type StripAnchor,
  type StripRow,
} from './strip-layout.ts';

/** The page that is being read lies this far down the view. */
const READING_LINE = 0.25;

export interface StripScroll {
  rows: StripRow[];
  /** In device pixels, as is `shift`'s distance. */
  top: number;
  isAtFoot: boolean;
  onScroll: () => void;
  /** Moves the view, but stays at the same page. */
  shift: (distance: number) => void;
}

/**
 * The scroll position, derived from an anchor so that the same spot stays in view when sizes arrive
 * or the width changes. Scrolling moves the item's position, and a jump of that moves the anchor.
 */
export function useStripScroll(
  scroller: RefObject<HTMLElement | null>,
  size: PixelSize | null,
  layOut: (block: number) => StripRow[],
): StripScroll {
  const store = useItemStore();
  const sequence = useItem((state) => state.sequence);
  const arrivals = useItem((state) => state.arrivals);
  const arrival = (): StripAnchor & { arrivals: number; sequence: Sequence } => {
    const { position, depth } = store.getState();
    return { slot: sequence.slotOf(position), fraction: depth, arrivals, sequence };
  };
  const [anchor, setAnchor] = useState(arrival);
  if (anchor.arrivals !== arrivals || anchor.sequence !== sequence) setAnchor(arrival());

  const block = blockOf(anchor.slot);
  const rows = useMemo(() => layOut(block), [layOut, block]);
  const density = size?.density ?? 1;
  const height = (size?.height ?? 0) * density;
  const furthest = Math.max(0, lengthOf(rows) - height);
  const top = Math.min(offsetOf(rows, anchor), furthest);

  /** Where the element was last known to be, which tells our own scrolling from the user's. */
  const knownTop = useRef(0);
  useLayoutEffect(() => {
    if (!scroller.current || Math.abs(top / density - knownTop.current) < 1) return;
    scroller.current.scrollTo({ top: top / density });
    knownTop.current = scroller.current.scrollTop;
  }, [scroller, top, density]);

  // A jump to the very end stops a screenful short of the depth that it asked for.
  const depthAtEnd =
    anchor.fraction === 1 && rows.length > 0 ? depthIn(rows, anchor.slot, top) : null;
  useEffect(() => {
    const { position, track } = store.getState();
    if (depthAtEnd !== null) track(position, depthAtEnd);
  }, [store, depthAtEnd, arrivals]);

  const moveTo = (offset: number, reading: number, move?: 'onward' | 'back'): void => {
    setAnchor({ ...anchor, ...anchorAt(rows, offset) });
    store.getState().track(sequence.pageAt(reading), depthIn(rows, reading, offset), move);
  };

  const onScroll = (): void => {
    const scrollTop = scroller.current?.scrollTop ?? 0;
    if (scrollTop === knownTop.current) return;
    const move = scrollTop > knownTop.current ? 'onward' : 'back';
    knownTop.current = scrollTop;
    const offset = scrollTop * density;
    // At either end the line cannot reach a short page, which is being read all the same.
    const line = offset >= furthest - density ? height : Math.min(offset, height * READING_LINE);
    moveTo(offset, anchorAt(rows, offset + line).slot, move);
  };

  const shift = (distance: number): void => {
    const offset = Math.max(0, Math.min(top + distance, furthest));
    if (offset !== top) moveTo(offset, sequence.slotOf(store.getState().position));
  };

  return { rows, top, isAtFoot: rows.length > 0 && top >= furthest - density, onScroll, shift };
}
