import { Folder } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { strings } from '../../../shared/strings/index.ts';
import { useServices } from '../../state/services.ts';

/** A browser has no dialog that tells a folder's path, so there it is typed. */
export function BooksFolder({ folder }: { folder: string }): ReactNode {
  const { engine } = useServices();
  const [typed, setTyped] = useState<string>();

  const change = async (): Promise<void> => {
    const chosen = typed === undefined ? await engine.call('folders.choose', {}) : [typed.trim()];
    if (chosen?.[0]) await engine.call('fetching.setFolder', { path: chosen[0] });
    setTyped(chosen ? undefined : folder);
  };

  return (
    <form
      className="fetch-folder"
      onSubmit={(event) => {
        event.preventDefault();
        change().catch(console.warn);
      }}
    >
      <Folder />
      {typed === undefined ? (
        <p title={folder}>
          {strings.fetching.savedIn}{' '}
          <span>
            <bdi dir="ltr">{folder}</bdi>
          </span>
        </p>
      ) : (
        <input
          autoFocus
          spellCheck={false}
          aria-label={strings.fetching.folder}
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
      )}
      <button className="link">
        {typed === undefined ? strings.fetching.change : strings.fetching.useFolder}
      </button>
    </form>
  );
}
