import { GridMenu } from './GridMenu.tsx';
import './grid.css';
import { BookOpen, Play } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { strings } from '../../../shared/strings/index.ts';
import { numeral } from '../../../shared/strings/numbers.ts';
import { itemSize } from '../../../shared/strings/phrases.ts';
import { OtherFilesButton } from '../../features/details/OtherFilesPanel.tsx';
import { ItemBar } from '../../features/toolbar/ItemBar.tsx';
import { useCommands } from '../../state/commands.ts';
import { hiddenNow, useItem } from '../../state/item.ts';
import { allFacts } from '../../state/sequence.ts';
import { useServices } from '../../state/services.ts';
import { useText } from '../../state/text.tsx';
import { CommandButton } from '../../ui/buttons.tsx';
import { FilterButton, FilterField } from './FilterField.tsx';
import { Grid } from './Grid.tsx';
import { SelectionBar } from './selection.tsx';
import { ROW_HEIGHT, useRowHeight } from './use-row-height.ts';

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
      <progress className="index-progress" value={fraction} aria-label={strings.grid.indexing} />
    )
  );
}

/** Whether the filter may yet find more. */
function useIsLooking(): boolean {
  const isFiltered = useItem(({ filter }) => filter.trim() !== '');
  const lacksFacts = useItem(({ findings, pages }) => !allFacts(findings, pages));
  const pagesRead = useItem(({ findings }) => findings.pagesRead);
  const lacksWords = useText(({ status }) =>
    Boolean(status && (status.work ?? pagesRead < status.pages)),
  );
  return isFiltered && (lacksFacts || lacksWords);
}

export function GridScreen(): ReactNode {
  const kind = useItem((state) => state.summary.kind);
  const pageCount = useItem((state) => state.pages.length - hiddenNow(state).shownAs.size);
  const filmCount = useItem((state) => {
    const { shownAs } = hiddenNow(state);
    const { pages, summary } = state;
    return summary.filmsAfter?.filter((_, at) => !shownAs.has(pages.length - 1 - at)).length;
  });
  const shownCount = useItem((state) => state.sequence.length);
  const isSelecting = useItem(({ selection }) => selection.size > 0);
  const isLooking = useIsLooking();
  const [showsFilter, setShowsFilter] = useState(useItem(({ filter }) => filter !== ''));
  const { rowHeight, resize, zoom } = useRowHeight();
  useCommands({ 'zoom-in': () => void zoom(1), 'zoom-out': () => void zoom(-1) });

  const isAlbum = kind === 'album';
  const size = itemSize(kind, pageCount, filmCount);
  // "3 of 8 pictures and 2 films" would read as if the three were all pictures.
  const total = filmCount ? numeral(pageCount) : size;
  return (
    <main className="grid-screen">
      <ItemBar
        subtitle={
          <>
            <span>{shownCount < pageCount ? strings.grid.filtered(shownCount, total) : size}</span>
            {isLooking && shownCount > 0 && <span> · {strings.grid.stillLooking}</span>}
            <OtherFilesButton />
          </>
        }
      >
        <input
          type="range"
          className="slider size-slider"
          aria-label={strings.grid.size}
          title={strings.grid.size}
          data-own-arrows
          {...ROW_HEIGHT}
          value={rowHeight}
          onChange={({ target }) => resize(target.valueAsNumber)}
          onPointerUp={({ currentTarget }) => currentTarget.blur()}
        />
        {isAlbum ? (
          <FilterButton isOpen={showsFilter} onOpen={() => setShowsFilter(true)} />
        ) : (
          <CommandButton
            command="open"
            icon={BookOpen}
            label={strings.grid.read}
            className="primary"
            showsLabel
          />
        )}
        <CommandButton
          command={isAlbum ? 'play' : 'slideshow'}
          icon={Play}
          label={strings.grid.slideshow}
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
          {isLooking ? strings.grid.stillLooking : strings.grid.noMatch}
        </p>
      )}
      {isSelecting && <SelectionBar isFiltering={showsFilter} />}
    </main>
  );
}
