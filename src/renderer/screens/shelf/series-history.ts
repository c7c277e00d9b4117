import type { StoreApi } from 'zustand';
import type { ShelfState } from './shelf-state.ts';

function seriesInHistory(): string | null {
  return (history.state as { series?: string } | null)?.series ?? null;
}

/**
 * Gives a series an entry in a visitor's history, so that Back, Forward and a reload find it.
 * `app/follow-address.ts` does the same for items. Returns the function that stops it.
 */
export function followSeries(store: StoreApi<ShelfState>): () => void {
  const showEntry = (): void => {
    const { series: before, moveTo } = store.getState();
    const series = seriesInHistory();
    if (location.pathname === '/' && series !== before)
      moveTo({ series, typed: '', cursor: series ? null : before });
  };
  showEntry();
  addEventListener('popstate', showEntry);

  const unsubscribe = store.subscribe(({ series }, before) => {
    if (series === before.series || series === seriesInHistory()) return;
    if (series === null) return history.back();
    // The entry below a series is always the whole shelf, even after an item that did not open.
    if (seriesInHistory() === null) {
      history.replaceState(null, '', '/');
      history.pushState(null, '', '/');
    }
    history.replaceState({ series }, '', '/');
  });
  return () => {
    removeEventListener('popstate', showEntry);
    unsubscribe();
  };
}
