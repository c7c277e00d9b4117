import {
  Bookmark,
  History,
  LayoutGrid,
  List,
  Maximize,
  Minimize,
  Play,
  Search,
  Volume2,
} from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { baseName } from '../../../shared/files/names.ts';
import type { ItemSummary } from '../../../shared/model/item.ts';
import { strings } from '../../../shared/strings/index.ts';
import { BookmarksButton } from '../../features/bookmarks/indicators.tsx';
import { hasContents } from '../../features/details/ContentsPanel.tsx';
import { StarButton } from '../../features/stars/indicators.tsx';
import { ItemBar, MoreMenu } from '../../features/toolbar/ItemBar.tsx';
import { useCommandIs } from '../../state/commands.ts';
import { useItem } from '../../state/item.ts';
import { useApp } from '../../state/services.ts';
import { CommandButton } from '../../ui/buttons.tsx';
import { CommandChoice } from '../../ui/Menu.tsx';
import { ViewMenu } from './ViewMenu.tsx';

function bylineOf({ volume, metadata: { series, number, creator } }: ItemSummary): string {
  const issue = series?.[0] && strings.reader.issue(series[0], number?.[0]);
  return [volume, issue, creator?.join('; ')].filter(Boolean).join(' · ');
}

/** Memoised: a turn must not wait for buttons that have not changed. */
export const ReaderBar = memo(function ReaderBar(): ReactNode {
  const summary = useItem((state) => state.summary);
  const panel = useItem((state) => state.panel);
  const show = useItem((state) => state.show);
  const isFullscreen = useApp((state) => state.isFullscreen);
  const hasOriginal = useCommandIs('enabled', 'original');
  const showsOriginal = useCommandIs('checked', 'original');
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
      {hasOriginal && (
        <CommandButton command="original" icon={History} aria-pressed={showsOriginal} />
      )}
      {isAlbum && <StarButton />}
      {/* Space is its key, but that command is a film's while one is on screen. */}
      {isAlbum && (
        <CommandButton
          command="play"
          icon={Play}
          label={strings.slideshow.name}
          onClick={() => show('slideshow')}
        />
      )}
      <ViewMenu />
      <CommandButton
        command="fullscreen"
        icon={isFullscreen ? Minimize : Maximize}
        className="roomy-only"
      />
      <MoreMenu>
        <CommandChoice command="grid" icon={LayoutGrid} />
        {!isAlbum && (
          <CommandChoice command="slideshow" icon={Play} label={strings.slideshow.name} />
        )}
        {isAlbum && !summary.photos && <CommandChoice command="search" icon={Search} />}
        <CommandChoice command="bookmarks" icon={Bookmark} />
        <hr />
        <CommandChoice command="text-beside" />
        <CommandChoice command="text-instead" />
        <CommandChoice command="read-aloud" icon={Volume2} />
      </MoreMenu>
    </ItemBar>
  );
});
