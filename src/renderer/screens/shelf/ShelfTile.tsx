import {
  Check,
  CircleCheck,
  CircleDashed,
  CircleMinus,
  Eraser,
  Ellipsis,
  Pencil,
  Play,
  SquareCheck,
  Unplug,
} from 'lucide-react';
import { memo, type MouseEvent, type ReactNode, useRef } from 'react';
import type { ShelfItem } from '../../../shared/model/shelf.ts';
import { strings } from '../../../shared/strings/index.ts';
import { itemSize } from '../../../shared/strings/phrases.ts';
import { useServices } from '../../state/services.ts';
import { Choice, Menu } from '../../ui/Menu.tsx';
import { fractionRead, type ShelfEntry } from './arrange.ts';
import { Cover } from './Cover.tsx';
import { useShelf, useShelfStore } from './shelf-state.ts';

/** What can be done to one item, or to all of a series. */
function ItemChoices({
  items,
  isSelected,
}: {
  items: ShelfItem[];
  isSelected: boolean;
}): ReactNode {
  const { setFinished, play, select, ask } = useShelfStore().getState();
  const { host } = useServices();
  const isFinished = items.every((item) => item.isFinished);
  const [item, another] = items;
  return (
    <>
      <Choice
        icon={isFinished ? CircleDashed : CircleCheck}
        label={isFinished ? strings.shelf.markUnread : strings.shelf.markRead}
        onClick={() => setFinished(items, !isFinished)}
      />
      <Choice icon={Play} label={strings.shelf.slideshow} onClick={() => play(items)} />
      <Choice
        icon={SquareCheck}
        label={isSelected ? strings.shelf.deselect : strings.shelf.select}
        onClick={() => select(items, !isSelected)}
      />
      {!host.visitor && (
        <>
          <hr />
          {item && !another && (
            <Choice
              icon={Pencil}
              label={strings.shelf.rename}
              onClick={() => ask({ kind: 'rename', item })}
            />
          )}
          <Choice
            icon={CircleMinus}
            label={strings.shelf.remove}
            onClick={() => ask({ kind: 'remove', items })}
          />
          <Choice
            icon={Eraser}
            label={strings.shelf.erase}
            onClick={() => ask({ kind: 'erase', items })}
          />
        </>
      )}
    </>
  );
}

function titleShowsPlace({ series, title }: ShelfItem): boolean {
  const shown = (title.normalize('NFKC').match(/\d+(?:\.\d+)?/g) ?? []).map(Number);
  return [series?.volume ?? null, series?.number ?? null].every(
    (value) => value === null || shown.includes(value),
  );
}

function placeInSeries({ series }: ShelfItem): string {
  const { volume = null, number = null } = series ?? {};
  return [
    volume !== null && strings.shelf.volume(volume),
    number !== null && strings.shelf.number(number),
  ]
    .filter(Boolean)
    .join(', ');
}

/**
 * What tells an item from its neighbours, besides its title. Within a series, titles differ only at
 * their ends, which a tile may cut off.
 */
export function byline(item: ShelfItem, isWithinSeries = false): string {
  const { author, volume, kind, pageCount, hasOnlyFilms } = item;
  const size = itemSize(kind, pageCount, hasOnlyFilms ? pageCount : 0);
  const place = volume ?? ((isWithinSeries || !titleShowsPlace(item)) && placeInSeries(item));
  return [place, author].filter(Boolean).join(' · ') || size;
}

function ReadingStatus({ entry: { items, isSeries, front } }: { entry: ShelfEntry }): ReactNode {
  const fraction = isSeries ? null : fractionRead(front);
  if (items.every(({ isOffline }) => isOffline))
    return (
      <small className="reading-status">
        <Unplug /> {strings.shelf.offline}
      </small>
    );
  if (items.every(({ isFinished }) => isFinished))
    return (
      <small className="reading-status">
        <CircleCheck /> {strings.shelf.read}
      </small>
    );
  return fraction !== null && <ReadSoFar fraction={fraction} />;
}

export function ReadSoFar({ fraction }: { fraction: number }): ReactNode {
  return (
    <small className="reading-status">
      <progress value={fraction} aria-hidden /> {strings.shelf.percent(fraction)}
    </small>
  );
}

interface ShelfTileProps {
  entry: ShelfEntry;
  place: number;
  total: number;
  isCursor: boolean;
  left: number;
  top: number;
  /** Selects from the cursor to here. */
  onExtend: (place: number) => void;
}

export const ShelfTile = memo(function ShelfTile(props: ShelfTileProps): ReactNode {
  const { entry, place, total, isCursor, left, top, onExtend } = props;
  const { key, title, items, isSeries, front } = entry;
  const store = useShelfStore();
  const isSelected = useShelf(({ selection }) => items.every(({ id }) => selection.has(id)));
  const isWithinSeries = useShelf(({ series }) => series !== null);
  const { host } = useServices();
  const tile = useRef<HTMLLIElement>(null);
  const tabIndex = isCursor ? 0 : -1;

  const onClick = ({ shiftKey, ctrlKey, metaKey }: MouseEvent): void => {
    const { selection, select, open, moveTo } = store.getState();
    if (shiftKey) onExtend(place);
    else if (ctrlKey || metaKey || selection.size > 0) select(items, !isSelected);
    else return open(entry);
    moveTo({ cursor: key });
  };

  return (
    <li
      ref={tile}
      className="shelf-tile"
      style={{ left, top }}
      aria-posinset={place + 1}
      aria-setsize={total}
      data-series={isSeries}
      data-selected={isSelected}
      onContextMenu={(event) => {
        event.preventDefault();
        const show = (): void =>
          tile.current?.querySelector<HTMLElement>('.shelf-tile-menu')?.click();
        // Where the menu is asked for on the way down, letting go would dismiss it again.
        if (event.buttons === 0) show();
        else window.addEventListener('pointerup', () => setTimeout(show), { once: true });
      }}
    >
      <button
        type="button"
        className="shelf-tile-face"
        title={isSeries || host.visitor ? title : `${title}\n${front.path}`}
        tabIndex={tabIndex}
        aria-pressed={isSelected || undefined}
        onClick={onClick}
      >
        <Cover item={front} />
        <strong dir="auto">{title}</strong>
        <small dir="auto">
          {isSeries
            ? strings.shelf.seriesSize(
                items.length,
                items.filter(({ isFinished }) => isFinished).length,
              )
            : byline(front, isWithinSeries)}
        </small>
        <ReadingStatus entry={entry} />
        {isSelected && <Check className="shelf-tile-tick" />}
      </button>
      <Menu
        icon={Ellipsis}
        label={strings.shelf.actions(title)}
        className="shelf-tile-menu"
        tabIndex={tabIndex}
      >
        <ItemChoices items={items} isSelected={isSelected} />
      </Menu>
    </li>
  );
});
