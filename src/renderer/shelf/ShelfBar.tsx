import {
  FileArchive,
  FolderCog,
  FolderOpen,
  Keyboard,
  Landmark,
  LibraryBig,
  Plus,
  Settings,
  X,
} from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { words } from '../../shared/words/index.ts';
import { useServices } from '../app/services.ts';
import { useCommands } from '../commands/use-commands.ts';
import { CommandButton, IconButton } from '../controls/buttons.tsx';
import { Choice, CommandChoice, Menu } from '../controls/Menu.tsx';
import { SearchBox } from '../controls/SearchBox.tsx';
import { AddBook } from '../visiting/AddBook.tsx';
import { useShelf, useShelfStore } from './shelf-store.ts';

function SearchField(): ReactNode {
  const { commands } = useServices();
  const { moveTo } = useShelfStore().getState();
  const typed = useShelf((state) => state.typed);
  const input = useRef<HTMLInputElement>(null);
  useCommands({ search: () => input.current?.select() });
  return (
    <SearchBox
      ref={input}
      className="shelf-search"
      label={words.shelf.search.label}
      placeholder={words.shelf.search.placeholder}
      value={typed}
      onChange={(text) => moveTo({ typed: text })}
      onKeyDown={(event) => {
        if (!['Enter', 'ArrowDown'].includes(event.key)) return;
        event.preventDefault();
        if (!commands.run('first')) document.querySelector<HTMLElement>('.found-hit')?.focus();
      }}
    >
      {typed && (
        <IconButton
          icon={X}
          label={words.shelf.search.clear}
          onClick={() => moveTo({ typed: '' })}
        />
      )}
    </SearchBox>
  );
}

export function ShelfBar(): ReactNode {
  const { ask } = useShelfStore().getState();
  const { host } = useServices();
  const hasFolders = useShelf(({ folders }) => folders.length > 0);
  return (
    <header className="shelf-bar">
      <h1>{words.shelf.name}</h1>
      <SearchField />
      {host.visitor?.takesUploads && <AddBook />}
      {!host.visitor && (
        <Menu icon={Plus} label={words.shelf.add}>
          <CommandChoice command="open-file" icon={FileArchive} />
          <CommandChoice command="open-folder" icon={FolderOpen} />
          <hr />
          <CommandChoice command="get-book" icon={Landmark} label={words.fetching.inMenu} />
          <CommandChoice command="add-folder" icon={LibraryBig} />
          {hasFolders && (
            <Choice
              icon={FolderCog}
              label={words.shelf.folders.manage}
              onClick={() => ask({ kind: 'folders' })}
            />
          )}
        </Menu>
      )}
      <CommandButton command="help" icon={Keyboard} className="roomy-only" />
      <CommandButton command="settings" icon={Settings} />
    </header>
  );
}
