import { CircleCheck, ListChecks } from 'lucide-react';
import type { ReactNode } from 'react';
import type { SortOrder } from '../../../shared/model/item.ts';
import { strings } from '../../../shared/strings/index.ts';
import { ownAlbumOf } from '../../features/albums/own-album.ts';
import { MoreMenu } from '../../features/toolbar/ItemBar.tsx';
import { sortingOf, useItem } from '../../state/item.ts';
import { Choice, CommandChoice } from '../../ui/Menu.tsx';

function SortChoices(): ReactNode {
  const sort = useItem((state) => sortingOf(state).sort);
  const isReversed = useItem((state) => sortingOf(state).isReversed);
  const isPhotos = useItem(({ photos }) => photos !== null);
  const changeView = useItem((state) => state.changeView);
  return (
    <>
      {Object.entries(strings.grid.sorts).map(([order, label]) => (
        <Choice
          key={order}
          label={label}
          isOn={order === sort}
          isRadio
          onClick={() =>
            changeView({ sort: order as SortOrder, isReversed: isPhotos && order === 'taken' })
          }
        />
      ))}
      <Choice
        label={strings.grid.reversed[sort]}
        isOn={isReversed}
        onClick={() => changeView({ sort, isReversed: !isReversed })}
      />
      <hr />
    </>
  );
}

export function GridMenu({ children }: { children?: ReactNode }): ReactNode {
  const isSorted = useItem((state) => state.summary.kind === 'album' && !ownAlbumOf(state));
  return (
    <MoreMenu>
      {isSorted && <SortChoices />}
      <CommandChoice command="select" icon={CircleCheck} />
      <CommandChoice command="select-all" icon={ListChecks} />
      {children}
    </MoreMenu>
  );
}
