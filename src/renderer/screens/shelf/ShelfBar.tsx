import {
  FileArchive,
  FolderCog,
  FolderOpen,
  Keyboard,
  LibraryBig,
  Plus,
  Settings,
  Landmark,
  X,
} from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { strings } from '../../../shared/strings/index.ts';
import { useCommands } from '../../state/commands.ts';
import { useServices } from '../../state/services.ts';
import { HomeBar } from '../../ui/HomeBar.tsx';
import { CommandButton, IconButton } from '../../ui/buttons.tsx';
import { Choice, CommandChoice, Menu } from '../../ui/Menu.tsx';
import { SearchBox } from '../../ui/SearchBox.tsx';
import { useShelf, useShelfStore } from './shelf-state.ts';
import { UploadBook } from './UploadBook.tsx';

function SearchField(): ReactNode {
  const { commands } = useServices();
  const { moveTo } = useShelfStore().getState();
  const typed = useShelf((state) => state.typed);
  const input = useRef<HTMLInputElement>(null);
  useCommands({ search: () => input.current?.select() });
  return (
    <SearchBox
      ref={input}
      className="bar-search"
      label={strings.shelf.search.label}
      placeholder={strings.shelf.search.placeholder}
      value={typed}
      onChange={(text) => moveTo({ typed: text })}
      onKeyDown={(event) => {
        if (!['Enter', 'ArrowDown'].includes(event.key)) return;
        event.preventDefault();
        if (!commands.getState().run('first'))
          document.querySelector<HTMLElement>('.found-photos div button, .found-hit')?.focus();
      }}
    >
      {typed && (
        <IconButton
          icon={X}
          label={strings.shelf.search.clear}
          onClick={() => moveTo({ typed: '' })}
        />
      )}
    </SearchBox>
  );
}

export function ShelfBar(): ReactNode {
  const { ask } = useShelfStore().getState();
  const { host } = useServices();
  const hasAlbums = useShelf(({ items = [] }) => items.some(({ kind }) => kind === 'album'));
  const hasFolders = useShelf(({ folders }) => folders.length > 0);
  return (
    <HomeBar current="shelf" hasPhotos={hasAlbums && !host.visitor}>
      <SearchField />
      {host.visitor?.takesUploads && <UploadBook />}
      {!host.visitor && (
        <Menu icon={Plus} label={strings.shelf.add}>
          <CommandChoice command="open-file" icon={FileArchive} />
          <CommandChoice command="open-folder" icon={FolderOpen} />
          <hr />
          <CommandChoice command="get-book" icon={Landmark} label={strings.fetching.inMenu} />
          <CommandChoice command="add-folder" icon={LibraryBig} />
          {hasFolders && (
            <Choice
              icon={FolderCog}
              label={strings.shelf.folders.manage}
              onClick={() => ask({ kind: 'folders' })}
            />
          )}
        </Menu>
      )}
      <CommandButton command="help" icon={Keyboard} className="roomy-only" />
      <CommandButton command="settings" icon={Settings} />
    </HomeBar>
  );
}
