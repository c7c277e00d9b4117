import {
  Contrast,
  type LucideIcon,
  Minus,
  Plus,
  RotateCw,
  SlidersHorizontal,
  Sun,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { Colours } from '../../../shared/model/item.ts';
import { strings } from '../../../shared/strings/index.ts';
import { useCommandIs } from '../../state/commands.ts';
import { CommandButton } from '../../ui/buttons.tsx';
import { CommandChoice, Menu } from '../../ui/Menu.tsx';
import { useColours } from './use-colours.ts';

const RANGE = { min: 0.4, max: 1.6, step: 0.05 };

function Level({
  name,
  icon: Icon,
}: {
  name: 'brightness' | 'contrast';
  icon: LucideIcon;
}): ReactNode {
  const [colours, change] = useColours();
  return (
    <label className="menu-level" title={strings.reader[name]}>
      <Icon />
      <input
        type="range"
        className="slider"
        aria-label={strings.reader[name]}
        data-own-arrows
        {...RANGE}
        value={colours[name]}
        onChange={({ target }) => change({ [name]: target.valueAsNumber })}
        onDoubleClick={() => change({ [name]: 1 })}
        onPointerUp={({ currentTarget }) => currentTarget.blur()}
      />
      <small>{strings.reader.percent(colours[name])}</small>
    </label>
  );
}

function ToneChoices(): ReactNode {
  const [{ tone }, change] = useColours();
  return (
    <div className="tones" role="group">
      {Object.entries(strings.reader.tones).map(([name, label]) => (
        <button
          key={name}
          type="button"
          data-tone={name}
          role="menuitemradio"
          aria-checked={name === tone}
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => change({ tone: name as Colours['tone'] })}
        >
          {label}
        </button>
      ))}
    </div>
  );
}

function ColourLevels(): ReactNode {
  return (
    <>
      <Level name="brightness" icon={Sun} />
      <Level name="contrast" icon={Contrast} />
    </>
  );
}

export function ViewMenu(): ReactNode {
  const twoPages = useCommandIs('checked', 'two-pages');
  return (
    <Menu icon={SlidersHorizontal} label={strings.reader.view} stays footer={<ColourLevels />}>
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
