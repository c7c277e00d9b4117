import './item.css';
import { type ReactNode, useEffect, useState } from 'react';
import { ErrorBoundary } from 'react-error-boundary';
import { useStore } from 'zustand';
import { useApp, useServices } from '../app/services.ts';
import { BookmarksPanel } from '../bookmarks/BookmarksPanel.tsx';
import { BookmarksProvider } from '../bookmarks/BookmarksProvider.tsx';
import { useCommands } from '../commands/use-commands.ts';
import { GridScreen } from '../grid/GridScreen.tsx';
import { Originals } from '../originals/Originals.tsx';
import { ContentsPanel } from '../panels/ContentsPanel.tsx';
import { DetailsPanel } from '../panels/DetailsPanel.tsx';
import { OtherFilesPanel } from '../panels/OtherFilesPanel.tsx';
import { BrokenPanel } from '../panels/Panel.tsx';
import { Reader } from '../reader/Reader.tsx';
import { SearchPanel } from '../search/SearchPanel.tsx';
import { SearchProvider } from '../search/SearchProvider.tsx';
import { Slideshow } from '../slideshow/Slideshow.tsx';
import { type Snapshots, SnapshotsContext } from '../stage/snapshots.tsx';
import { TextProvider } from '../text/TextProvider.tsx';
import { GoToDialog } from './GoToDialog.tsx';
import { homeScreen, ItemContext, type ItemStore, type Panel, type Screen } from './item-store.ts';
import { useFacts } from './use-facts.ts';
import { usePictureMenu } from './use-picture-menu.ts';

const SCREENS: Record<Screen, () => ReactNode> = {
  grid: GridScreen,
  reader: Reader,
  slideshow: Slideshow,
};

const PANELS: Record<Panel, ReactNode> = {
  details: <DetailsPanel />,
  search: <SearchPanel />,
  contents: <ContentsPanel />,
  bookmarks: <BookmarksPanel />,
  others: <OtherFilesPanel />,
};

/** An open item: one of its screens, the side panel, and the commands that they share. */
export function ItemScreen({ store }: { store: ItemStore }): ReactNode {
  const { app, engine, host } = useServices();
  const { show, learn, togglePanel } = store.getState();
  const summary = useStore(store, (state) => state.summary);
  const screen = useStore(store, (state) => state.screen);
  const panel = useStore(store, (state) => state.panel);
  const isFullscreen = useApp((state) => state.isFullscreen);
  const [snapshots] = useState((): Snapshots => new Map());
  const [isGoingTo, setGoingTo] = useState(false);

  useEffect(() => {
    document.title = summary.title;
    return engine.on('pages.measured', ({ item, shapes }) => item === summary.id && learn(shapes));
  }, [engine, summary, learn]);

  useEffect(
    () =>
      engine.on(
        'items.described',
        (described) => described.id === summary.id && store.setState({ summary: described }),
      ),
    [engine, store, summary.id],
  );

  useFacts(store);

  const back = (): void => {
    if (panel) togglePanel(panel);
    else if (isFullscreen) host.setFullscreen(false);
    else if (screen === homeScreen(summary)) app.getState().closeItem();
    else show(homeScreen(summary));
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
        play: () => show('slideshow'),
        grid: () => show(screen === 'grid' ? 'reader' : 'grid'),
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

  const Current = SCREENS[screen];

  return (
    <ItemContext value={store}>
      <TextProvider>
        <SearchProvider>
          <BookmarksProvider>
            <div className="item" data-screen={screen}>
              <SnapshotsContext value={snapshots}>
                <Current />
              </SnapshotsContext>
              {panel && (
                <ErrorBoundary key={panel} FallbackComponent={BrokenPanel}>
                  {PANELS[panel]}
                </ErrorBoundary>
              )}
            </div>
          </BookmarksProvider>
        </SearchProvider>
      </TextProvider>
      <Originals />
      {isGoingTo && <GoToDialog onClose={() => setGoingTo(false)} />}
    </ItemContext>
  );
}
