import { BookImage } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useState } from 'react';
import type { OwnAlbum } from '../../../shared/contract/photos.ts';
import { MAX_TITLE_LENGTH } from '../../../shared/contract/shelf.ts';
import { folded } from '../../../shared/files/safe-names.ts';
import { strings } from '../../../shared/strings/index.ts';
import { numeral } from '../../../shared/strings/numbers.ts';
import { useCommands } from '../../state/commands.ts';
import { chosenInOrder, currentPage, useItem, useItemStore } from '../../state/item.ts';
import { useAnswer, useServices } from '../../state/services.ts';
import { Dialog } from '../../ui/Dialog.tsx';
import { IconButton } from '../../ui/buttons.tsx';
import './albums.css';

/** The arrows go through the field and the albums. */
function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step || event.nativeEvent.isComposing) return;
  event.preventDefault();
  const dialog = event.currentTarget.closest('dialog');
  const stops = [...(dialog?.querySelectorAll<HTMLElement>('input, li button') ?? [])];
  stops[stops.indexOf(event.target as HTMLElement) + step]?.focus();
}

function AlbumChooser({ indexes, onClose }: { indexes: number[]; onClose: () => void }): ReactNode {
  const { app } = useServices();
  const store = useItemStore();
  const item = useItem((state) => state.summary.id);
  const albums = useAnswer('albums.list', {});
  const [typed, setTyped] = useState('');
  const title = typed.trim();
  const same = albums?.find((album) => folded(album.title) === folded(title));
  const matching = albums?.filter((album) => folded(album.title).includes(folded(title)));
  const [isSaving, setSaving] = useState(false);

  /** With no album it makes one. What was typed stays until it has been stored. */
  const add = async (album?: OwnAlbum): Promise<void> => {
    const { save, offerUndo } = app.getState();
    const onSaved = (act: number): void => {
      onClose();
      store.setState({ selection: new Set() });
      offerUndo(strings.albums.added(album?.title ?? title), () => save('shelf.undo', { act }));
    };
    setSaving(true);
    await (album
      ? save('albums.add', { item, indexes, album: album.key }, onSaved)
      : save('albums.create', { item, indexes, title }, onSaved));
    setSaving(false);
  };

  return (
    <Dialog
      title={strings.albums.add(indexes.length)}
      className="prompt album-chooser"
      onClose={onClose}
    >
      <form
        onKeyDown={moveFocus}
        onSubmit={(event) => {
          event.preventDefault();
          if (title && !isSaving) void add(same);
        }}
      >
        <input
          dir="auto"
          maxLength={MAX_TITLE_LENGTH}
          aria-label={strings.albums.newTitle}
          placeholder={strings.albums.newTitle}
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
        <button className="button primary" disabled={!title || isSaving}>
          {same ? strings.shelf.folders.add : strings.albums.create}
        </button>
      </form>
      <ul onKeyDown={moveFocus}>
        {matching?.map((album) => (
          <li key={album.key}>
            <IconButton
              icon={BookImage}
              label={album.title}
              title=""
              disabled={isSaving}
              onClick={() => void add(album)}
              showsLabel
            >
              <small>{numeral(album.count)}</small>
            </IconButton>
          </li>
        ))}
      </ul>
    </Dialog>
  );
}

/** Handles the command that puts the chosen pictures into one of the user's albums. */
export function AddToAlbum(): ReactNode {
  const store = useItemStore();
  const isOffered = useItem(
    (state) =>
      Boolean(state.summary.isInPhotos) &&
      (currentPage(state) !== null || state.selection.size > 0),
  );
  const [indexes, setIndexes] = useState<number[] | null>(null);
  useCommands(
    isOffered ? { 'add-to-album': () => setIndexes(chosenInOrder(store.getState())) } : {},
  );
  return indexes && <AlbumChooser indexes={indexes} onClose={() => setIndexes(null)} />;
}
