import { Bookmark } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Spread } from '../../../shared/model/spreads.ts';
import { strings } from '../../../shared/strings/index.ts';
import { useCommands } from '../../state/commands.ts';
import { withCompanions } from '../../state/hidden-pages.ts';
import { hiddenNow, useItem, useItemStore } from '../../state/item.ts';
import { useApp } from '../../state/services.ts';
import { CommandButton } from '../../ui/buttons.tsx';
import { along } from '../../viewer/Scrubber.tsx';
import { useBookmarks } from './bookmarks-state.tsx';

/** Handles the command, for the pages on screen. */
export function useBookmarkCommand(spread: Spread): void {
  const store = useItemStore();
  const { notes, setNote, remove } = useBookmarks((state) => state);
  const showToast = useApp((state) => state.showToast);
  const indexes = withCompanions(spread, useItem(hiddenNow));
  useCommands(
    {
      bookmark: () => {
        const marked = indexes.find((index) => notes.has(index));
        // One key must not throw a note away, so it is shown instead.
        if (marked !== undefined && notes.get(marked))
          return store.setState({ panel: 'bookmarks' });
        if (marked === undefined) setNote(store.getState().position, '');
        else remove(marked);
        showToast(marked === undefined ? strings.bookmarks.added : strings.bookmarks.removed);
      },
    },
    { bookmark: indexes.some((index) => notes.has(index)) },
  );
}

export function BookmarksButton(): ReactNode {
  const isOpen = useItem((state) => state.panel === 'bookmarks');
  return (
    <CommandButton
      command="bookmarks"
      icon={Bookmark}
      aria-pressed={isOpen}
      className="roomy-only"
    />
  );
}

export function Ribbon({ index }: { index: number }): ReactNode {
  const indexes = withCompanions([index], useItem(hiddenNow));
  const isMarked = useBookmarks(({ notes }) => indexes.some((each) => notes.has(each)));
  return isMarked && <span className="ribbon" role="img" aria-label={strings.bookmarks.added} />;
}

/** The bookmarks, along the scrubber. */
export function BookmarkTicks(): ReactNode {
  const notes = useBookmarks((state) => state.notes);
  const sequence = useItem((state) => state.sequence);
  return [...new Set([...notes.keys()].map(sequence.slotOf))]
    .filter((slot) => slot !== -1)
    .map((slot) => (
      <span key={slot} className="bookmark-tick" style={along(slot, sequence.length)} />
    ));
}
