import { type RefObject, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { useItem } from '../../state/item.ts';
import type { PixelSize } from '../../ui/use-pixel-size.ts';
import {
  anchorAt,
  blockOf,
  lengthOf,
  offsetOf,
  type StripAnchor,
  type StripRow,
} from './strip-layout.ts';

/** The page that is being read lies this far down the view. */
const READING_LINE = 0.25;

export interface StripScroll {
  rows: StripRow[];
  /** In device pixels. */
  top: number;
  onScroll: () => void;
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
  const sequence = useItem((state) => state.sequence);
  const goTo = useItem((state) => state.goTo);
  const slot = useItem((state) => state.sequence.slotOf(state.position));
  const [anchor, setAnchor] = useState<StripAnchor & { reading: number }>({
    slot,
    fraction: 0,
    reading: slot,
  });
  if (anchor.reading !== slot) setAnchor({ slot, fraction: 0, reading: slot });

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

  const onScroll = (): void => {
    const scrollTop = scroller.current?.scrollTop ?? 0;
    if (scrollTop === knownTop.current) return;
    knownTop.current = scrollTop;
    const offset = scrollTop * density;
    // At either end the line cannot reach a short page, which is being read all the same.
    const line = offset >= furthest - density ? height : Math.min(offset, height * READING_LINE);
    const reading = anchorAt(rows, offset + line).slot;
    setAnchor({ ...anchorAt(rows, offset), reading });
    goTo(sequence.pageAt(reading));
  };

  return { rows, top, onScroll };
}
