/** Which bookmark a page on screen has, and what marking it does. */
import type { Spot } from '../../../shared/model/item.ts';
import { strings } from '../../../shared/strings/index.ts';
import { useCommands } from '../../state/commands.ts';
import { withCompanions } from '../../state/hidden-pages.ts';
import { hiddenNow, type ItemState, useItem, useItemStore } from '../../state/item.ts';
import { pageName } from '../../state/page-names.ts';
import { useApp } from '../../state/services.ts';
import { type Mark, useBookmarks, useBookmarksStore } from './bookmarks-state.tsx';

/** A bookmark this near above the view, as a share of its height, still counts as in it. */
const JUST_PASSED = 0.1;

/** Where a new bookmark on a page goes. In continuous scroll, that is how far down it the user is. */
export function spotOn({ position, depth, shareInView }: ItemState, index: number): Spot {
  return index === position && shareInView < Infinity && depth > 0 ? { index, depth } : { index };
}

export function marksOn(state: ItemState, marks: readonly Mark[], index: number): Mark[] {
  const indexes = withCompanions([index], hiddenNow(state));
  return marks.filter((mark) => indexes.includes(mark.index));
}

/** A long strip can have several, so only those in view count. */
export function markInView(
  state: ItemState,
  marks: readonly Mark[],
  index: number,
): Mark | undefined {
  const { depth: top = 0 } = spotOn(state, index);
  const { shareInView } = state;
  return marksOn(state, marks, index).find(
    ({ depth = 0 }) => depth >= top - JUST_PASSED * shareInView && depth < top + shareInView,
  );
}

/** Gives a function that removes a bookmark, or adds one to a page if it is given none. */
export function useToggleMark(): (index: number, mark: Mark | undefined) => void {
  const item = useItemStore();
  const { add, remove } = useBookmarksStore().getState();
  const showToast = useApp((state) => state.showToast);
  return (index, mark) => {
    // One key or click must not throw a note away, so it is shown instead.
    if (mark?.note) return item.setState({ panel: 'bookmarks' });
    if (mark) return void remove(mark);
    void add(spotOn(item.getState(), index)).then(
      (isSaved) =>
        isSaved && showToast(`${strings.bookmarks.added} · ${pageName(item.getState(), index)}`),
    );
  };
}

/** Of two pages, the command takes the one that the pointer is moving on, else the one that was gone to. */
export function useBookmarkCommand(): void {
  const store = useItemStore();
  const marks = useBookmarks((state) => state.marks);
  const toggle = useToggleMark();
  const isMarked = useItem((state) => markInView(state, marks, state.position) !== undefined);
  useCommands(
    {
      bookmark: () => {
        const state = store.getState();
        const pointedAt = document.querySelector<HTMLElement>(
          '[data-resting=false] .stage [data-page]:hover',
        );
        const index = pointedAt ? Number(pointedAt.dataset.page) - 1 : state.position;
        toggle(index, markInView(state, marks, index));
      },
    },
    { bookmark: isMarked },
  );
}
