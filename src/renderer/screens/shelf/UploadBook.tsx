import { explain } from '../../../shared/strings/phrases.ts';
import './upload.css';
import { BookPlus } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { MAX_TITLE_LENGTH } from '../../../shared/contract/shelf.ts';
import { type Outcome, unwrap } from '../../../shared/errors.ts';
import { archiveTitle } from '../../../shared/files/names.ts';
import { strings } from '../../../shared/strings/index.ts';
import { useApp } from '../../state/services.ts';
import { IconButton } from '../../ui/buttons.tsx';
import { Dialog } from '../../ui/Dialog.tsx';

/** XMLHttpRequest, as `fetch` reports no progress for an upload. Returns the book's key. */
function send(
  request: XMLHttpRequest,
  form: FormData,
  onProgress: (fraction: number) => void,
): Promise<string> {
  return new Promise<Outcome<string>>((resolve, reject) => {
    const fail = (): void => reject(new Error(strings.visiting.broken));
    request.open('POST', 'upload');
    request.setRequestHeader('Accept', 'application/json');
    request.responseType = 'json';
    request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    request.onload = () =>
      request.response ? resolve(request.response as Outcome<string>) : fail();
    request.onerror = fail;
    request.send(form);
  }).then(unwrap);
}

function AddBookDialog({ onClose }: { onClose: () => void }): ReactNode {
  const open = useApp((state) => state.open);
  const request = useRef<XMLHttpRequest>(null);
  const [title, setTitle] = useState('');
  /** A title that the visitor typed outlasts a change of file. */
  const [isTyped, setIsTyped] = useState(false);
  const [sent, setSent] = useState<number | null>(null);
  const [failure, setFailure] = useState('');

  const submit = (form: FormData): void => {
    setSent(0);
    setFailure('');
    send((request.current = new XMLHttpRequest()), form, setSent).then(
      (key) => open([key]),
      (error: unknown) => {
        setSent(null);
        setFailure(explain(error));
      },
    );
  };

  return (
    <Dialog
      title={strings.visiting.addBook}
      className="add-book"
      onClose={() => {
        request.current?.abort();
        onClose();
      }}
    >
      <form
        onSubmit={(event) => {
          event.preventDefault();
          submit(new FormData(event.currentTarget));
        }}
      >
        <label>
          {strings.visiting.file}
          <input
            name="zip_file"
            type="file"
            required
            onChange={({ target }) => {
              if (!isTyped) setTitle(archiveTitle(target.files?.[0]?.name ?? ''));
              setFailure('');
            }}
          />
        </label>
        <label>
          {strings.visiting.bookTitle}
          <input
            name="book_title"
            dir="auto"
            autoComplete="off"
            maxLength={MAX_TITLE_LENGTH}
            value={title}
            onChange={({ target }) => {
              setTitle(target.value);
              setIsTyped(target.value.trim() !== '');
            }}
          />
        </label>
        {failure && <p role="alert">{failure}</p>}
        {sent !== null && (
          <progress value={sent < 1 ? sent : undefined} aria-label={strings.visiting.sending} />
        )}
        <button className="button primary" disabled={sent !== null}>
          {strings.visiting[sent === null ? 'send' : sent < 1 ? 'sending' : 'checking']}
        </button>
      </form>
    </Dialog>
  );
}

export function UploadBook(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <IconButton
        icon={BookPlus}
        label={strings.visiting.addBook}
        className="primary add-book-button"
        showsLabel
        onClick={() => setOpen(true)}
      />
      {isOpen && <AddBookDialog onClose={() => setOpen(false)} />}
    </>
  );
}
