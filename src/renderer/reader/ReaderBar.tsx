import { LayoutGrid, List, Maximize, Minimize, Play, Search } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { baseName } from '../../shared/names.ts';
import { words } from '../../shared/words/index.ts';
import { useApp } from '../app/services.ts';
import { CommandButton } from '../controls/buttons.tsx';
import { useItem } from '../item/item-store.ts';
import { ItemBar } from '../item/ItemBar.tsx';
import { hasContents } from '../panels/ContentsPanel.tsx';
import { ViewMenu, type ViewMenuProps } from './ViewMenu.tsx';

/** Memoised, as is its menu: a turn must not wait for buttons that have not changed. */
export const ReaderBar = memo(function ReaderBar(view: ViewMenuProps): ReactNode {
  const summary = useItem((state) => state.summary);
  const panel = useItem((state) => state.panel);
  const isFullscreen = useApp((state) => state.isFullscreen);
  const isAlbum = summary.kind === 'album';
  const subtitle = useItem(({ pages, position }) =>
    isAlbum
      ? baseName(pages[position]?.name ?? '')
      : [summary.volume, summary.metadata.creator?.join('; ')].filter(Boolean).join(' · '),
  );

  return (
    <ItemBar subtitle={subtitle} className="fading">
      {hasContents(summary) && (
        <CommandButton command="contents" icon={List} aria-pressed={panel === 'contents'} />
      )}
      {!isAlbum && (
        <CommandButton command="search" icon={Search} aria-pressed={panel === 'search'} />
      )}
      {!isAlbum && <CommandButton command="grid" icon={LayoutGrid} className="roomy-only" />}
      {isAlbum && <CommandButton command="play" icon={Play} label={words.slideshow.name} />}
      <ViewMenu {...view} />
      <CommandButton
        command="fullscreen"
        icon={isFullscreen ? Minimize : Maximize}
        className="roomy-only"
      />
    </ItemBar>
  );
});
