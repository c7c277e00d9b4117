import { Minus, Plus, RotateCw, SlidersHorizontal } from 'lucide-react';
import { type ReactNode } from 'react';
import { words } from '../../shared/words/index.ts';
import { useCommandIs } from '../commands/use-commands.ts';
import { CommandButton } from '../controls/buttons.tsx';
import { CommandChoice, Menu } from '../controls/Menu.tsx';
import { ColourLevels, ToneChoices } from './ColourChoices.tsx';

export function ViewMenu(): ReactNode {
  const twoPages = useCommandIs('checked', 'two-pages');
  return (
    <Menu icon={SlidersHorizontal} label={words.reader.view} stays footer={<ColourLevels />}>
      <CommandChoice command="two-pages" />
      <CommandChoice command="continuous" />
      <CommandChoice command="right-to-left" />
      {twoPages && <CommandChoice command="shift-pairing" />}
      <hr />
      <CommandChoice command="fit-page" />
      <CommandChoice command="fit-width" />
      <CommandChoice command="actual-size" />
      <CommandChoice command="crop" />
      <CommandChoice command="loupe" closes />
      <div className="menu-tools" role="group">
        <CommandButton role="menuitem" command="zoom-out" icon={Minus} />
        <CommandButton role="menuitem" command="zoom-in" icon={Plus} />
        <CommandButton role="menuitem" command="rotate" icon={RotateCw} />
      </div>
      <hr />
      <ToneChoices />
    </Menu>
  );
}
