import { SlidersHorizontal } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { words } from '../../shared/words/index.ts';
import { CommandChoice, Menu } from '../controls/Menu.tsx';
import { directionOf, useItem } from '../item/item-store.ts';
import type { Zoom } from '../stage/geometry.ts';

export interface ViewMenuProps {
  twoPages: boolean;
  zoom: Zoom;
}

export const ViewMenu = memo(function ViewMenu({ twoPages, zoom }: ViewMenuProps): ReactNode {
  const direction = useItem(directionOf);
  const text = useItem((state) => state.view.text);
  const isAlbum = useItem((state) => state.summary.kind === 'album');
  return (
    <Menu icon={SlidersHorizontal} label={words.reader.view} stays>
      <CommandChoice command="two-pages" isOn={twoPages} />
      <CommandChoice command="right-to-left" isOn={direction === 'rtl'} />
      <hr />
      <CommandChoice command="fit-page" isOn={zoom === 'page'} />
      <CommandChoice command="fit-width" isOn={zoom === 'width'} />
      <CommandChoice command="actual-size" isOn={zoom === 1} />
      <CommandChoice command="zoom-in" />
      <CommandChoice command="zoom-out" />
      <CommandChoice command="rotate" />
      <hr />
      <CommandChoice command="text-beside" isOn={text === 'beside'} />
      <CommandChoice command="text-instead" isOn={text === 'instead'} />
      <CommandChoice command="read-aloud" />
      {isAlbum && <CommandChoice command="search" />}
      <hr />
      {!isAlbum && <CommandChoice command="grid" />}
      {!isAlbum && <CommandChoice command="play" label={words.slideshow.name} />}
      <CommandChoice command="help" />
    </Menu>
  );
});
