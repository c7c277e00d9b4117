import { BookmarkPlus, Trash2 } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useMemo, useRef } from 'react';
import { MAX_NOTE_LENGTH } from '../../../shared/contract/user-data.ts';
import { strings } from '../../../shared/strings/index.ts';
import { currentPage, isAt, unfiltered, useItem, useItemStore } from '../../state/item.ts';
import { pageName, positionText } from '../../state/page-names.ts';
import { IconButton } from '../../ui/buttons.tsx';
import { Panel } from '../../ui/Panel.tsx';
import { Thumbnail } from '../../viewer/Thumbnail.tsx';
import { type Mark, useBookmarks } from './bookmarks-state.tsx';
import { markInView, spotOn } from './marking.ts';

/** While it has the focus, the field has its own undo. Leaving it makes the editing one act. */
function NoteField({ mark, name }: { mark: Mark; name: string }): ReactNode {
  const { setNote, offerOldNote } = useBookmarks((state) => state);
  const before = useRef<string>(undefined);

  const edit = (note: string): void => {
    before.current ??= mark.note;
    // Words that were typed only now count too, if one stroke wipes them out.
    const isWiped = note.length <= 1 && mark.note.length > 2;
    if (isWiped && mark.note.includes(before.current)) before.current = mark.note;
    void setNote(mark, note);
  };
  const finish = (): void => {
    if (before.current) offerOldNote(mark, before.current);
    before.current = undefined;
  };
  // A field that is removed has no blur event.
  const onRemoved = useEffectEvent(finish);
  useEffect(() => () => onRemoved(), []);

  return (
    <textarea
      dir="auto"
      maxLength={MAX_NOTE_LENGTH}
      aria-label={strings.bookmarks.noteOn(name)}
      aria-invalid={mark.isUnsaved}
      placeholder={strings.bookmarks.addNote}
      value={mark.note}
      onChange={({ target }) => edit(target.value)}
      onBlur={finish}
    />
  );
}

function BookmarkRow({ mark }: { mark: Mark }): ReactNode {
  const { index, depth } = mark;
  const remove = useBookmarks((state) => state.remove);
  const name = useItem((state) => pageName(state, index));
  const isCurrent = useItem(
    (state) => isAt(state, index) && markInView(state, [mark], index) === mark,
  );
  const goTo = useItem((state) => state.goTo);
  // A photo is named by its file, so its number in the viewer goes beside that.
  const number = useItem(({ summary, sequence }) =>
    summary.kind === 'album' && sequence.slotOf(index) !== -1
      ? positionText(sequence, [index])
      : '',
  );

  return (
    <div className="bookmark" data-current={isCurrent}>
      <button type="button" aria-current={isCurrent} onClick={() => goTo(index, depth)}>
        <Thumbnail index={index} />
        <strong>{name}</strong>{' '}
        <small>
          {[number, depth && strings.reader.percent(depth)].filter(Boolean).join(' · ')}
        </small>
      </button>
      <NoteField mark={mark} name={name} />
      {mark.isUnsaved && <p className="bookmark-unsaved">{strings.notSaved}</p>}
      <IconButton
        icon={Trash2}
        label={strings.bookmarks.remove(name)}
        // It takes the focus from any note, which would otherwise keep Ctrl+Z for itself.
        onMouseDown={undefined}
        onClick={() => void remove(mark)}
      />
    </div>
  );
}

function AddButton({ index, isNamed }: { index: number; isNamed: boolean }): ReactNode {
  const store = useItemStore();
  const { marks, add } = useBookmarks((state) => state);
  const name = useItem((state) => pageName(state, index));
  const isMarked = useItem((state) => markInView(state, marks, index) !== undefined);
  return (
    <IconButton
      icon={BookmarkPlus}
      label={isNamed ? strings.bookmarks.add(name) : strings.commands.bookmark}
      className="filled"
      disabled={isMarked}
      showsLabel
      onClick={() => void add(spotOn(store.getState(), index))}
    />
  );
}

function AddButtons(): ReactNode {
  const spread = useItem((state) => state.spread);
  const current = useItem(currentPage);
  const indexes = spread.length > 1 ? spread : [current ?? []].flat();
  return (
    <div className="bookmark-adding">
      {indexes.map((index, side) => (
        <AddButton key={side} index={index} isNamed={indexes.length > 1} />
      ))}
    </div>
  );
}

export function BookmarksPanel(): ReactNode {
  const store = useItemStore();
  const marks = useBookmarks((state) => state.marks);
  const sequence = useItem((state) => state.sequence);
  const { slotOf } = useMemo(
    () => unfiltered({ ...store.getState(), sequence }),
    [store, sequence],
  );
  const slot = ({ index }: Mark): number => (slotOf(index) === -1 ? index : slotOf(index));
  return (
    <Panel title={strings.commands.bookmarks} controls={<AddButtons />}>
      {marks.length === 0 && <p className="panel-note">{strings.bookmarks.none}</p>}
      {marks
        .toSorted((a, b) => slot(a) - slot(b) || (a.depth ?? 0) - (b.depth ?? 0))
        .map((mark) => (
          <BookmarkRow key={`${mark.index} ${mark.depth}`} mark={mark} />
        ))}
    </Panel>
  );
}
