import { useState, useSyncExternalStore } from 'react';
import { isMeasured, type PageEntry } from '../../shared/model.ts';
import { type Spread, spreadBeside, spreadHolding } from '../../shared/spreads.ts';
import { useItem } from '../item/item-store.ts';

export interface SpreadControl {
  spread: Spread;
  twoPages: boolean;
  /** The next two in the direction of travel, and the one behind. */
  neighbours: Spread[];
  /** Returns false at either end. */
  turn: (step: 1 | -1) => boolean;
}

interface Pinned {
  spread: Spread;
  twoPages: boolean;
}

function subscribeToResize(onChange: () => void): () => void {
  window.addEventListener('resize', onChange);
  return () => window.removeEventListener('resize', onChange);
}

function isSettled(spread: Spread, pages: readonly PageEntry[]): boolean {
  return spread.flatMap((index) => pages[index] ?? []).every(isMeasured);
}

/** The spread at the item's position. Once on screen it stays as it is, whatever sizes arrive. */
export function useSpread(): SpreadControl {
  const pages = useItem((state) => state.pages);
  const position = useItem((state) => state.position);
  const goTo = useItem((state) => state.goTo);
  const chosen = useItem((state) => state.view.twoPages);
  const isAlbum = useItem((state) => state.summary.kind === 'album');
  const isWide = useSyncExternalStore(subscribeToResize, () => innerWidth > innerHeight);
  const showsText = useItem(({ view }) => view.text === 'beside' || view.text === 'instead');
  const twoPages = chosen ?? (!isAlbum && isWide && !showsText);

  const [pinned, setPinned] = useState<Pinned | null>(null);
  const [travel, setTravel] = useState<1 | -1>(1);
  const holds = pinned?.twoPages === twoPages && pinned.spread.includes(position);
  const fresh = (): Spread => (twoPages ? spreadHolding(pages, position) : [position]);
  const spread = holds ? pinned.spread : fresh();
  if (!holds && isSettled(spread, pages)) setPinned({ spread, twoPages });

  const beside = (from: Spread | null, step: 1 | -1): Spread | null =>
    from && spreadBeside(pages, from, step, twoPages);
  const ahead = beside(spread, travel);
  const neighbours = [ahead, beside(ahead, travel), beside(spread, travel === 1 ? -1 : 1)];

  const turn = (step: 1 | -1): boolean => {
    const next = beside(spread, step);
    if (!next) return false;
    setTravel(step);
    setPinned(isSettled(next, pages) ? { spread: next, twoPages } : null);
    goTo(next[0]);
    return true;
  };

  return { spread, twoPages, neighbours: neighbours.filter((each) => each !== null), turn };
}
