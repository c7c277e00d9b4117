import { CircleCheck, CircleDashed, CircleMinus, Pencil, Play, SquareCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ShelfItem } from '../../shared/shelf.ts';
import { words } from '../../shared/words/index.ts';
import { useServices } from '../app/services.ts';
import { Choice } from '../controls/Menu.tsx';
import { useShelfStore } from './shelf-store.ts';

/** What can be done to one item, or to all of a series. */
export function ItemChoices({
  items,
  isSelected,
}: {
  items: ShelfItem[];
  isSelected: boolean;
}): ReactNode {
  const { mark, play, select, ask } = useShelfStore().getState();
  const { host } = useServices();
  const isFinished = items.every((item) => item.isFinished);
  const [item, another] = items;
  return (
    <>
      <Choice
        icon={isFinished ? CircleDashed : CircleCheck}
        label={isFinished ? words.shelf.markUnread : words.shelf.markRead}
        onClick={() => mark(items, !isFinished)}
      />
      <Choice icon={Play} label={words.shelf.slideshow} onClick={() => play(items)} />
      <Choice
        icon={SquareCheck}
        label={isSelected ? words.shelf.deselect : words.shelf.select}
        onClick={() => select(items, !isSelected)}
      />
      {!host.visitor && (
        <>
          <hr />
          {item && !another && (
            <Choice
              icon={Pencil}
              label={words.shelf.rename}
              onClick={() => ask({ kind: 'rename', item })}
            />
          )}
          <Choice
            icon={CircleMinus}
            label={words.shelf.remove}
            onClick={() => ask({ kind: 'remove', items })}
          />
        </>
      )}
    </>
  );
}
