import './grid.css';
import { BookOpen, Play } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { words } from '../../shared/words/index.ts';
import { useApp, useServices } from '../app/services.ts';
import { useCommands } from '../commands/use-commands.ts';
import { CommandButton } from '../controls/buttons.tsx';
import { useItem } from '../item/item-store.ts';
import { ItemBar } from '../item/ItemBar.tsx';
import { OtherFilesButton } from '../panels/OtherFilesPanel.tsx';
import { FilterButton, FilterField } from './FilterField.tsx';
import { Grid } from './Grid.tsx';
import { GridMenu } from './GridMenu.tsx';
import { SelectionBar } from './SelectionBar.tsx';

const ROW_HEIGHT = { min: 100, max: 440, step: 20 };

function IndexProgress(): ReactNode {
  const { engine } = useServices();
  const id = useItem((state) => state.summary.id);
  const [fraction, setFraction] = useState(1);
  useEffect(
    () =>
      engine.on(
        'index.progress',
        ({ item, done, total }) => item === id && setFraction(done / total),
      ),
    [engine, id],
  );
  return (
    fraction < 1 && (
      <progress className="index-progress" value={fraction} aria-label={words.grid.indexing} />
    )
  );
}

export function GridScreen(): ReactNode {
  const kind = useItem((state) => state.summary.kind);
  const pageCount = useItem((state) => state.pages.length);
  const shownCount = useItem((state) => state.sequence.length);
  const isSelecting = useItem(({ selection }) => selection.size > 0);
  const [showsFilter, setShowsFilter] = useState(useItem(({ filter }) => filter !== ''));
  const rowHeight = useApp((state) => state.settings.rowHeight);
  const changeSettings = useApp((state) => state.changeSettings);

  const resize = (height: number): void =>
    changeSettings({ rowHeight: Math.max(ROW_HEIGHT.min, Math.min(height, ROW_HEIGHT.max)) });
  useCommands({
    'zoom-in': () => resize(rowHeight + 2 * ROW_HEIGHT.step),
    'zoom-out': () => resize(rowHeight - 2 * ROW_HEIGHT.step),
  });

  const isAlbum = kind === 'album';
  const size = words.item.size(kind, pageCount);
  return (
    <main className="grid-screen">
      <ItemBar
        subtitle={
          <>
            <span>{shownCount < pageCount ? words.grid.filtered(shownCount, size) : size}</span>
            <OtherFilesButton />
          </>
        }
      >
        <input
          type="range"
          className="slider size-slider"
          aria-label={words.grid.size}
          title={words.grid.size}
          data-own-arrows
          {...ROW_HEIGHT}
          value={rowHeight}
          onChange={({ target }) => resize(target.valueAsNumber)}
          onPointerUp={({ currentTarget }) => currentTarget.blur()}
        />
        {isAlbum && <FilterButton isOpen={showsFilter} onOpen={() => setShowsFilter(true)} />}
        <CommandButton
          command="open"
          icon={BookOpen}
          label={words.grid.read}
          className={isAlbum ? 'filled roomy-only' : 'primary'}
          showsLabel
        />
        <CommandButton
          command="play"
          icon={Play}
          label={words.grid.slideshow}
          className={isAlbum ? 'primary' : 'filled'}
          showsLabel
        />
        <GridMenu />
      </ItemBar>
      <IndexProgress />
      {showsFilter && <FilterField onClose={() => setShowsFilter(false)} />}
      {shownCount > 0 ? (
        <Grid rowHeight={rowHeight} />
      ) : (
        <p className="grid-empty" role="status">
          {words.grid.noMatch}
        </p>
      )}
      {isSelecting && <SelectionBar />}
    </main>
  );
}
