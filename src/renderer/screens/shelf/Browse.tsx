import { ArrowUpDown, ChevronLeft, Play } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { SHELF_FILTERS, SHELF_SORTS } from '../../../shared/contract/shelf.ts';
import type { ShelfItem } from '../../../shared/model/shelf.ts';
import { strings } from '../../../shared/strings/index.ts';
import { useCommands } from '../../state/commands.ts';
import { useServices } from '../../state/services.ts';
import { CommandButton, IconButton } from '../../ui/buttons.tsx';
import { Choice, Menu } from '../../ui/Menu.tsx';
import { arrange, entryOf, fractionRead, type ShelfEntry, toContinue } from './arrange.ts';
import { Cover } from './Cover.tsx';
import { selectedItems, useShelf, useShelfStore } from './shelf-state.ts';
import { ShelfGrid } from './ShelfGrid.tsx';
import { byline, ReadSoFar } from './ShelfTile.tsx';

/** Plays the selection, or else all that is shown. */
function SlideshowButton({ entries }: { entries: ShelfEntry[] }): ReactNode {
  const store = useShelfStore();
  const play = (): void => {
    const state = store.getState();
    const selected = selectedItems(state);
    state.play(selected.length > 0 ? selected : entries.flatMap((entry) => entry.items));
  };
  useCommands({ play, slideshow: play });
  return (
    <CommandButton
      command="play"
      icon={Play}
      label={strings.shelf.slideshow}
      disabled={entries.length === 0}
    />
  );
}

function ContinueReading({ items }: { items: ShelfItem[] }): ReactNode {
  const { openItem, moveTo } = useShelfStore().getState();
  const { host } = useServices();
  const reading = useMemo(() => toContinue(items), [items]);
  if (reading.length === 0) return null;
  return (
    <section aria-label={strings.shelf.continueReading}>
      <h2>{strings.shelf.continueReading}</h2>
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
              <small dir="auto">{item.isOffline ? strings.shelf.offline : byline(item)}</small>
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
  const entries = useMemo(() => arrange(items, arrangement), [items, arrangement]);
  const { sort, filter, groupsSeries } = arrangement;
  return (
    <>
      <ContinueReading items={items} />
      <div className="shelf-tools">
        <div className="filters" role="group" aria-label={strings.shelf.show}>
          {SHELF_FILTERS.map((each) => (
            <IconButton
              key={each}
              label={strings.shelf.filters[each]}
              title=""
              aria-pressed={each === filter}
              onClick={() => rearrange({ filter: each })}
              showsLabel
            />
          ))}
        </div>
        <small className="roomy-only">
          {strings.shelf.items(entries.reduce((total, entry) => total + entry.items.length, 0))}
        </small>
        <SlideshowButton entries={entries} />
        <Menu icon={ArrowUpDown} label={strings.shelf.sort}>
          {SHELF_SORTS.map((each) => (
            <Choice
              key={each}
              label={strings.shelf.sorts[each]}
              isOn={each === sort}
              isRadio
              onClick={() => rearrange({ sort: each })}
            />
          ))}
          <hr />
          <Choice
            label={strings.shelf.groupSeries}
            isOn={groupsSeries}
            onClick={() => rearrange({ groupsSeries: !groupsSeries })}
          />
        </Menu>
      </div>
      <ShelfGrid entries={entries} label={strings.shelf.filters[filter]} />
      {entries.length === 0 && (
        <div className="shelf-nothing">
          <p>{strings.shelf.noneShown}</p>
          <IconButton
            label={strings.shelf.showAll}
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
  const { leaveSeries } = useShelfStore().getState();
  const entries = useMemo(() => items.map(entryOf), [items]);
  const name = items[0]?.series?.name ?? '';
  return (
    <>
      <div className="shelf-tools series-tools">
        {/* The key first clears a selection, or leaves the search field. */}
        <CommandButton
          command="back"
          icon={ChevronLeft}
          label={strings.shelf.back}
          onClick={leaveSeries}
        />
        <h2 dir="auto">{name}</h2>
        <small>
          {strings.shelf.seriesSize(
            items.length,
            items.filter(({ isFinished }) => isFinished).length,
          )}
        </small>
        <SlideshowButton entries={entries} />
      </div>
      <ShelfGrid entries={entries} label={name} />
    </>
  );
}
