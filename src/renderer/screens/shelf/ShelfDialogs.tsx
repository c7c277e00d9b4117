import { Folder, Unplug } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { MAX_TITLE_LENGTH } from '../../../shared/contract/shelf.ts';
import { pathName } from '../../../shared/files/names.ts';
import type { ShelfItem } from '../../../shared/model/shelf.ts';
import { strings } from '../../../shared/strings/index.ts';
import { explain, explainCause } from '../../../shared/strings/phrases.ts';
import { IconButton } from '../../ui/buttons.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { type Question, useShelf, useShelfStore } from './shelf-state.ts';

/** Closing it as the user would gives the focus back to where it came from. */
function closeDialogAround(element: Element): void {
  element.closest('dialog')?.close();
}

function Rename({ item }: { item: ShelfItem }): ReactNode {
  const { ask, rename } = useShelfStore().getState();
  const [typed, setTyped] = useState(item.title);
  const [failure, setFailure] = useState<string>();
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current?.select(), []);
  return (
    <Dialog title={strings.shelf.renaming.title} className="prompt" onClose={() => ask(null)}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          const form = event.currentTarget;
          rename(item, typed).then(
            () => closeDialogAround(form),
            (error: unknown) => setFailure(explain(error)),
          );
        }}
      >
        <input
          ref={input}
          dir="auto"
          maxLength={MAX_TITLE_LENGTH}
          aria-label={strings.shelf.renaming.field}
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
        <button className="button primary">{strings.shelf.renaming.title}</button>
      </form>
      <p role={failure ? 'alert' : undefined}>{failure ?? strings.shelf.renaming.hint}</p>
    </Dialog>
  );
}

function Confirm({ kind, items }: Extract<Question, { items: unknown }>): ReactNode {
  const { ask, [kind]: act } = useShelfStore().getState();
  const { cancel } = strings.shelf.removing;
  const { title, hint, confirm } = strings.shelf[kind === 'erase' ? 'erasing' : 'removing'];
  return (
    <Dialog
      title={title(items[0]?.title ?? '', items.length)}
      className="prompt shelf-confirm"
      onClose={() => ask(null)}
    >
      <p>{hint}</p>
      <div
        onClick={({ target, currentTarget }) =>
          target !== currentTarget && closeDialogAround(currentTarget)
        }
      >
        <IconButton label={cancel} className="filled" showsLabel />
        <IconButton
          label={confirm}
          className={kind === 'erase' ? 'primary destructive' : 'primary'}
          onClick={() => act(items)}
          showsLabel
        />
      </div>
    </Dialog>
  );
}

function Folders(): ReactNode {
  const { ask, forget } = useShelfStore().getState();
  const folders = useShelf((state) => state.folders);
  const { name, hint, failures } = strings.shelf.folders;
  const list = useRef<HTMLUListElement>(null);
  // The first button forgets a folder, which a stray Enter should not.
  useEffect(() => list.current?.focus(), []);
  return (
    <Dialog title={name} className="prompt shelf-folders" onClose={() => ask(null)}>
      <ul ref={list} tabIndex={-1}>
        {folders.map((folder) => (
          <li key={folder.path}>
            {folder.isOffline ? <Unplug /> : <Folder />}
            <div>
              <strong dir="auto">{pathName(folder.path)}</strong>
              <small>
                {[folder.isOffline && strings.shelf.offline, folder.path]
                  .filter(Boolean)
                  .join(' · ')}
              </small>
            </div>
            <IconButton
              label={strings.shelf.folders.forget}
              aria-label={strings.shelf.folders.forgetNamed(pathName(folder.path))}
              className="filled"
              onClick={() => forget(folder)}
              showsLabel
            />
            {folder.failures.length > 0 && (
              <details open>
                <summary>{failures(folder.failures.length)}</summary>
                {folder.failures.map(explainCause).join('\n')}
              </details>
            )}
          </li>
        ))}
      </ul>
      <p>{hint}</p>
    </Dialog>
  );
}

/** Whichever of the shelf's dialogs is open. */
export function ShelfDialogs(): ReactNode {
  const question = useShelf((state) => state.question);
  if (question?.kind === 'rename') return <Rename item={question.item} />;
  if (question?.kind === 'folders') return <Folders />;
  return question && <Confirm {...question} />;
}
