import './covers.css';
import './dialogs.css';
import './shelf.css';
import './welcome.css';
import { CircleAlert } from 'lucide-react';
import { type ReactNode, useEffect, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { strings } from '../../../shared/strings/index.ts';
import { useCommands } from '../../state/commands.ts';
import { useApp, useServices } from '../../state/services.ts';
import { useSettled } from '../../state/timing.ts';
import { itemsOfSeries, titleFinder } from './arrange.ts';
import { AllItems, Series } from './Browse.tsx';
import { SearchResults } from './SearchResults.tsx';
import { followSeries } from './series-history.ts';
import { createShelfStore, ShelfContext, useShelf, useShelfStore } from './shelf-state.ts';
import { ShelfBar } from './ShelfBar.tsx';
import { ShelfDialogs } from './ShelfDialogs.tsx';
import { FolderStatus, SelectionBar } from './ShelfFooter.tsx';
import { Welcome } from './Welcome.tsx';

const TYPING_REST_MS = 40;

/** It fills the screen while there are no covers to show. */
function Failure({ message, isAlone }: { message: string; isAlone: boolean }): ReactNode {
  return (
    <div className={`shelf-failure ${isAlone ? 'broken' : ''}`} role="alert">
      <CircleAlert />
      <strong>{message}</strong>
      {/* The owner's engine comes back in a new window, and an old key stays old. */}
      {message === strings.visiting.unreachable && <p>{strings.shelf.waiting}</p>}
    </div>
  );
}

function ShelfScreen(): ReactNode {
  const { host } = useServices();
  const store = useShelfStore();
  const isFullscreen = useApp((state) => state.isFullscreen);
  const items = useShelf((state) => state.items);
  const failure = useShelf((state) => state.failure);
  const hasFolders = useShelf(({ folders }) => folders.length > 0);
  const seriesKey = useShelf((state) => state.series);
  const typed = useShelf((state) => state.typed.trim());
  const settled = useSettled(typed, TYPING_REST_MS);
  const query = typed && settled;
  const series = useMemo(
    () => (items && seriesKey ? itemsOfSeries(items, seriesKey) : []),
    [items, seriesKey],
  );

  const findTitles = useMemo(() => titleFinder(items ?? []), [items]);

  const scroller = useRef<HTMLDivElement>(null);
  useEffect(
    () =>
      store.subscribe((now, before) => {
        if (now.arrangement !== before.arrangement) scroller.current?.scrollTo(0, 0);
      }),
    [store],
  );

  useCommands(
    {
      fullscreen: () => host.setFullscreen(!isFullscreen),
      back() {
        const { selection, clearSelection, moveTo, leaveSeries } = store.getState();
        if (selection.size > 0) clearSelection();
        else if (typed) moveTo({ typed: '' });
        else if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
        else if (series.length > 0) leaveSeries();
        else host.setFullscreen(false);
      },
    },
    { fullscreen: isFullscreen },
  );

  if (failure && !items?.length)
    return (
      <main className="shelf">
        <Failure message={failure} isAlone />
      </main>
    );
  if (!items) return null;
  const view = query ? 'search' : series.length > 0 ? 'series' : 'all';
  return (
    <main className="shelf">
      {(items.length > 0 || hasFolders) && <ShelfBar />}
      {failure && <Failure message={failure} isAlone={false} />}
      {items.length === 0 ? (
        <Welcome />
      ) : (
        <div key={view} ref={scroller} className="shelf-scroll">
          <div className="shelf-content">
            {view === 'search' && <SearchResults {...{ items, findTitles, query }} />}
            {view === 'series' && <Series items={series} />}
            {view === 'all' && <AllItems items={items} />}
          </div>
        </div>
      )}
      <SelectionBar />
      <FolderStatus />
      <ShelfDialogs />
    </main>
  );
}

export function Shelf(): ReactNode {
  const services = useServices();
  const [store] = useState(() => createShelfStore(services));

  useEffect(() => {
    document.title = strings.appName;
    return store.getState().follow();
  }, [store]);
  useLayoutEffect(() => services.host.visitor && followSeries(store), [services, store]);

  return (
    <ShelfContext value={store}>
      <ShelfScreen />
    </ShelfContext>
  );
}
