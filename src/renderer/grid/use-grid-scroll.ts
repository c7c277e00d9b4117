import { type RefObject, useEffectEvent, useLayoutEffect, useRef, useState } from 'react';
import { type GridLayout, HEADING_HEIGHT, type Row } from './layout.ts';

export interface GridScroll {
  top: number;
  onScroll: () => void;
}

export function isInView(row: Row, top: number, height: number): boolean {
  return row.top + row.height / 2 >= top && row.top + row.height / 2 <= top + height;
}

/** Keeps the same pictures in place when the layout changes, and the current page in view. */
export function useGridScroll(
  scroller: RefObject<HTMLElement | null>,
  layout: GridLayout | null,
  position: number,
): GridScroll {
  const [top, setTop] = useState(0);
  /** A page, and how far below the top of the view its row lies. */
  const anchor = useRef<{ index: number; offset: number } | null>(null);
  /** Where we last scrolled to, which tells our own scroll events from the user's. */
  const ownTop = useRef<number | null>(null);

  const hold = (element: HTMLElement, index: number, offset: number): void => {
    const row = layout?.rows[layout.rowHolding(index)];
    if (!row) return;
    element.scrollTo({ top: row.top - offset });
    anchor.current = { index, offset: row.top - element.scrollTop };
    ownTop.current = element.scrollTop;
    setTop(element.scrollTop);
  };

  const restore = useEffectEvent(() => {
    const [element, row] = [scroller.current, layout?.rows[layout.rowHolding(position)]];
    if (!element || !row) return;
    const centred = { index: position, offset: (element.clientHeight - row.height) / 2 };
    const { index, offset } = anchor.current ?? centred;
    hold(element, index, offset);
  });

  const reveal = useEffectEvent(() => {
    const [element, row] = [scroller.current, layout?.rows[layout.rowHolding(position)]];
    if (!element || !row) return;
    const above = row.section ? HEADING_HEIGHT : 0;
    const offset = row.top - element.scrollTop;
    const lowest = Math.max(above, element.clientHeight - row.height - 8);
    if (offset < above || offset > lowest) hold(element, position, offset < above ? above : lowest);
  });

  useLayoutEffect(() => restore(), [layout]);
  useLayoutEffect(() => reveal(), [position]);

  const onScroll = (): void => {
    const scrollTop = scroller.current?.scrollTop ?? 0;
    const row = layout?.rows[layout.rowAt(scrollTop)];
    if (row && scrollTop !== ownTop.current) {
      anchor.current = { index: row.start, offset: row.top - scrollTop };
      ownTop.current = null;
    }
    setTop(scrollTop);
  };

  return { top, onScroll };
}
