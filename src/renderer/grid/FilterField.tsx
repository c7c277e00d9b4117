import { ScanText, Search, X } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { words } from '../../shared/words/index.ts';
import { useCommands } from '../commands/use-commands.ts';
import { CommandButton, IconButton } from '../controls/buttons.tsx';
import { SearchBox } from '../controls/SearchBox.tsx';
import { useSettled } from '../controls/use-settled.ts';
import { useItemStore } from '../item/item-store.ts';

const TYPING_REST_MS = 120;

export function FilterButton({
  isOpen,
  onOpen,
}: {
  isOpen: boolean;
  onOpen: () => void;
}): ReactNode {
  useCommands({ search: onOpen });
  return (
    <CommandButton command="search" icon={Search} label={words.grid.filter} aria-pressed={isOpen} />
  );
}

export function FilterField({ onClose }: { onClose: () => void }): ReactNode {
  const { arrange, filter, togglePanel } = useItemStore().getState();
  const input = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState(filter);
  const settled = useSettled(typed, TYPING_REST_MS);

  useEffect(() => arrange({ filter: settled }), [arrange, settled]);
  // Coming back from a picture, the focus belongs in the grid.
  useEffect(() => void (input.current?.value || input.current?.focus()), []);

  const close = (): void => {
    arrange({ filter: '' });
    onClose();
  };
  useCommands({ search: () => input.current?.select(), back: close });

  return (
    <div className="grid-filter">
      <SearchBox
        ref={input}
        label={words.grid.filter}
        placeholder={words.grid.filterHint}
        value={typed}
        onChange={setTyped}
        onKeyDown={({ key, currentTarget }) =>
          ['Enter', 'ArrowDown'].includes(key) && currentTarget.blur()
        }
      />
      <IconButton
        icon={ScanText}
        label={words.grid.searchText}
        onClick={() => togglePanel('search')}
      />
      <IconButton icon={X} label={words.grid.clearFilter} onClick={close} />
    </div>
  );
}
