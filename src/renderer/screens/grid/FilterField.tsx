import { ScanText, Search, X } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { strings } from '../../../shared/strings/index.ts';
import { useCommands } from '../../state/commands.ts';
import { useItem, useItemStore } from '../../state/item.ts';
import { useSettled } from '../../state/timing.ts';
import { CommandButton, IconButton } from '../../ui/buttons.tsx';
import { SearchBox } from '../../ui/SearchBox.tsx';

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
    <CommandButton
      command="search"
      icon={Search}
      label={strings.grid.filter}
      aria-pressed={isOpen}
    />
  );
}

export function FilterField({ onClose }: { onClose: () => void }): ReactNode {
  const store = useItemStore();
  const { arrange, filter, togglePanel } = store.getState();
  const input = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState(filter);
  const settled = useSettled(typed, TYPING_REST_MS);
  const hasPanel = useItem(({ panel }) => panel !== null);

  useEffect(() => arrange({ filter: settled }), [arrange, settled]);
  // A bookmark or a hit that the filter hides has lifted it.
  useEffect(
    () =>
      store.subscribe(
        (now, before) =>
          before.filter && !now.filter && setTyped((text) => (text === before.filter ? '' : text)),
      ),
    [store],
  );
  // Coming back from a picture, the focus belongs in the grid.
  useEffect(() => void (input.current?.value || input.current?.focus()), []);

  const close = (): void => {
    arrange({ filter: '' });
    onClose();
  };
  // Esc closes the side panel first, unless it is pressed in the field.
  useCommands({ search: () => input.current?.select(), ...(!hasPanel && { back: close }) });

  return (
    <div className="grid-filter">
      <SearchBox
        ref={input}
        label={strings.grid.filter}
        placeholder={strings.grid.filterHint}
        value={typed}
        onChange={setTyped}
        onKeyDown={(event) => {
          if (['Enter', 'ArrowDown'].includes(event.key)) event.currentTarget.blur();
          if (event.key !== 'Escape') return;
          event.preventDefault();
          close();
        }}
      />
      <IconButton
        icon={ScanText}
        label={strings.grid.searchText}
        onClick={() => togglePanel('search')}
      />
      <IconButton icon={X} label={strings.grid.clearFilter} onClick={close} />
    </div>
  );
}
