import './dialogs.css';
import { CornerLeftUp, Folder } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { messageOf } from '../../shared/errors.ts';
import type { FolderListing } from '../../shared/shelf.ts';
import { words } from '../../shared/words/index.ts';
import { useServices } from '../app/services.ts';
import { useCommands } from '../commands/use-commands.ts';
import { IconButton } from '../controls/buttons.tsx';
import { Dialog } from '../controls/Dialog.tsx';
import { useSettled } from '../controls/use-settled.ts';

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
      title={words.shelf.folders.addTitle}
      className="prompt folder-browser"
      onClose={onClose}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          engine
            .call('folders.add', { path: typed })
            .then(onClose, (error) => setFailure(messageOf(error)));
        }}
      >
        <input
          ref={input}
          spellCheck={false}
          aria-label={words.shelf.folders.path}
          aria-invalid={failure !== undefined}
          value={typed}
          onChange={({ target }) => goTo(target.value)}
        />
        <button className="button primary" disabled={!typed}>
          {words.shelf.folders.add}
        </button>
      </form>
      <div className="folder-list">
        {parent && (
          <IconButton
            icon={CornerLeftUp}
            label={words.shelf.folders.up}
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
        {folders.length === 0 && <small>{words.shelf.folders.noneInside}</small>}
      </div>
      <p role={failure ? 'alert' : undefined}>{failure ?? words.shelf.folders.addHint}</p>
    </Dialog>
  );
}

/** Answers to `add-folder` on every screen. */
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
    'add-folder': () =>
      void choose().catch((error) =>
        app.getState().notify({ tone: 'error', message: messageOf(error) }),
      ),
  });

  return home && <FolderBrowser home={home} onClose={() => setHome(undefined)} />;
}
