import { Bookmark } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Spread } from '../../shared/spreads.ts';
import { words } from '../../shared/words/index.ts';
import { useApp } from '../app/services.ts';
import { useCommands } from '../commands/use-commands.ts';
import { CommandButton } from '../controls/buttons.tsx';
import { useItem, useItemStore } from '../item/item-store.ts';
import { along } from '../reader/Scrubber.tsx';
import { useBookmarks } from './BookmarksProvider.tsx';

/** Answers to the command, for the pages on screen. */
export function useBookmarkCommand(spread: Spread): void {
  const store = useItemStore();
  const { notes, setNote, remove } = useBookmarks((state) => state);
  const showFlash = useApp((state) => state.showFlash);
  useCommands(
    {
      bookmark: () => {
        const marked = spread.find((index) => notes.has(index));
        // One key must not throw a note away, so it is shown instead.
        if (marked !== undefined && notes.get(marked))
          return store.setState({ panel: 'bookmarks' });
        if (marked === undefined) setNote(store.getState().position, '');
        else remove(marked);
        showFlash(marked === undefined ? words.bookmarks.added : words.bookmarks.removed);
      },
    },
    { bookmark: spread.some((index) => notes.has(index)) },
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
  const isMarked = useBookmarks(({ notes }) => notes.has(index));
  return isMarked && <span className="ribbon" role="img" aria-label={words.bookmarks.added} />;
}

/** The bookmarks, along the scrubber. */
export function BookmarkTicks(): ReactNode {
  const notes = useBookmarks((state) => state.notes);
  const sequence = useItem((state) => state.sequence);
  return [...notes.keys()]
    .map(sequence.slotOf)
    .filter((slot) => slot !== -1)
    .map((slot) => (
      <span key={slot} className="bookmark-tick" style={along(slot, sequence.length)} />
    ));
}
