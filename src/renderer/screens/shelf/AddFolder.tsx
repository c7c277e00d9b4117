import { explain } from '../../../shared/strings/phrases.ts';
import './dialogs.css';
import { CornerLeftUp, Folder } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { FolderListing } from '../../../shared/model/shelf.ts';
import { strings } from '../../../shared/strings/index.ts';
import { useCommands } from '../../state/commands.ts';
import { useServices } from '../../state/services.ts';
import { useSettled } from '../../state/timing.ts';
import { IconButton } from '../../ui/buttons.tsx';
import { Dialog } from '../../ui/Dialog.tsx';

const TYPING_REST_MS = 100;

/** A browser never tells a page where a folder is, so the engine lists them, and a path can be typed. */
function FolderBrowser({ home, onClose }: { home: FolderListing; onClose: () => void }): ReactNode {
  const { engine } = useServices();
  const [typed, setTyped] = useState(home.path);
  const [{ parent, folders }, setListing] = useState(home);
  const [failure, setFailure] = useState<string>();
  const input = useRef<HTMLInputElement>(null);
  const path = useSettled(typed, TYPING_REST_MS);

  useEffect(() => input.current?.select(), []);
  useEffect(() => {
    let isCurrent = true;
    // A path that is half typed is no failure; the last listing stays.
    engine.call('folders.browse', { path }).then(
      (listing) => isCurrent && setListing(listing),
      () => undefined,
    );
    return () => void (isCurrent = false);
  }, [engine, path]);

  const goTo = (folder: string): void => {
    setTyped(folder);
    setFailure(undefined);
    input.current?.focus();
  };

  return (
    <Dialog
      title={strings.shelf.folders.addTitle}
      className="prompt folder-browser"
      onClose={onClose}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          engine
            .call('folders.add', { path: typed })
            .then(onClose, (error) => setFailure(explain(error)));
        }}
      >
        <input
          ref={input}
          spellCheck={false}
          aria-label={strings.shelf.folders.path}
          aria-invalid={failure !== undefined}
          value={typed}
          onChange={({ target }) => goTo(target.value)}
        />
        <button className="button primary" disabled={!typed}>
          {strings.shelf.folders.add}
        </button>
      </form>
      <div className="folder-list">
        {parent && (
          <IconButton
            icon={CornerLeftUp}
            label={strings.shelf.folders.up}
            onClick={() => goTo(parent)}
            showsLabel
          />
        )}
        {folders.map((folder) => (
          <IconButton
            key={folder.path}
            icon={Folder}
            label={folder.name}
            onClick={() => goTo(folder.path)}
            showsLabel
          />
        ))}
        {folders.length === 0 && <small>{strings.shelf.folders.noneInside}</small>}
      </div>
      <p role={failure ? 'alert' : undefined}>{failure ?? strings.shelf.folders.addHint}</p>
    </Dialog>
  );
}

/** Handles `add-folder` on every screen. */
export function AddFolder(): ReactNode {
  const { app, engine } = useServices();
  const [home, setHome] = useState<FolderListing>();

  const choose = async (): Promise<void> => {
    const paths = await engine.call('folders.choose', {});
    for (const path of paths ?? []) await engine.call('folders.add', { path });
    if (paths) return;
    const nowhere = { path: '', parent: null, folders: [] };
    setHome(await engine.call('folders.browse', { path: '' }).catch(() => nowhere));
  };
  useCommands({
    'add-folder': () => void choose().catch((error) => app.getState().reportError(error)),
  });

  return home && <FolderBrowser home={home} onClose={() => setHome(undefined)} />;
}
