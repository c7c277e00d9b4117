import { Check, CircleCheck, Ellipsis, Unplug } from 'lucide-react';
import { memo, type MouseEvent, type ReactNode, useRef } from 'react';
import type { ShelfItem } from '../../shared/shelf.ts';
import { words } from '../../shared/words/index.ts';
import { useServices } from '../app/services.ts';
import { Menu } from '../controls/Menu.tsx';
import { fractionRead, type Stack } from './arrange.ts';
import { Cover } from './Cover.tsx';
import { ItemChoices } from './ItemChoices.tsx';
import { useShelf, useShelfStore } from './shelf-store.ts';

/** What tells an item from its neighbours, besides its title. */
export function byline({ author, volume, series, title, kind, pageCount }: ShelfItem): string {
  const number = series?.number ?? null;
  const place =
    volume ?? (number !== null && !title.includes(String(number)) && words.shelf.number(number));
  return [place, author].filter(Boolean).join(' · ') || words.item.size(kind, pageCount);
}

function Standing({ stack: { items, isSeries, front } }: { stack: Stack }): ReactNode {
  const fraction = isSeries ? null : fractionRead(front);
  if (items.every(({ isOffline }) => isOffline))
    return (
      <small className="standing">
        <Unplug /> {words.shelf.offline}
      </small>
    );
  if (items.every(({ isFinished }) => isFinished))
    return (
      <small className="standing">
        <CircleCheck /> {words.shelf.read}
      </small>
    );
  return fraction !== null && <ReadSoFar fraction={fraction} />;
}

export function ReadSoFar({ fraction }: { fraction: number }): ReactNode {
  return (
    <small className="standing">
      <progress value={fraction} aria-hidden /> {words.shelf.percent(fraction)}
    </small>
  );
}

interface StackTileProps {
  stack: Stack;
  place: number;
  total: number;
  isCursor: boolean;
  left: number;
  top: number;
  /** Selects from the cursor to here. */
  onExtend: (place: number) => void;
}

export const StackTile = memo(function StackTile(props: StackTileProps): ReactNode {
  const { stack, place, total, isCursor, left, top, onExtend } = props;
  const { key, title, items, isSeries, front } = stack;
  const store = useShelfStore();
  const isSelected = useShelf(({ selection }) => items.every(({ id }) => selection.has(id)));
  const { host } = useServices();
  const tile = useRef<HTMLLIElement>(null);
  const tabIndex = isCursor ? 0 : -1;

  const onClick = ({ shiftKey, ctrlKey, metaKey }: MouseEvent): void => {
    const { selection, select, open, moveTo } = store.getState();
    if (shiftKey) onExtend(place);
    else if (ctrlKey || metaKey || selection.size > 0) select(items, !isSelected);
    else return open(stack);
    moveTo({ cursor: key });
  };

  return (
    <li
      ref={tile}
      className="stack"
      style={{ left, top }}
      aria-posinset={place + 1}
      aria-setsize={total}
      data-series={isSeries}
      data-selected={isSelected}
      onContextMenu={(event) => {
        event.preventDefault();
        const show = (): void => tile.current?.querySelector<HTMLElement>('.stack-menu')?.click();
        // Where the menu is asked for on the way down, letting go would dismiss it again.
        if (event.buttons === 0) show();
        else window.addEventListener('pointerup', () => setTimeout(show), { once: true });
      }}
    >
      <button
        type="button"
        className="stack-face"
        title={isSeries || host.visitor ? title : `${title}\n${front.path}`}
        tabIndex={tabIndex}
        aria-pressed={isSelected || undefined}
        onClick={onClick}
      >
        <Cover item={front} />
        <strong dir="auto">{title}</strong>
        <small dir="auto">
          {isSeries
            ? words.shelf.seriesSize(
                items.length,
                items.filter(({ isFinished }) => isFinished).length,
              )
            : byline(front)}
        </small>
        <Standing stack={stack} />
        {isSelected && <Check className="stack-tick" />}
      </button>
      <Menu
        icon={Ellipsis}
        label={words.shelf.actions(title)}
        className="stack-menu"
        tabIndex={tabIndex}
      >
        <ItemChoices items={items} isSelected={isSelected} />
      </Menu>
    </li>
  );
});
