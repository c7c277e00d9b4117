import './bookmarks.css';
import { type ReactNode, useEffect, useState } from 'react';
import { createStore, type StoreApi } from 'zustand';
import { messageOf } from '../../../shared/errors.ts';
import { useCommands } from '../../state/commands.ts';
import { useItem } from '../../state/item.ts';
import { type Services, useServices } from '../../state/services.ts';
import { createStoreContext } from '../../state/store-context.ts';

export interface BookmarksState {
  /** By the page's index. */
  notes: ReadonlyMap<number, string>;
  setNote: (index: number, note: string) => void;
  remove: (index: number) => void;
}

const [BookmarksContext, useBookmarks] = createStoreContext<BookmarksState>('bookmarks');
export { useBookmarks };

function createBookmarks({ app, engine }: Services, item: string): StoreApi<BookmarksState> {
  // A note is saved at each key, and the last must arrive last.
  let saving: Promise<unknown> = Promise.resolve();
  const save = (call: () => Promise<void>): void => {
    saving = saving
      .then(call)
      .catch((error: unknown) =>
        app.getState().notify({ tone: 'error', message: messageOf(error) }),
      );
  };
  return createStore<BookmarksState>((set) => ({
    notes: new Map(),
    setNote(index, note) {
      set(({ notes }) => ({ notes: new Map(notes).set(index, note) }));
      save(() => engine.call('bookmarks.set', { item, index, note }));
    },
    remove(index) {
      set(({ notes }) => ({ notes: new Map([...notes].filter(([other]) => other !== index)) }));
      save(() => engine.call('bookmarks.remove', { item, index }));
    },
  }));
}

export function BookmarksProvider({ children }: { children: ReactNode }): ReactNode {
  const services = useServices();
  const item = useItem((state) => state.summary.id);
  const togglePanel = useItem((state) => state.togglePanel);
  const isOpen = useItem((state) => state.panel === 'bookmarks');
  const [store] = useState(() => createBookmarks(services, item));

  useEffect(() => {
    services.engine.call('bookmarks.list', { item }).then((stored) => {
      const pairs = stored.map(({ index, note }) => [index, note] as const);
      store.setState(({ notes }) => ({ notes: new Map([...pairs, ...notes]) }));
    }, console.warn);
  }, [services, item, store]);
  useCommands({ bookmarks: () => togglePanel('bookmarks') }, { bookmarks: isOpen });

  return <BookmarksContext value={store}>{children}</BookmarksContext>;
}
