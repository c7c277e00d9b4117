/** What can be done in one of the user's albums, while it is shown. */
import { type DragEvent, type HTMLAttributes, useRef } from 'react';
import { strings } from '../../../shared/strings/index.ts';
import { useCommands } from '../../state/commands.ts';
import {
  chosenInOrder,
  chosenPages,
  currentPage,
  type ItemState,
  selectedPages,
  useItem,
  useItemStore,
} from '../../state/item.ts';
import { useServices } from '../../state/services.ts';

/** The key of the album, if that is what the list shows. */
export function ownAlbumOf({ photos }: ItemState): string | undefined {
  return photos?.view.kind === 'own' && !photos.grouping ? photos.view.album : undefined;
}

/** The tile under a drag, and whether the pointer is on its second half. */
function dropPlace({
  target,
  clientX,
}: DragEvent): { tile: HTMLElement; isAfter: boolean } | undefined {
  const tile = (target as Element).closest<HTMLElement>('[data-page]');
  const box = tile?.getBoundingClientRect();
  return tile && box ? { tile, isAfter: clientX > box.left + box.width / 2 } : undefined;
}

/** Handles the album's commands, and gives the handlers by which its tiles are dragged into order. */
export function useOwnAlbum(): HTMLAttributes<HTMLElement> {
  const { app } = useServices();
  const store = useItemStore();
  const album = useItem(ownAlbumOf);
  const hasChosen = useItem((state) => currentPage(state) !== null && state.screen === 'grid');
  const dragged = useRef<number[]>([]);
  const marked = useRef<HTMLElement>(undefined);
  const { save, offerUndo } = app.getState();
  const item = store.getState().summary.id;
  const undoing = (text: string) => (act: number) =>
    offerUndo(text, () => save('shelf.undo', { act }));

  /** To before the picture that is now at this slot. */
  const move = (indexes: number[], slot: number): void => {
    const { sequence } = store.getState();
    const before = slot < sequence.length ? sequence.pageAt(slot) : null;
    if (album)
      void save('albums.move', { item, album, indexes, before }, undoing(strings.albums.moved));
  };
  const step = (way: 1 | -1): void => {
    const state = store.getState();
    const indexes = chosenInOrder(state);
    const slot = state.sequence.slotOf(indexes.at(way === 1 ? -1 : 0) ?? -1) + way;
    if (slot >= 0 && slot < state.sequence.length) move(indexes, way === 1 ? slot + 1 : slot);
  };
  const remove = (key: string): void => {
    const state = store.getState();
    const onSaved = undoing(strings.albums.removed(state.photos?.title ?? ''));
    void save('albums.remove', { item, album: key, indexes: chosenPages(state) }, onSaved);
    store.setState({ selection: new Set() });
  };
  useCommands(
    album && hasChosen
      ? {
          'remove-from-album': () => remove(album),
          'move-earlier': () => step(-1),
          'move-later': () => step(1),
        }
      : {},
  );

  const mark = (place?: ReturnType<typeof dropPlace>): void => {
    marked.current?.removeAttribute('data-drop');
    marked.current = place?.tile;
    place?.tile.setAttribute('data-drop', place.isAfter ? 'after' : 'before');
  };
  const indexOf = (tile: HTMLElement): number => Number(tile.dataset.page) - 1;
  if (!album) return {};
  return {
    onDragStart(event) {
      const [tile, state] = [dropPlace(event)?.tile, store.getState()];
      if (!tile) return;
      dragged.current = state.selection.has(indexOf(tile)) ? selectedPages(state) : [indexOf(tile)];
      event.dataTransfer.effectAllowed = 'move';
    },
    onDragOver(event) {
      if (dragged.current.length === 0) return;
      event.preventDefault();
      mark(dropPlace(event));
    },
    onDrop(event) {
      const { sequence } = store.getState();
      const place = dropPlace(event);
      // Below the last row is the end.
      const isAtEnd = !(event.target as Element).closest('.grid-content');
      if (dragged.current.length === 0 || !(place ?? isAtEnd)) return;
      move(
        dragged.current,
        place ? sequence.slotOf(indexOf(place.tile)) + Number(place.isAfter) : sequence.length,
      );
    },
    onDragEnd() {
      dragged.current = [];
      mark();
    },
  };
}
