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
import { pathName } from '../../../shared/files/names.ts';
import { strings } from '../../../shared/strings/index.ts';
import { useServices } from '../../state/services.ts';
import { IconButton } from '../../ui/buttons.tsx';
import { selectedItems, useShelf, useShelfStore } from './shelf-state.ts';

export function SelectionBar(): ReactNode {
  const { play, setFinished, ask, clearSelection } = useShelfStore().getState();
  const { host } = useServices();
  const selection = useShelf((state) => state.selection);
  const shown = useShelf((state) => state.shown);
  const selected = selectedItems({ shown, selection });
  if (selected.length === 0) return null;
  const isFinished = selected.every((item) => item.isFinished);
  const label = strings.shelf.selected(selected.length);
  return (
    <div className="shelf-selection surface" role="group" aria-label={label}>
      <span role="status">{label}</span>
      <IconButton icon={Play} label={strings.shelf.slideshow} onClick={() => play(selected)} />
      <IconButton
        icon={isFinished ? CircleDashed : CircleCheck}
        label={isFinished ? strings.shelf.markUnread : strings.shelf.markRead}
        onClick={() => setFinished(selected, !isFinished)}
      />
      {!host.visitor && (
        <IconButton
          icon={CircleMinus}
          label={strings.shelf.remove}
          onClick={() => ask({ kind: 'remove', items: selected })}
        />
      )}
      <IconButton icon={X} label={strings.shelf.clearSelection} onClick={clearSelection} />
    </div>
  );
}

/** How the added folders are doing. It takes no room while all is well. */
export function FolderStatus(): ReactNode {
  const { ask } = useShelfStore().getState();
  const folders = useShelf((state) => state.folders);
  const progress = useShelf((state) => state.progress);
  const offline = folders.filter(({ isOffline }) => isOffline).map(({ path }) => pathName(path));
  const failures = folders.reduce((total, folder) => total + folder.failures.length, 0);
  const showFolders = (): void => ask({ kind: 'folders' });
  return (
    <>
      {progress && (
        <div className="shelf-progress surface">
          {strings.shelf.folders.progress(progress)}
          <progress
            value={progress.total > 0 ? progress.done / progress.total : undefined}
            aria-label={strings.shelf.folders.progress(progress)}
          />
        </div>
      )}
      {offline.length + failures > 0 && (
        <footer className="shelf-status">
          {offline.length > 0 && (
            <IconButton
              icon={Unplug}
              label={strings.shelf.folders.offline(offline)}
              onClick={showFolders}
              showsLabel
            />
          )}
          {failures > 0 && (
            <IconButton
              icon={TriangleAlert}
              label={strings.shelf.folders.failures(failures)}
              onClick={showFolders}
              showsLabel
            />
          )}
        </footer>
      )}
    </>
  );
}
