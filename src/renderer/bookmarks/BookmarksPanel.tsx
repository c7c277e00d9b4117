import { BookmarkPlus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { MAX_NOTE_LENGTH } from '../../shared/calls/viewing.ts';
import { INDEXED_THUMBNAIL_SIZE, thumbnailUrl } from '../../shared/image-urls.ts';
import { words } from '../../shared/words/index.ts';
import { IconButton } from '../controls/buttons.tsx';
import { Picture } from '../controls/Picture.tsx';
import { useItem } from '../item/item-store.ts';
import { pageName } from '../item/page-names.ts';
import { Panel } from '../panels/Panel.tsx';
import { useBookmarks } from './BookmarksProvider.tsx';

function BookmarkRow({ index }: { index: number }): ReactNode {
  const { notes, setNote, remove } = useBookmarks((state) => state);
  const item = useItem((state) => state.summary.id);
  const name = useItem((state) => pageName(state.pages, index));
  const isCurrent = useItem((state) => state.position === index);
  const goTo = useItem((state) => state.goTo);

  return (
    <div className="bookmark" data-current={isCurrent}>
      <button type="button" aria-current={isCurrent} onClick={() => goTo(index)}>
        <Picture url={thumbnailUrl(item, index, INDEXED_THUMBNAIL_SIZE)} alt="" loading="lazy" />
        <strong>{name}</strong>
      </button>
      <textarea
        dir="auto"
        maxLength={MAX_NOTE_LENGTH}
        aria-label={words.bookmarks.noteOn(name)}
        placeholder={words.bookmarks.addNote}
        value={notes.get(index)}
        onChange={({ target }) => setNote(index, target.value)}
      />
      <IconButton
        icon={Trash2}
        label={words.bookmarks.remove(name)}
        onClick={() => remove(index)}
      />
    </div>
  );
}

export function BookmarksPanel(): ReactNode {
  const { notes, setNote } = useBookmarks((state) => state);
  const position = useItem((state) => state.position);
  const add = (
    <IconButton
      icon={BookmarkPlus}
      label={words.commands.bookmark}
      className="filled bookmark-add"
      disabled={notes.has(position)}
      showsLabel
      onClick={() => setNote(position, '')}
    />
  );
  return (
    <Panel title={words.commands.bookmarks} controls={add}>
      {notes.size === 0 && <p className="panel-note">{words.bookmarks.none}</p>}
      {[...notes.keys()]
        .sort((a, b) => a - b)
        .map((index) => (
          <BookmarkRow key={index} index={index} />
        ))}
    </Panel>
  );
}
