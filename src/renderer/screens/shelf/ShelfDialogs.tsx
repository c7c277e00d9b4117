import { Folder, Unplug } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { pathName } from '../../../shared/files/names.ts';
import type { ShelfItem } from '../../../shared/model/shelf.ts';
import { strings } from '../../../shared/strings/index.ts';
import { explainCause } from '../../../shared/strings/phrases.ts';
import { RenameDialog } from '../../ui/RenameDialog.tsx';
import { IconButton } from '../../ui/buttons.tsx';
import { Dialog } from '../../ui/Dialog.tsx';
import { type Question, useShelf, useShelfStore } from './shelf-state.ts';

/** Closing it as the user would gives the focus back to where it came from. */
function closeDialogAround(element: Element): void {
  element.closest('dialog')?.close();
}

function Rename({ item }: { item: ShelfItem }): ReactNode {
  const { ask, rename } = useShelfStore().getState();
  return (
    <RenameDialog
      title={item.title}
      hint={strings.shelf.renaming.hint}
      onRename={(typed) => rename(item, typed)}
      onClose={() => ask(null)}
    />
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
