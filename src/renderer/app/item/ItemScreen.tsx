import { isAmong } from '../../../shared/causes.ts';
import { AddToAlbum } from '../../features/albums/AddToAlbum.tsx';
import { StarsProvider } from '../../features/stars/stars-state.tsx';
import { PhotosScreen } from '../../screens/grid/photos/PhotosScreen.tsx';
import { followPhotos } from '../../state/follow-photos.ts';
import './item.css';
import { type ReactNode, useEffect, useState } from 'react';
import { ErrorBoundary } from 'react-error-boundary';
import { useStore } from 'zustand';
import { BookmarksProvider } from '../../features/bookmarks/bookmarks-state.tsx';
import { BookmarksPanel } from '../../features/bookmarks/BookmarksPanel.tsx';
import { ContentsPanel } from '../../features/details/ContentsPanel.tsx';
import { DetailsPanel } from '../../features/details/DetailsPanel.tsx';
import { OtherFilesPanel } from '../../features/details/OtherFilesPanel.tsx';
import { Export } from '../../features/export/Export.tsx';
import { SearchPanel } from '../../features/search/SearchPanel.tsx';
import { Recognition, TextProgress } from '../../features/text/Recognition.tsx';
import { GridScreen } from '../../screens/grid/GridScreen.tsx';
import { Reader } from '../../screens/reader/Reader.tsx';
import { Slideshow } from '../../screens/slideshow/Slideshow.tsx';
import { useCommands } from '../../state/commands.ts';
import {
  homeScreen,
  ItemContext,
  type ItemStore,
  type Panel,
  type Screen,
} from '../../state/item.ts';
import { SearchProvider } from '../../state/search.tsx';
import { useApp, useServices } from '../../state/services.ts';
import { TextProvider } from '../../state/text.tsx';
import { PanelErrorFallback } from '../../ui/Panel.tsx';
import { CanvasPool, CanvasPoolContext } from '../../viewer/canvas-pool.ts';
import { type Snapshots, SnapshotsContext } from '../../viewer/snapshots.tsx';
import { FindingsReader } from './FindingsReader.ts';
import { GoToDialog } from './GoToDialog.tsx';
import { useOriginal } from './use-original.ts';
import { usePictureMenu } from './use-picture-menu.ts';

const SCREENS: Record<Screen, () => ReactNode> = {
  grid: GridScreen,
  reader: Reader,
  slideshow: Slideshow,
};

const PANELS: Record<Panel, ReactNode> = {
  details: <DetailsPanel />,
  search: (
    <SearchPanel>
      <Recognition />
    </SearchPanel>
  ),
  contents: <ContentsPanel />,
  bookmarks: <BookmarksPanel />,
  others: <OtherFilesPanel />,
};

/** An open item: one of its screens, the side panel, and the commands that they share. */
export function ItemScreen({ store }: { store: ItemStore }): ReactNode {
  const { app, engine, host } = useServices();
  const { show, goHome, updateShapes, togglePanel } = store.getState();
  const summary = useStore(store, (state) => state.summary);
  const screen = useStore(store, (state) => state.screen);
  const panel = useStore(store, (state) => state.panel);
  const isFullscreen = useApp((state) => state.isFullscreen);
  const [snapshots] = useState((): Snapshots => new Map());
  const [canvases] = useState(() => new CanvasPool());
  const [isGoingTo, setGoingTo] = useState(false);

  useEffect(() => {
    document.title = summary.title;
    return engine.on(
      'pages.measured',
      ({ item, shapes }) => item === summary.id && updateShapes(shapes),
    );
  }, [engine, summary, updateShapes]);

  useEffect(
    () =>
      engine.on('items.described', (described) => {
        const { summary, describe } = store.getState();
        if (described.id !== summary.id) return;
        const warning = described.warnings.find((one) => !isAmong(summary.warnings, one));
        if (warning) app.getState().warn([warning]);
        describe(described);
      }),
    [app, engine, store],
  );

  useEffect(() => {
    if (!store.getState().photos) return;
    const { reportError, warn } = app.getState();
    const stops = [
      followPhotos(store, engine, reportError),
      engine.on('photos.failed', (cause) => warn([cause])),
    ];
    return () => stops.forEach((stop) => stop());
  }, [app, engine, store]);

  const back = (): void => {
    if (panel) togglePanel(panel);
    else if (isFullscreen) host.setFullscreen(false);
    else if (screen === homeScreen(summary)) app.getState().closeItem();
    else goHome();
  };

  useCommands(
    {
      details: () => togglePanel('details'),
      'go-to': () => setGoingTo(true),
      'previous-item': () => void app.getState().openNeighbour(-1),
      'next-item': () => void app.getState().openNeighbour(1),
      ...(screen !== 'slideshow' && {
        back,
        contents: () => togglePanel('contents'),
        slideshow: () => show('slideshow'),
        // In a book or a comic, its key reads on.
        ...(summary.kind === 'album' && { play: () => show('slideshow') }),
        grid: () =>
          screen === homeScreen(summary) ? show(screen === 'grid' ? 'reader' : 'grid') : goHome(),
        fullscreen: () => host.setFullscreen(!isFullscreen),
      }),
    },
    {
      details: panel === 'details',
      contents: panel === 'contents',
      grid: screen === 'grid',
      fullscreen: isFullscreen,
    },
  );
  usePictureMenu(store);
  useOriginal(store);

  const Current = summary.photos && screen === 'grid' ? PhotosScreen : SCREENS[screen];

  return (
    <ItemContext value={store}>
      <TextProvider>
        <SearchProvider>
          <BookmarksProvider>
            <StarsProvider>
              <div className="item" data-screen={screen} data-kind={summary.kind}>
                <SnapshotsContext value={snapshots}>
                  <CanvasPoolContext value={canvases}>
                    <Current />
                  </CanvasPoolContext>
                </SnapshotsContext>
                {panel && (
                  <ErrorBoundary key={panel} FallbackComponent={PanelErrorFallback}>
                    {PANELS[panel]}
                  </ErrorBoundary>
                )}
              </div>
            </StarsProvider>
          </BookmarksProvider>
        </SearchProvider>
        {!summary.photos && <FindingsReader />}
        <AddToAlbum />
        <TextProgress />
        <Export>
          <Recognition />
        </Export>
      </TextProvider>
      {isGoingTo && <GoToDialog onClose={() => setGoingTo(false)} />}
    </ItemContext>
  );
}
