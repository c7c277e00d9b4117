import { useEffect } from 'react';
import { useStore } from 'zustand';
import type { PageFacts } from '../../../shared/model/item.ts';
import type { ItemStore } from '../../state/item.ts';
import { needsFacts } from '../../state/sequence.ts';
import { useServices } from '../../state/services.ts';

/** Few enough to leave room in the engine's queue for what is on screen. */
const PAGES_PER_CALL = 200;

/** Fetches every page's facts, once the order or a filter needs them. */
export function useFacts(store: ItemStore): void {
  const { engine } = useServices();
  const isNeeded = useStore(
    store,
    ({ view, filter, facts }) => !facts && needsFacts({ ...view, filter }),
  );

  useEffect(() => {
    if (!isNeeded) return;
    let isCurrent = true;
    const { summary, pages, arrange } = store.getState();
    const fetchAll = async (): Promise<void> => {
      const [all, facts] = [[...pages.keys()], [] as PageFacts[]];
      while (isCurrent && facts.length < all.length) {
        const indexes = all.slice(facts.length, facts.length + PAGES_PER_CALL);
        facts.push(...(await engine.call('pages.facts', { item: summary.id, indexes })));
      }
      if (isCurrent) arrange({ facts });
    };
    fetchAll().catch(console.warn);
    return () => void (isCurrent = false);
  }, [engine, store, isNeeded]);
}
