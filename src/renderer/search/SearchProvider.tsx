import './search.css';
import { createContext, type ReactNode, use, useMemo, useState } from 'react';
import { useCommands } from '../commands/use-commands.ts';
import { useAnswer } from '../controls/use-answer.ts';
import { useSettled } from '../controls/use-settled.ts';
import { useItem, useItemStore } from '../item/item-store.ts';
import { useTextVersion } from '../text/TextProvider.tsx';
import { useMeasuredCount } from './use-measured-count.ts';

const TYPING_REST_MS = 200;

export interface Search {
  typed: string;
  setTyped: (text: string) => void;
  /** What is being searched for: empty while the panel is closed. */
  query: string;
  /** The indexes of the pages that match; undefined until they are known. */
  hits: readonly number[] | undefined;
  goToHit: (index: number) => void;
  /** To the nearest hit that way, and round at the end. */
  step: (step: 1 | -1) => void;
}

const SearchContext = createContext<Search | null>(null);

export function useSearch(): Search {
  const search = use(SearchContext);
  if (!search) throw new Error('No search above this component');
  return search;
}

export function SearchProvider({ children }: { children: ReactNode }): ReactNode {
  const store = useItemStore();
  const item = useItem((state) => state.summary.id);
  const isOpen = useItem((state) => state.panel === 'search');
  const isFiltering = useItem(
    ({ screen, summary }) => screen === 'grid' && summary.kind === 'album',
  );
  const [typed, setTyped] = useState(store.getState().firstQuery);
  const settled = useSettled(typed.trim(), TYPING_REST_MS);
  const query = isOpen ? settled : '';
  const version = `${useTextVersion()} ${useMeasuredCount(item, query !== '')}`;
  const hits = useAnswer('text.search', query ? { item, query } : null, version);

  const search = useMemo((): Search => {
    const goToHit = (index: number): void => {
      const { goTo, screen, show } = store.getState();
      goTo(index);
      if (screen === 'grid') show('reader');
    };
    const step = (way: 1 | -1): void => {
      const { position } = store.getState();
      const ordered = (way === 1 ? hits : hits?.toReversed()) ?? [];
      const next = ordered.find((index) => (index - position) * way > 0) ?? ordered[0];
      if (next !== undefined) goToHit(next);
    };
    return { typed, setTyped, query, hits, goToHit, step };
  }, [store, typed, query, hits]);

  useCommands({
    // With the panel open, the panel itself answers. In an album's grid, its filter does.
    ...(!isFiltering && { search: () => store.getState().togglePanel('search') }),
    ...(Boolean(hits?.length) && {
      'next-hit': () => search.step(1),
      'previous-hit': () => search.step(-1),
    }),
  });

  return <SearchContext value={search}>{children}</SearchContext>;
}
