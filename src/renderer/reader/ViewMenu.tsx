import { Minus, Plus, RotateCw, SlidersHorizontal } from 'lucide-react';
import { memo, type ReactNode } from 'react';
import { words } from '../../shared/words/index.ts';
import { CommandButton } from '../controls/buttons.tsx';
import { CommandChoice, Menu } from '../controls/Menu.tsx';
import { directionOf, useItem } from '../item/item-store.ts';
import type { Zoom } from '../stage/geometry.ts';
import { ColourChoices } from './ColourChoices.tsx';

export interface ViewMenuProps {
  twoPages: boolean;
  isContinuous: boolean;
  showsLoupe: boolean;
  zoom: Zoom;
}

export const ViewMenu = memo(function ViewMenu(props: ViewMenuProps): ReactNode {
  const { twoPages, isContinuous, showsLoupe, zoom } = props;
  const direction = useItem(directionOf);
  const cropsMargins = useItem((state) => state.view.cropsMargins ?? false);
  return (
    <Menu icon={SlidersHorizontal} label={words.reader.view} stays>
      <CommandChoice command="two-pages" isOn={twoPages} />
      <CommandChoice command="continuous" isOn={isContinuous} />
      <CommandChoice command="right-to-left" isOn={direction === 'rtl'} />
      {twoPages && <CommandChoice command="shift-pairing" />}
      <hr />
      <CommandChoice command="fit-page" isOn={zoom === 'page'} />
      <CommandChoice command="fit-width" isOn={zoom === 'width'} />
      <CommandChoice command="actual-size" isOn={zoom === 1} />
      <CommandChoice command="crop" isOn={cropsMargins} />
      <CommandChoice command="loupe" isOn={showsLoupe} closes />
      <div className="menu-tools">
        <CommandButton command="zoom-out" icon={Minus} />
        <CommandButton command="zoom-in" icon={Plus} />
        <CommandButton command="rotate" icon={RotateCw} />
      </div>
      <hr />
      <ColourChoices />
    </Menu>
  );
});
