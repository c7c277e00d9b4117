import { Bookmark } from 'lucide-react';
import type { CSSProperties, ReactNode } from 'react';
import { strings } from '../../../shared/strings/index.ts';
import { useItem, useItemStore } from '../../state/item.ts';
import { pageName } from '../../state/page-names.ts';
import { CommandButton, IconButton } from '../../ui/buttons.tsx';
import { along } from '../../viewer/Scrubber.tsx';
import { type Mark, useBookmarks } from './bookmarks-state.tsx';
import { marksOn, useToggleMark } from './marking.ts';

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

function Ribbon({ index, mark }: { index: number; mark?: Mark }): ReactNode {
  const name = useItem((state) => pageName(state, index));
  const toggle = useToggleMark();
  return (
    <IconButton
      className={mark ? 'ribbon' : 'ribbon-offer'}
      label={mark ? strings.bookmarks.remove(name) : strings.bookmarks.add(name)}
      tabIndex={-1}
      style={{ '--depth': mark?.depth ?? 0 } as CSSProperties}
      // The stage would take the click for a turn.
      onPointerDownCapture={(event) => event.stopPropagation()}
      onClick={() => toggle(index, mark)}
    />
  );
}

/** A page's bookmarks. Either page of a spread that has none offers one, while the pointer is on it. */
export function Ribbons({ index }: { index: number }): ReactNode {
  const store = useItemStore();
  const marks = marksOn(
    store.getState(),
    useBookmarks((state) => state.marks),
    index,
  );
  const isPaired = useItem(({ spread }) => spread.length > 1);
  if (marks.length === 0) return isPaired && <Ribbon index={index} />;
  return marks.map((mark) => <Ribbon key={`${mark.index} ${mark.depth}`} {...{ index, mark }} />);
}

export function TileRibbon({ index }: { index: number }): ReactNode {
  const store = useItemStore();
  const isMarked = useBookmarks(({ marks }) => marksOn(store.getState(), marks, index).length > 0);
  return isMarked && <span className="tile-ribbon" title={strings.bookmarks.added} />;
}

/** The bookmarks, along the scrubber. */
export function BookmarkTicks(): ReactNode {
  const marks = useBookmarks((state) => state.marks);
  const sequence = useItem((state) => state.sequence);
  return [...new Set(marks.map(({ index }) => sequence.slotOf(index)))]
    .filter((slot) => slot !== -1)
    .map((slot) => (
      <span key={slot} className="bookmark-tick" style={along(slot, sequence.length)} />
    ));
}
