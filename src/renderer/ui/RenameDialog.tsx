import { type ReactNode, useEffect, useRef, useState } from 'react';
import { MAX_TITLE_LENGTH } from '../../shared/contract/shelf.ts';
import { strings } from '../../shared/strings/index.ts';
import { explain } from '../../shared/strings/phrases.ts';
import { Dialog } from './Dialog.tsx';

interface RenameDialogProps {
  title: string;
  hint?: string;
  /** If it fails, the dialog stays and says why. */
  onRename: (typed: string) => Promise<void>;
  onClose: () => void;
}

export function RenameDialog({ title, hint, onRename, onClose }: RenameDialogProps): ReactNode {
  const [typed, setTyped] = useState(title);
  const [failure, setFailure] = useState<string>();
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current?.select(), []);

  return (
    <Dialog title={strings.shelf.renaming.title} className="prompt" onClose={onClose}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          const dialog = event.currentTarget.closest('dialog');
          // Closing it as the user would gives the focus back to where it came from.
          onRename(typed).then(
            () => dialog?.close(),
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
      {(failure ?? hint) && <p role={failure ? 'alert' : undefined}>{failure ?? hint}</p>}
    </Dialog>
  );
}
