import { BookmarkPlus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { INDEXED_THUMBNAIL_SIZE, thumbnailUrl } from '../../../shared/contract/urls.ts';
import { MAX_NOTE_LENGTH } from '../../../shared/contract/user-data.ts';
import { strings } from '../../../shared/strings/index.ts';
import { useItem } from '../../state/item.ts';
import { pageName } from '../../state/page-names.ts';
import { IconButton } from '../../ui/buttons.tsx';
import { Panel } from '../../ui/Panel.tsx';
import { Picture } from '../../ui/Picture.tsx';
import { useBookmarks } from './bookmarks-state.tsx';

function BookmarkRow({ index }: { index: number }): ReactNode {
  const { notes, setNote, remove } = useBookmarks((state) => state);
  const item = useItem((state) => state.summary.id);
  const name = useItem((state) => pageName(state, index));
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
        aria-label={strings.bookmarks.noteOn(name)}
        placeholder={strings.bookmarks.addNote}
        value={notes.get(index)}
        onChange={({ target }) => setNote(index, target.value)}
      />
      <IconButton
        icon={Trash2}
        label={strings.bookmarks.remove(name)}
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
      label={strings.commands.bookmark}
      className="filled bookmark-add"
      disabled={notes.has(position)}
      showsLabel
      onClick={() => setNote(position, '')}
    />
  );
  return (
    <Panel title={strings.commands.bookmarks} controls={add}>
      {notes.size === 0 && <p className="panel-note">{strings.bookmarks.none}</p>}
      {[...notes.keys()]
        .sort((a, b) => a - b)
        .map((index) => (
          <BookmarkRow key={index} index={index} />
        ))}
    </Panel>
  );
}
