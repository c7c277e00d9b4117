import { type ReactNode, useEffect, useMemo, useState } from 'react';
import type { PhotoView } from '../../../../shared/contract/photos.ts';
import type { ScanProgress } from '../../../../shared/model/shelf.ts';
import { strings } from '../../../../shared/strings/index.ts';
import { useCommands } from '../../../state/commands.ts';
import { useItem, useItemStore } from '../../../state/item.ts';
import { ALL_PHOTOS, type Level, photoDays, type PhotosState } from '../../../state/photos.ts';
import { useServices } from '../../../state/services.ts';
import { useSettled } from '../../../state/timing.ts';
import { IconButton, useShortcut } from '../../../ui/buttons.tsx';
import { Grid } from '../Grid.tsx';
import { SelectionBar } from '../selection.tsx';
import { useRowHeight } from '../use-row-height.ts';
import { Groups } from './Groups.tsx';
import { Periods } from './Periods.tsx';
import { PhotosBar } from './PhotosBar.tsx';
import { PhotosNavigation, placeAbove } from './PhotosNavigation.tsx';
import './photos.css';

const LEVELS: readonly Level[] = ['years', 'months', 'days'];
/** Most scans find nothing new, and are over by then. */
const SHOW_READING_AFTER_MS = 500;

/** How far the albums have been read. Photos itself has the shelf look for changes, as the shelf does. */
function useProgress(): ScanProgress | null {
  const { engine } = useServices();
  const isAll = useItem(({ summary }) => summary.photos === 'all');
  const [progress, setProgress] = useState<ScanProgress | null>(null);
  useEffect(() => engine.on('shelf.progress', setProgress), [engine]);
  useEffect(() => {
    if (!isAll) return;
    const scan = (): void => engine.tell('shelf.scan', {});
    scan();
    addEventListener('focus', scan);
    return () => removeEventListener('focus', scan);
  }, [engine, isAll]);
  return useSettled(progress !== null, SHOW_READING_AFTER_MS) ? progress : null;
}

function Empty({ view, isReading }: { view: PhotoView; isReading: boolean }): ReactNode {
  const isFiltered = useItem(({ filter }) => filter.trim() !== '');
  const browse = useItem((state) => state.browse);
  const starKey = useShortcut('star');
  const { empty, reading } = strings.photos;
  const text = (): string => {
    if (isFiltered) return strings.grid.noMatch;
    if (view.kind === 'favourites') return empty.favourites(starKey);
    if (view.kind === 'own' || view.kind === 'hidden') return empty[view.kind];
    return isReading ? reading : empty.all;
  };
  return (
    <div className="grid-empty" role="status">
      <p>{text()}</p>
      {isFiltered && view.kind !== 'all' && (
        <IconButton
          label={strings.photos.searchAll}
          className="filled"
          onClick={() => browse({ view: ALL_PHOTOS })}
          showsLabel
        />
      )}
    </div>
  );
}

function Content({ photos, isReading }: { photos: PhotosState; isReading: boolean }): ReactNode {
  const { grouping, level, order, orderedView, question } = photos;
  const browse = useItem((state) => state.browse);
  const hidden = useItem((state) => state.hidden);
  const showsHidden = useItem((state) => state.showsHidden);
  const days = useMemo(() => photoDays(order, hidden, showsHidden), [order, hidden, showsHidden]);
  const { rowHeight, zoom } = useRowHeight();

  // Past the smallest thumbnails come the months, and then the years.
  const zoomBy = (step: 1 | -1): void => {
    const isInDays = !days || level === 'days';
    const next = days && LEVELS[LEVELS.indexOf(level) + step];
    if (!(isInDays && zoom(step)) && next) browse({ level: next });
  };
  useCommands(grouping ? {} : { 'zoom-in': () => zoomBy(1), 'zoom-out': () => zoomBy(-1) });

  if (grouping) return <Groups key={grouping} grouping={grouping} />;
  // The answer takes a moment, and another view's photos must not flash by.
  if (orderedView !== photos.view) return null;
  if (order.indexes.length === 0) return <Empty view={orderedView} isReading={isReading} />;
  if (days && level !== 'days') return <Periods level={level} days={days} />;
  return <Grid key={question} rowHeight={rowHeight} days={days} />;
}

/** Takes the grid's place in Photos, and in an export. */
export function PhotosScreen(): ReactNode {
  const store = useItemStore();
  const photos = useItem((state) => state.photos);
  const isSelecting = useItem(({ selection }) => selection.size > 0);
  const isFiltered = useItem(({ filter }) => filter !== '');
  const hasPanel = useItem(({ panel }) => panel !== null);
  const progress = useProgress();
  const above = photos && placeAbove(photos);
  const back = (): void => store.getState().browse(isFiltered ? {} : (above ?? {}), '');
  if (!photos) return null;

  return (
    <main className="grid-screen photos">
      <PhotosBar />
      {progress && (
        <progress
          className="photos-progress"
          value={progress.total > 1 ? progress.done / progress.total : undefined}
          aria-label={strings.photos.reading}
        />
      )}
      <PhotosNavigation photos={photos} isReading={progress !== null} />
      <Content photos={photos} isReading={progress !== null} />
      {(isFiltered || above) && !hasPanel && !isSelecting && <Back run={back} />}
      {isSelecting && <SelectionBar isFiltering={false} />}
    </main>
  );
}

/** Mounted when it is needed, so that it comes before the item's own Back. */
function Back({ run }: { run: () => void }): null {
  useCommands({ back: run });
  return null;
}
