import {
  CircleCheck,
  CircleDashed,
  CircleMinus,
  Play,
  TriangleAlert,
  Unplug,
  X,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { baseName } from '../../shared/names.ts';
import type { ShelfItem } from '../../shared/shelf.ts';
import { words } from '../../shared/words/index.ts';
import { useServices } from '../app/services.ts';
import { IconButton } from '../controls/buttons.tsx';
import { useShelf, useShelfStore } from './shelf-store.ts';

export function SelectionBar({ items }: { items: ShelfItem[] }): ReactNode {
  const { play, mark, ask, clearSelection } = useShelfStore().getState();
  const { host } = useServices();
  const selection = useShelf((state) => state.selection);
  const selected = selection.size > 0 ? items.filter(({ id }) => selection.has(id)) : [];
  if (selected.length === 0) return null;
  const isFinished = selected.every((item) => item.isFinished);
  const label = words.shelf.selected(selected.length);
  return (
    <div className="shelf-selection surface" role="group" aria-label={label}>
      <span role="status">{label}</span>
      <IconButton icon={Play} label={words.shelf.slideshow} onClick={() => play(selected)} />
      <IconButton
        icon={isFinished ? CircleDashed : CircleCheck}
        label={isFinished ? words.shelf.markUnread : words.shelf.markRead}
        onClick={() => mark(selected, !isFinished)}
      />
      {!host.visitor && (
        <IconButton
          icon={CircleMinus}
          label={words.shelf.remove}
          onClick={() => ask({ kind: 'remove', items: selected })}
        />
      )}
      <IconButton icon={X} label={words.shelf.clearSelection} onClick={clearSelection} />
    </div>
  );
}

/** How the added folders are doing. It takes no room while all is well. */
export function FolderStatus(): ReactNode {
  const { ask } = useShelfStore().getState();
  const folders = useShelf((state) => state.folders);
  const progress = useShelf((state) => state.progress);
  const offline = folders.filter(({ isOffline }) => isOffline).map(({ path }) => baseName(path));
  const failures = folders.reduce((total, folder) => total + folder.failures.length, 0);
  const showFolders = (): void => ask({ kind: 'folders' });
  return (
    <>
      {progress && (
        <div className="shelf-progress surface">
          {words.shelf.folders.progress(progress)}
          <progress
            value={progress.total > 0 ? progress.done / progress.total : undefined}
            aria-label={words.shelf.folders.progress(progress)}
          />
        </div>
      )}
      {offline.length + failures > 0 && (
        <footer className="shelf-status">
          {offline.length > 0 && (
            <IconButton
              icon={Unplug}
              label={words.shelf.folders.offline(offline)}
              onClick={showFolders}
              showsLabel
            />
          )}
          {failures > 0 && (
            <IconButton
              icon={TriangleAlert}
              label={words.shelf.folders.failures(failures)}
              onClick={showFolders}
              showsLabel
            />
          )}
        </footer>
      )}
    </>
  );
}
