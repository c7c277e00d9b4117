import { ArrowUpDown, ChevronLeft, Play } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { SHELF_FILTERS, SHELF_SORTS } from '../../shared/calls/shelf.ts';
import type { ShelfItem } from '../../shared/shelf.ts';
import { words } from '../../shared/words/index.ts';
import { useServices } from '../app/services.ts';
import { useCommands } from '../commands/use-commands.ts';
import { CommandButton, IconButton } from '../controls/buttons.tsx';
import { Choice, Menu } from '../controls/Menu.tsx';
import { arrange, fractionRead, type Stack, stackOf, toContinue } from './arrange.ts';
import { Cover } from './Cover.tsx';
import { useShelf, useShelfStore } from './shelf-store.ts';
import { StackGrid } from './StackGrid.tsx';
import { byline, ReadSoFar } from './StackTile.tsx';

/** Plays the selection, or else all that is shown. */
function SlideshowButton({ stacks }: { stacks: Stack[] }): ReactNode {
  const store = useShelfStore();
  useCommands({
    play() {
      const { play, selection, items = [] } = store.getState();
      play(
        selection.size > 0
          ? items.filter(({ id }) => selection.has(id))
          : stacks.flatMap((stack) => stack.items),
      );
    },
  });
  return (
    <CommandButton
      command="play"
      icon={Play}
      label={words.shelf.slideshow}
      disabled={stacks.length === 0}
    />
  );
}

function ContinueReading({ items }: { items: ShelfItem[] }): ReactNode {
  const { openItem, moveTo } = useShelfStore().getState();
  const { host } = useServices();
  const reading = useMemo(() => toContinue(items), [items]);
  if (reading.length === 0) return null;
  return (
    <section aria-label={words.shelf.continueReading}>
      <h2>{words.shelf.continueReading}</h2>
      <div className="continued">
        {reading.map((item) => (
          <button
            key={item.id}
            type="button"
            title={host.visitor ? item.title : item.path}
            onClick={() => {
              moveTo({ cursor: null });
              openItem(item);
            }}
          >
            <Cover item={item} />
            <span>
              <strong dir="auto">{item.title}</strong>
              <small dir="auto">{item.isOffline ? words.shelf.offline : byline(item)}</small>
              <ReadSoFar fraction={fractionRead(item) ?? 0} />
            </span>
          </button>
        ))}
      </div>
    </section>
  );
}

export function AllItems({ items }: { items: ShelfItem[] }): ReactNode {
  const { rearrange } = useShelfStore().getState();
  const arrangement = useShelf((state) => state.arrangement);
  const stacks = useMemo(() => arrange(items, arrangement), [items, arrangement]);
  const { sort, filter, groupsSeries } = arrangement;
  return (
    <>
      <ContinueReading items={items} />
      <div className="shelf-tools">
        <div className="filters" role="group" aria-label={words.shelf.show}>
          {SHELF_FILTERS.map((each) => (
            <IconButton
              key={each}
              label={words.shelf.filters[each]}
              title=""
              aria-pressed={each === filter}
              onClick={() => rearrange({ filter: each })}
              showsLabel
            />
          ))}
        </div>
        <small className="roomy-only">
          {words.shelf.items(stacks.reduce((total, stack) => total + stack.items.length, 0))}
        </small>
        <SlideshowButton stacks={stacks} />
        <Menu icon={ArrowUpDown} label={words.shelf.sort}>
          {SHELF_SORTS.map((each) => (
            <Choice
              key={each}
              label={words.shelf.sorts[each]}
              isOn={each === sort}
              isRadio
              onClick={() => rearrange({ sort: each })}
            />
          ))}
          <hr />
          <Choice
            label={words.shelf.groupSeries}
            isOn={groupsSeries}
            onClick={() => rearrange({ groupsSeries: !groupsSeries })}
          />
        </Menu>
      </div>
      <StackGrid stacks={stacks} label={words.shelf.filters[filter]} />
      {stacks.length === 0 && (
        <div className="shelf-nothing">
          <p>{words.shelf.noneShown}</p>
          <IconButton
            label={words.shelf.showAll}
            className="filled"
            onClick={() => rearrange({ filter: 'all' })}
            showsLabel
          />
        </div>
      )}
    </>
  );
}

export function Series({ items }: { items: ShelfItem[] }): ReactNode {
  const stacks = useMemo(() => items.map(stackOf), [items]);
  const name = items[0]?.series?.name ?? '';
  return (
    <>
      <div className="shelf-tools series-tools">
        <CommandButton command="back" icon={ChevronLeft} label={words.shelf.back} />
        <h2 dir="auto">{name}</h2>
        <small>
          {words.shelf.seriesSize(
            items.length,
            items.filter(({ isFinished }) => isFinished).length,
          )}
        </small>
        <SlideshowButton stacks={stacks} />
      </div>
      <StackGrid stacks={stacks} label={name} />
    </>
  );
}
