import { Copy, FileArchive, FolderDown, Play, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { words } from '../../shared/words/index.ts';
import { useCommands } from '../commands/use-commands.ts';
import { CommandButton } from '../controls/buttons.tsx';
import { useItem, useItemStore } from '../item/item-store.ts';
import { selectNone } from './selection.ts';

/** What can be done with the selected pictures. It is there for as long as any are. */
export function SelectionBar(): ReactNode {
  const store = useItemStore();
  const count = useItem(({ selection }) => selection.size);
  useCommands({ back: () => selectNone(store) });

  return (
    <div className="selection-bar surface" role="group" aria-label={words.grid.selection}>
      <CommandButton command="back" icon={X} label={words.grid.selectNone} />
      <strong role="status">{words.grid.selected(count)}</strong>
      <hr />
      <CommandButton command="copy" icon={Copy} disabled={count > 1} />
      <CommandButton command="save-to-folder" icon={FolderDown} />
      <CommandButton command="save-as-zip" icon={FileArchive} />
      <CommandButton command="play" icon={Play} label={words.grid.playSelection} />
    </div>
  );
}
