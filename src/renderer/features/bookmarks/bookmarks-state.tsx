import './bookmarks.css';
import { type ReactNode, useEffect, useState } from 'react';
import { createStore, type StoreApi } from 'zustand';
import { type Bookmark, isSameSpot, type Spot } from '../../../shared/model/item.ts';
import { useCommands } from '../../state/commands.ts';
import { useItem } from '../../state/item.ts';
import type { Save } from '../../state/saving.ts';
import { useServices } from '../../state/services.ts';
import { createStoreContext } from '../../state/store-context.ts';

export interface Mark extends Bookmark {
  /** Its note could not be stored. What was typed stays, so that it can be copied. */
  isUnsaved?: boolean;
}

/** Each change resolves with whether it was stored. */
export interface BookmarksState {
  marks: readonly Mark[];
  add: (spot: Spot) => Promise<boolean>;
  setNote: (spot: Spot, note: string) => Promise<boolean>;
  remove: (mark: Mark) => Promise<boolean>;
}

const [BookmarksContext, useBookmarks, useBookmarksStore] =
  createStoreContext<BookmarksState>('bookmarks');
export { useBookmarks, useBookmarksStore };

function createBookmarks(save: Save, item: string): StoreApi<BookmarksState> {
  return createStore<BookmarksState>((set, get) => {
    const find = (spot: Spot): Mark | undefined =>
      get().marks.find((mark) => isSameSpot(mark, spot));
    const put = (spot: Spot, mark: Mark | undefined): void =>
      set({
        marks: get()
          .marks.filter((other) => !isSameSpot(other, spot))
          .concat(mark ?? []),
      });
    // A note is saved at each key, and the last must arrive last.
    let saving = Promise.resolve(true);

    /** Shows `mark` at once, and `onFailure` if it cannot be stored and has not been changed since. */
    async function change(
      { index, depth }: Spot,
      mark: Mark | undefined,
      onFailure: Mark | undefined,
    ): Promise<boolean> {
      const spot = { index, depth };
      put(spot, mark);
      const isSaved = await (saving = saving.then(() =>
        mark
          ? save('bookmarks.set', { item, ...spot, note: mark.note })
          : save('bookmarks.remove', { item, ...spot }),
      ));
      if (!isSaved && find(spot) === mark) put(spot, onFailure);
      return isSaved;
    }

    return {
      marks: [],
      add: (spot) => change(spot, { ...spot, note: '' }, undefined),
      setNote: (spot, note) =>
        change(spot, { ...spot, note, isUnsaved: false }, { ...spot, note, isUnsaved: true }),
      remove: (mark) => change(mark, undefined, mark),
    };
  });
}

export function BookmarksProvider({ children }: { children: ReactNode }): ReactNode {
  const { app, engine } = useServices();
  const item = useItem((state) => state.summary.id);
  const togglePanel = useItem((state) => state.togglePanel);
  const isOpen = useItem((state) => state.panel === 'bookmarks');
  const isShow = useItem((state) => state.screen === 'slideshow');
  const [store] = useState(() => createBookmarks(app.getState().save, item));

  useEffect(() => {
    engine.call('bookmarks.list', { item }).then((stored) => {
      const { marks } = store.getState();
      const others = stored.filter((one) => !marks.some((mark) => isSameSpot(mark, one)));
      store.setState({ marks: [...others, ...marks] });
    }, console.warn);
  }, [engine, item, store]);
  useCommands(isShow ? {} : { bookmarks: () => togglePanel('bookmarks') }, { bookmarks: isOpen });

  return <BookmarksContext value={store}>{children}</BookmarksContext>;
}
