import { Info, Play, X } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { strings } from '../../../../shared/strings/index.ts';
import { ItemBar } from '../../../features/toolbar/ItemBar.tsx';
import { useCommands } from '../../../state/commands.ts';
import { currentPage, useItem, useItemStore } from '../../../state/item.ts';
import { ALL_PHOTOS } from '../../../state/photos.ts';
import { HomeBar } from '../../../ui/HomeBar.tsx';
import { Choice } from '../../../ui/Menu.tsx';
import { SearchBox } from '../../../ui/SearchBox.tsx';
import { CommandButton, IconButton } from '../../../ui/buttons.tsx';
import { GridMenu } from '../GridMenu.tsx';

function SearchField(): ReactNode {
  const store = useItemStore();
  const filter = useItem((state) => state.filter);
  const input = useRef<HTMLInputElement>(null);
  const search = (text: string): void => {
    const { photos, browse } = store.getState();
    // Among the groups there is nothing to search in, so it searches all.
    browse({ ...(photos?.grouping && { view: ALL_PHOTOS }), ...(text && { level: 'days' }) }, text);
  };
  useCommands({ search: () => input.current?.select() });

  return (
    <SearchBox
      ref={input}
      className="bar-search"
      label={strings.photos.search}
      placeholder={strings.photos.searchHint}
      value={filter}
      onChange={search}
      onKeyDown={(event) => {
        if (!['Enter', 'ArrowDown', 'Escape'].includes(event.key)) return;
        event.preventDefault();
        if (event.key === 'Escape') search('');
        event.currentTarget.blur();
      }}
    >
      {filter && (
        <IconButton icon={X} label={strings.shelf.search.clear} onClick={() => search('')} />
      )}
    </SearchBox>
  );
}

export function PhotosBar(): ReactNode {
  const isExport = useItem(({ summary }) => summary.photos === 'export');
  const browse = useItem((state) => state.browse);
  const isHidden = useItem(({ photos }) => photos?.view.kind === 'hidden' && !photos.grouping);
  const showsDetails = useItem(({ panel }) => panel === 'details');
  const hasPhotos = useItem(currentPage) !== null;
  const controls = (
    <>
      <SearchField />
      <CommandButton
        command="play"
        icon={Play}
        label={strings.grid.slideshow}
        disabled={!hasPhotos}
      />
      <GridMenu>
        <Choice
          label={strings.photos.hidden}
          isOn={isHidden}
          onClick={() =>
            browse({
              view: isHidden ? ALL_PHOTOS : { kind: 'hidden' },
              title: strings.photos.hidden,
            })
          }
        />
      </GridMenu>
    </>
  );
  if (isExport)
    return (
      <ItemBar subtitle={null} className="export-bar">
        {controls}
      </ItemBar>
    );
  return (
    <HomeBar current="photos">
      {controls}
      <CommandButton
        command="details"
        icon={Info}
        aria-pressed={showsDetails}
        className="roomy-only"
      />
    </HomeBar>
  );
}
