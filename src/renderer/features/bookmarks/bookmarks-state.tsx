import './bookmarks.css';
import { type ReactNode, useEffect, useState } from 'react';
import { createStore, type StoreApi } from 'zustand';
import { toFailure } from '../../../shared/errors.ts';
import { type Bookmark, isSameSpot, type Spot } from '../../../shared/model/item.ts';
import { strings } from '../../../shared/strings/index.ts';
import { useCommands } from '../../state/commands.ts';
import { type ItemStore, useItem, useItemStore } from '../../state/item.ts';
import { pageName } from '../../state/page-names.ts';
import { type Services, useApp, useServices } from '../../state/services.ts';
import { createStoreContext } from '../../state/store-context.ts';

export interface Mark extends Bookmark {
  /** Its note could not be stored. What was typed stays, so that it can be copied. */
  isUnsaved?: boolean;
}

/** Each change resolves with whether it was stored. */
interface BookmarksState {
  marks: readonly Mark[];
  add: (spot: Spot) => Promise<boolean>;
  setNote: (spot: Spot, note: string) => Promise<boolean>;
  remove: (mark: Mark) => Promise<boolean>;
  /** Offers to undo the editing that has turned the note `before` into this bookmark's. */
  offerOldNote: (spot: Spot, before: string) => void;
  load: () => Promise<void>;
}

const [BookmarksContext, useBookmarks, useBookmarksStore] =
  createStoreContext<BookmarksState>('bookmarks');
export { useBookmarks, useBookmarksStore };

function createBookmarks({ app, engine }: Services, shown: ItemStore): StoreApi<BookmarksState> {
  const { save, offerUndo, open, openedTogether } = app.getState();
  const { id: item, volume } = shown.getState().summary;
  const paths = openedTogether.items[openedTogether.current] ?? [];
  const describe = (act: string, { index }: Spot): string =>
    `${act} · ${pageName(shown.getState(), index)}`;
  const list = (): Promise<Bookmark[]> => engine.call('bookmarks.list', { item });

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

    /**
     * Replaces the note `from` with `to`, also after the item was left. If another note has been
     * written there since, both are kept.
     */
    async function restore(spot: Spot, from: string, to: string): Promise<boolean> {
      await saving;
      const stored = await list().catch(async (error: unknown) => {
        if (toFailure(error).code !== 'not-found') throw error;
        // The engine keeps only the last few items open.
        await open(paths, { volume: volume ?? undefined });
        return list();
      });
      const now = stored.find((mark) => isSameSpot(mark, spot))?.note ?? '';
      const note = now === from || now === to ? to : [to, now].filter(Boolean).join('\n');
      return change(spot, { index: spot.index, depth: spot.depth, note }, find(spot));
    }

    return {
      marks: [],
      add: (spot) => change(spot, { ...spot, note: '' }, undefined),
      setNote: (spot, note) =>
        change(spot, { ...spot, note, isUnsaved: false }, { ...spot, note, isUnsaved: true }),

      async remove(mark) {
        const text = describe(strings.bookmarks.removed, mark);
        const isSaved = await change(mark, undefined, mark);
        if (isSaved) offerUndo(text, () => restore(mark, '', mark.note));
        return isSaved;
      },

      offerOldNote(spot, before) {
        const after = find(spot)?.note;
        if (after === undefined || after.includes(before.trim())) return;
        const { noteChanged, noteCleared } = strings.bookmarks;
        offerUndo(
          describe(after ? noteChanged : noteCleared, spot),
          () => restore(spot, after, before),
          after ? () => restore(spot, before, after) : undefined,
        );
      },

      async load() {
        const { marks } = get();
        await saving;
        const stored = await list();
        // A change that was made meanwhile may be missing from the answer.
        if (get().marks !== marks) return get().load();
        const unsaved = marks.filter(({ isUnsaved }) => isUnsaved);
        const others = stored.filter((one) => !unsaved.some((mark) => isSameSpot(mark, one)));
        set({ marks: [...others, ...unsaved] });
      },
    };
  });
}

export function BookmarksProvider({ children }: { children: ReactNode }): ReactNode {
  const services = useServices();
  const shown = useItemStore();
  const undoCount = useApp((state) => state.undoCount);
  const togglePanel = useItem((state) => state.togglePanel);
  const isOpen = useItem((state) => state.panel === 'bookmarks');
  const isShow = useItem((state) => state.screen === 'slideshow');
  const [store] = useState(() => createBookmarks(services, shown));
  const pageCount = useItem(({ pages }) => pages.length);

  // What is undone may have been done on an earlier visit, and a photo may arrive with a bookmark.
  useEffect(() => void store.getState().load().catch(console.warn), [store, undoCount, pageCount]);
  useCommands(isShow ? {} : { bookmarks: () => togglePanel('bookmarks') }, { bookmarks: isOpen });

  return <BookmarksContext value={store}>{children}</BookmarksContext>;
}
