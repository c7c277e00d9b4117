import { useEffect, useRef, useState } from 'react';
import { words } from '../../shared/words/index.ts';
import type { NextItem } from '../app/app-store.ts';
import { useServices } from '../app/services.ts';
import { useItem } from '../item/item-store.ts';

/** A held key or a spinning wheel must stop at the end, and not run into the next book. */
const DELIBERATE_PAUSE_MS = 600;

export interface Ending {
  /** Present once the user has gone on from the last page. */
  offer: { next: NextItem | null } | null;
  dismiss: () => void;
  /** For a turn that had nowhere to go. */
  onPastEnd: (step: 1 | -1) => void;
}

/** Records that the last page has been seen. Going on offers the next item, and again opens it. */
export function useEnding(isAtLastPage: boolean): Ending {
  const { app, engine } = useServices();
  const item = useItem((state) => state.summary.id);
  const isAlbum = useItem((state) => state.summary.kind === 'album');
  const [offer, setOffer] = useState<Ending['offer']>(null);
  const lastTry = useRef(0);
  if (offer && !isAtLastPage) setOffer(null);

  useEffect(() => {
    if (isAtLastPage) engine.tell('progress.finish', { item });
  }, [engine, item, isAtLastPage]);

  const onPastEnd = (step: 1 | -1): void => {
    const { showFlash, findNext } = app.getState();
    if (step === -1 || isAlbum)
      return showFlash(step === 1 ? words.reader.atEnd : words.reader.atStart);
    const hasPaused = performance.now() - lastTry.current > DELIBERATE_PAUSE_MS;
    lastTry.current = performance.now();
    if (!offer) findNext().then((next) => setOffer({ next }), console.warn);
    else if (hasPaused) void offer.next?.open();
  };
  return { offer, dismiss: () => setOffer(null), onPastEnd };
}
