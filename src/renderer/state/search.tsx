import { type ReactNode, useEffect, useState } from 'react';
import { createStore, type StoreApi, useStore } from 'zustand';
import { useCommands } from './commands.ts';
import { hiddenNow, type ItemStore, useItem, useItemStore } from './item.ts';
import { useServices } from './services.ts';
import { createStoreContext } from './store-context.ts';
import { useTextVersion } from './text.tsx';
import { useSettled } from './timing.ts';

const TYPING_REST_MS = 200;

interface SearchState {
  typed: string;
  /** What is being searched for: empty while the panel is closed. */
  query: string;
  /** The indexes of the pages that match; undefined until they are known. */
  hits: readonly number[] | undefined;
  setTyped: (text: string) => void;
  goToHit: (index: number) => void;
  /** Goes to the nearest hit in that direction, and wraps round at the end. */
  step: (step: 1 | -1) => void;
}

const [SearchContext, useSearch] = createStoreContext<SearchState>('search');
export { useSearch };

function createSearch(item: ItemStore): StoreApi<SearchState> {
  return createStore<SearchState>((set, get) => ({
    typed: item.getState().firstQuery,
    query: '',
    hits: undefined,
    setTyped: (typed) => set({ typed }),
    goToHit(index) {
      const { goTo, screen, show } = item.getState();
      goTo(index);
      if (screen === 'grid') show('reader');
    },
    step(way) {
      const [{ position }, { hits = [], goToHit }] = [item.getState(), get()];
      const { shownAs } = hiddenNow(item.getState());
      const ordered = (way === 1 ? hits : hits.toReversed()).map((hit) => shownAs.get(hit) ?? hit);
      const next = ordered.find((index) => (index - position) * way > 0) ?? ordered[0];
      if (next !== undefined) goToHit(next);
    },
  }));
}

/** Changes as an item's headers are read, and with them its captions and keywords. */
function useMeasuredCount(id: string, isWanted: boolean): number {
  const { engine } = useServices();
  const [count, setCount] = useState(0);
  useEffect(() => {
    if (isWanted)
      return engine.on('index.progress', ({ item, done }) => item === id && setCount(done));
  }, [engine, id, isWanted]);
  return count;
}

export function SearchProvider({ children }: { children: ReactNode }): ReactNode {
  const { app, engine } = useServices();
  const itemStore = useItemStore();
  const [store] = useState(() => createSearch(itemStore));
  const item = useItem((state) => state.summary.id);
  const isOpen = useItem((state) => state.panel === 'search');
  const isFiltering = useItem(
    ({ screen, summary, photos }) =>
      photos !== null || (screen === 'grid' && summary.kind === 'album'),
  );
  const isShow = useItem(({ screen }) => screen === 'slideshow');
  const hasHits = useStore(store, ({ hits }) => Boolean(hits?.length));
  const typed = useStore(store, (state) => state.typed.trim());
  const settled = useSettled(typed, TYPING_REST_MS);
  const query = isOpen ? settled : '';
  const version = `${useTextVersion()} ${useMeasuredCount(item, query !== '')}`;

  // More text has the same query run again, and its earlier hits stay meanwhile.
  useEffect(() => {
    if (query !== store.getState().query) {
      store.setState({ query, hits: undefined });
      // So that a hit on this very page is brought into view.
      if (query) itemStore.setState({ lastMove: 'jump' });
    }
    if (!query) return;
    let isCurrent = true;
    engine.call('text.search', { item, query }).then(
      (hits) => isCurrent && store.setState({ hits }),
      (error: unknown) => isCurrent && app.getState().reportError(error),
    );
    return () => void (isCurrent = false);
  }, [app, engine, store, itemStore, item, query, version]);

  useCommands({
    // The open panel handles this command itself, and so does the filter of an album's grid.
    ...(!isFiltering && !isShow && { search: () => itemStore.getState().togglePanel('search') }),
    ...(hasHits && {
      'next-hit': () => store.getState().step(1),
      'previous-hit': () => store.getState().step(-1),
    }),
  });

  return <SearchContext value={store}>{children}</SearchContext>;
}
