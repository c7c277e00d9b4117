import { CircleCheck, ListChecks } from 'lucide-react';
import type { ReactNode } from 'react';
import type { SortOrder } from '../../shared/model.ts';
import { words } from '../../shared/words/index.ts';
import { Choice, CommandChoice } from '../controls/Menu.tsx';
import { useItem } from '../item/item-store.ts';
import { MoreMenu } from '../item/MoreMenu.tsx';

function SortChoices(): ReactNode {
  const { sort = 'name', isReversed = false } = useItem((state) => state.view);
  const changeView = useItem((state) => state.changeView);
  return (
    <>
      {Object.entries(words.grid.sorts).map(([order, label]) => (
        <Choice
          key={order}
          label={label}
          isOn={order === sort}
          isRadio
          onClick={() => changeView({ sort: order as SortOrder, isReversed: false })}
        />
      ))}
      <Choice
        label={words.grid.reversed[sort]}
        isOn={isReversed}
        onClick={() => changeView({ isReversed: !isReversed })}
      />
      <hr />
    </>
  );
}

export function GridMenu(): ReactNode {
  const isAlbum = useItem((state) => state.summary.kind === 'album');
  return (
    <MoreMenu>
      {isAlbum && <SortChoices />}
      <CommandChoice command="select" icon={CircleCheck} />
      <CommandChoice command="select-all" icon={ListChecks} />
    </MoreMenu>
  );
}
