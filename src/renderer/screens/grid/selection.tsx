import { Copy, ImageMinus, ImagePlus, Play, RadioTower, Share, Star, X } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { strings } from '../../../shared/strings/index.ts';
import { useHasStars } from '../../features/stars/stars-state.tsx';
import { useCommandIs, useCommands } from '../../state/commands.ts';
import { type ItemState, type ItemStore, useItem, useItemStore } from '../../state/item.ts';
import { CommandButton, IconButton } from '../../ui/buttons.tsx';

export function toggleSelected(store: ItemStore, index: number): void {
  const selection = new Set(store.getState().selection);
  if (!selection.delete(index)) selection.add(index);
  store.setState({ selection, lastSelected: index });
  store.getState().goTo(index);
}

/** The page that was selected last, if it is shown, else the current one. */
function rangeStart({ selection, lastSelected, sequence, position }: ItemState): number {
  const isShown = lastSelected !== null && sequence.slotOf(lastSelected) !== -1;
  return isShown && selection.size > 0 ? lastSelected : position;
}

/** Adds every page from one to another, in the order shown. */
export function selectThrough(
  store: ItemStore,
  index: number,
  from = rangeStart(store.getState()),
): void {
  const { sequence, goTo } = store.getState();
  const selection = new Set(store.getState().selection);
  const ends = [sequence.slotOf(from), sequence.slotOf(index)];
  for (let slot = Math.min(...ends); slot <= Math.max(...ends); slot++)
    selection.add(sequence.pageAt(slot));
  store.setState({ selection, lastSelected: index });
  goTo(index);
}

export function selectAll(store: ItemStore): void {
  const { sequence, pages, selection } = store.getState();
  store.setState({ selection: selection.union(new Set(sequence.arrange([...pages.keys()]))) });
}

function selectNone(store: ItemStore): void {
  store.setState({ selection: new Set() });
}

/** What can be done with the selected pictures. It is there for as long as any are. */
export function SelectionBar({ isFiltering }: { isFiltering: boolean }): ReactNode {
  const store = useItemStore();
  const selection = useItem((state) => state.selection);
  const sequence = useItem((state) => state.sequence);
  const hasPanel = useItem(({ panel }) => panel !== null);
  const isAlbum = useItem(({ summary }) => summary.kind === 'album');
  const hasStars = useHasStars();
  const canAdd = useCommandIs('enabled', 'add-to-album');
  const canRemove = useCommandIs('enabled', 'remove-from-album');
  const count = selection.size;
  const notShown = useMemo(
    () => [...selection].filter((index) => sequence.slotOf(index) === -1).length,
    [selection, sequence],
  );
  const clear = (): void => selectNone(store);
  // Esc closes the side panel and the filter first, which cost less to get back.
  useCommands(hasPanel || isFiltering ? {} : { back: clear });

  return (
    <div className="selection-bar surface" role="group" aria-label={strings.grid.selection}>
      <IconButton icon={X} label={strings.grid.selectNone} onClick={clear} />
      <p role="status">
        <strong>{strings.grid.selected(count)}</strong>
        {notShown > 0 && <small>{strings.grid.notShown(notShown)}</small>}
      </p>
      <hr />
      {hasStars && <CommandButton command="star" icon={Star} />}
      {canAdd && <CommandButton command="add-to-album" icon={ImagePlus} />}
      {canRemove && <CommandButton command="remove-from-album" icon={ImageMinus} />}
      <CommandButton className="roomy-only" command="copy" icon={Copy} disabled={count > 1} />
      <CommandButton command="export" icon={Share} />
      <CommandButton className="roomy-only" command="share" icon={RadioTower} />
      <CommandButton
        command={isAlbum ? 'play' : 'slideshow'}
        icon={Play}
        label={strings.grid.playSelection}
      />
    </div>
  );
}
