import {
  Bookmark,
  LayoutGrid,
  List,
  Maximize,
  Minimize,
  Play,
  Search,
  Volume2,
} from 'lucide-react';
import { memo, type ReactNode } from 'react';
import type { ItemSummary } from '../../shared/model.ts';
import { baseName } from '../../shared/names.ts';
import { words } from '../../shared/words/index.ts';
import { useApp } from '../app/services.ts';
import { BookmarksButton } from '../bookmarks/marks.tsx';
import { CommandButton } from '../controls/buttons.tsx';
import { CommandChoice } from '../controls/Menu.tsx';
import { useItem } from '../item/item-store.ts';
import { ItemBar } from '../item/ItemBar.tsx';
import { MoreMenu } from '../item/MoreMenu.tsx';
import { hasContents } from '../panels/ContentsPanel.tsx';
import { ViewMenu } from './ViewMenu.tsx';

function bylineOf({ volume, metadata: { series, number, creator } }: ItemSummary): string {
  const issue = series?.[0] && words.reader.issue(series[0], number?.[0]);
  return [volume, issue, creator?.join('; ')].filter(Boolean).join(' · ');
}

/** Memoised: a turn must not wait for buttons that have not changed. */
export const ReaderBar = memo(function ReaderBar(): ReactNode {
  const summary = useItem((state) => state.summary);
  const panel = useItem((state) => state.panel);
  const isFullscreen = useApp((state) => state.isFullscreen);
  const isAlbum = summary.kind === 'album';
  const subtitle = useItem(({ pages, position }) =>
    isAlbum ? baseName(pages[position]?.name ?? '') : bylineOf(summary),
  );

  return (
    <ItemBar subtitle={subtitle} className="fading">
      {hasContents(summary) && (
        <CommandButton command="contents" icon={List} aria-pressed={panel === 'contents'} />
      )}
      {!isAlbum && (
        <CommandButton command="search" icon={Search} aria-pressed={panel === 'search'} />
      )}
      {!isAlbum && <BookmarksButton />}
      {isAlbum && <CommandButton command="play" icon={Play} label={words.slideshow.name} />}
      <ViewMenu />
      <CommandButton
        command="fullscreen"
        icon={isFullscreen ? Minimize : Maximize}
        className="roomy-only"
      />
      <MoreMenu>
        <CommandChoice command="grid" icon={LayoutGrid} />
        {!isAlbum && <CommandChoice command="play" icon={Play} label={words.slideshow.name} />}
        {isAlbum && <CommandChoice command="search" icon={Search} />}
        <CommandChoice command="bookmarks" icon={Bookmark} />
        <hr />
        <CommandChoice command="text-beside" />
        <CommandChoice command="text-instead" />
        <CommandChoice command="read-aloud" icon={Volume2} />
      </MoreMenu>
    </ItemBar>
  );
});
