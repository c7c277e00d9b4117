import { useStore } from 'zustand';
import { travelsAlong } from '../../../shared/model/films.ts';
import { strings } from '../../../shared/strings/index.ts';
import { useCommands } from '../../state/commands.ts';
import { originalOf } from '../../state/hidden-pages.ts';
import { withInItsSlot } from '../../state/sequence.ts';
import type { ItemStore } from '../../state/item.ts';
import { useApp } from '../../state/services.ts';
/** Handles the command that goes from an edit to its original, and back. */
export function useOriginal(store: ItemStore): void {
  const original = useStore(store, (state) => originalOf(state.position, state));
  const edit = useStore(store, ({ hidden, pages, position, photos }) =>
    photos && !travelsAlong(pages[position]?.name) ? hidden.shownAs.get(position) : undefined,
  );
  const showToast = useApp((state) => state.showToast);

  const showOriginal = (index: number): void => {
    const { arrange, goTo, show, showsHidden, sequence } = store.getState();
    goTo(index);
    show('reader');
    showToast(strings.photos.original);
    if (showsHidden) return;
    // It has its edit's place only for this look.
    store.setState({ position: index, sequence: withInItsSlot(sequence, index) });
    const stop = store.subscribe(({ position, screen }) => {
      if (position === index && screen === 'reader') return;
      stop();
      arrange({});
    });
  };
  const showEdit = (index: number): void => {
    store.getState().goTo(index);
    showToast(strings.photos.edit);
  };
  useCommands(
    {
      ...(original !== undefined && { original: () => showOriginal(original) }),
      ...(typeof edit === 'number' && { original: () => showEdit(edit) }),
    },
    { original: typeof edit === 'number' },
  );
}
