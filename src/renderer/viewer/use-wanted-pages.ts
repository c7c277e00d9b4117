import { useEffect, useEffectEvent, useState } from 'react';
import { sizeOf } from '../../shared/model/item.ts';
import { useItemStore } from '../state/item.ts';
import { useServices } from '../state/services.ts';

interface WantedPages {
  shown: readonly number[];
  next: readonly number[];
}

/** Tells the engine which pages are wanted, and learns their sizes. Returns whether it has answered. */
export function useWantedPages(pages: WantedPages, delayMs?: number): boolean {
  const { app, engine } = useServices();
  const store = useItemStore();
  const [answered, setAnswered] = useState('');
  const request = JSON.stringify(pages);
  const delay = useEffectEvent(() => delayMs);

  useEffect(() => {
    const wanted = JSON.parse(request) as { shown: number[]; next: number[] };
    const { summary, updateShapes } = store.getState();
    let isCurrent = true;
    const ask = async (): Promise<void> => {
      try {
        updateShapes(await engine.call('pages.want', { item: summary.id, ...wanted }));
        setAnswered(request);
      } catch (error) {
        // A page with no size is not drawn at all, so nothing else would say why.
        const { pages } = store.getState();
        const isBlank = wanted.shown.some((index) => pages[index] && !sizeOf(pages[index]));
        if (isCurrent && isBlank) app.getState().reportError(error);
      }
    };
    const wait = delay();
    const timer = wait === undefined ? void ask() : setTimeout(() => void ask(), wait);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [app, engine, store, request]);

  return answered === request;
}
