import { Copy, FileArchive, FolderDown, Play, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { strings } from '../../../shared/strings/index.ts';
import { useCommands } from '../../state/commands.ts';
import { type ItemStore, useItem, useItemStore } from '../../state/item.ts';
import { CommandButton } from '../../ui/buttons.tsx';

export function toggleSelected(store: ItemStore, index: number): void {
  const selection = new Set(store.getState().selection);
  if (!selection.delete(index)) selection.add(index);
  store.setState({ selection });
  store.getState().goTo(index);
}

/** Adds every page from the current one to another, in the order shown. */
export function selectThrough(store: ItemStore, index: number): void {
  const { sequence, position, goTo } = store.getState();
  const selection = new Set(store.getState().selection);
  const ends = [sequence.slotOf(position), sequence.slotOf(index)];
  for (let slot = Math.min(...ends); slot <= Math.max(...ends); slot++)
    selection.add(sequence.pageAt(slot));
  store.setState({ selection });
  goTo(index);
}

export function selectAll(store: ItemStore): void {
  const { sequence, pages } = store.getState();
  store.setState({ selection: new Set(sequence.arrange([...pages.keys()])) });
}

export function selectNone(store: ItemStore): void {
  store.setState({ selection: new Set() });
}

/** What can be done with the selected pictures. It is there for as long as any are. */
export function SelectionBar(): ReactNode {
  const store = useItemStore();
  const count = useItem(({ selection }) => selection.size);
  useCommands({ back: () => selectNone(store) });

  return (
    <div className="selection-bar surface" role="group" aria-label={strings.grid.selection}>
      <CommandButton command="back" icon={X} label={strings.grid.selectNone} />
      <strong role="status">{strings.grid.selected(count)}</strong>
      <hr />
      <CommandButton command="copy" icon={Copy} disabled={count > 1} />
      <CommandButton command="save-to-folder" icon={FolderDown} />
      <CommandButton command="save-as-zip" icon={FileArchive} />
      <CommandButton command="play" icon={Play} label={strings.grid.playSelection} />
    </div>
  );
}
