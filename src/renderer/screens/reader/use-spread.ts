import { useEffect, useMemo, useState } from 'react';
import { isMeasured, type PageEntry } from '../../../shared/model/item.ts';
import {
  shifted,
  type Spread,
  spreadBeside,
  spreadHolding,
  standingAlone,
  toggleShift,
} from '../../../shared/model/spreads.ts';
import { type Move, useItem, useItemStore } from '../../state/item.ts';
import type { Sequence } from '../../state/sequence.ts';
import { placesAhead } from '../../viewer/preloading.ts';
import { useWindow } from './use-window.ts';

export interface SpreadControl {
  spread: Spread;
  twoPages: boolean;
  /** The next two in the direction of travel, and the one behind. */
  neighbours: Spread[];
  ahead: () => Spread[];
  /** Returns false at either end. */
  turn: (step: 1 | -1, move?: Move) => boolean;
  /** Pairs the pages the other way, from this spread on. */
  shift: () => void;
}

/** A spread of slots, and the choices under which it was made. */
interface Pinned {
  spread: Spread;
  pairing: object;
}

function isSettled(spread: Spread, pages: readonly PageEntry[]): boolean {
  return spread.flatMap((slot) => pages[slot] ?? []).every(isMeasured);
}

function pagesIn([first, second]: Spread, { pageAt }: Sequence): Spread {
  return second === undefined ? [pageAt(first)] : [pageAt(first), pageAt(second)];
}

/** The spread at the item's position. Once on screen it stays as it is, whatever sizes arrive. */
export function useSpread(isContinuous: boolean): SpreadControl {
  const store = useItemStore();
  const { goTo, changeView } = store.getState();
  const all = useItem((state) => state.pages);
  const sequence = useItem((state) => state.sequence);
  const slot = useItem((state) => state.sequence.slotOf(state.position));
  const chosen = useItem((state) => state.view.twoPages);
  const shiftedPages = useItem((state) => state.view.shifts);
  const doublePages = useItem((state) => state.summary.doublePages);
  const isAlbum = useItem((state) => state.summary.kind === 'album');
  const isWide = useWindow(() => innerWidth > innerHeight);
  const showsText = useItem(({ view }) => view.text === 'beside' || view.text === 'instead');
  const twoPages = !isContinuous && (chosen ?? (!isAlbum && isWide && !showsText));

  const pairing = useMemo(() => {
    const shifts = (shiftedPages ?? []).map(sequence.slotOf).filter((each) => each !== -1);
    return { twoPages, shifts, alone: (doublePages ?? []).map(sequence.slotOf) };
  }, [twoPages, shiftedPages, doublePages, sequence]);
  const pages = useMemo(() => sequence.arrange(all), [sequence, all]);
  const pairable = useMemo(
    () => shifted(standingAlone(pages, pairing.alone), pairing.shifts),
    [pages, pairing],
  );

  const [pinned, setPinned] = useState<Pinned | null>(null);
  const [travel, setTravel] = useState<1 | -1>(1);
  const holds = pinned?.pairing === pairing && pinned.spread.includes(slot);
  const fresh = (): Spread => (twoPages ? spreadHolding(pairable, slot) : [slot]);
  const spread = holds ? pinned.spread : fresh();
  if (!holds && isSettled(spread, pages)) setPinned({ spread, pairing });

  const beside = (from: Spread | null, step: 1 | -1): Spread | null =>
    from && spreadBeside(pairable, from, step, twoPages);
  const coming = beside(spread, travel);
  const neighbours = [coming, beside(coming, travel), beside(spread, travel === 1 ? -1 : 1)];

  const shown = pagesIn(spread, sequence);
  const [first, second] = shown;
  useEffect(() => {
    store.setState({ spread: second === undefined ? [first] : [first, second] });
    return () => store.setState({ spread: [] });
  }, [store, first, second]);

  return {
    spread: shown,
    twoPages,
    neighbours: neighbours.flatMap((each) => (each ? [pagesIn(each, sequence)] : [])),
    ahead: () =>
      placesAhead(spread, (from) => beside(from, travel)).map((each) => pagesIn(each, sequence)),
    turn(step, move = step === 1 ? 'onward' : 'back') {
      const next = beside(spread, step);
      if (!next) return false;
      setTravel(step);
      setPinned(isSettled(next, pages) ? { spread: next, pairing } : null);
      goTo(sequence.pageAt(next[0]), 0, move);
      return true;
    },
    shift() {
      const { shifts, position } = toggleShift(pairing.shifts, spread);
      changeView({ shifts: shifts.map(sequence.pageAt) });
      goTo(sequence.pageAt(position));
    },
  };
}
