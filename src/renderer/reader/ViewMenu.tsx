import { Check, SlidersHorizontal } from 'lucide-react';
import { type ReactNode, useId } from 'react';
import type { CommandId } from '../../shared/commands.ts';
import type { Direction } from '../../shared/model.ts';
import { CommandButton, IconButton, shortcutOf } from '../controls/buttons.tsx';
import type { Zoom } from '../stage/geometry.ts';
import { words } from '../words.ts';

interface ViewMenuProps {
  twoPages: boolean;
  direction: Direction;
  zoom: Zoom;
}

function Choice({ command, isOn }: { command: CommandId; isOn?: boolean }): ReactNode {
  return (
    <CommandButton command={command} icon={Check} aria-pressed={isOn} title="" showsLabel>
      <kbd>{shortcutOf(command)}</kbd>
    </CommandButton>
  );
}

export function ViewMenu({ twoPages, direction, zoom }: ViewMenuProps): ReactNode {
  const id = useId();
  return (
    <>
      <IconButton
        icon={SlidersHorizontal}
        label={words.reader.view}
        popoverTarget={id}
        className="menu-button"
      />
      <div
        id={id}
        popover="auto"
        className="menu surface"
        role="group"
        aria-label={words.reader.view}
      >
        <Choice command="two-pages" isOn={twoPages} />
        <Choice command="right-to-left" isOn={direction === 'rtl'} />
        <hr />
        <Choice command="fit-page" isOn={zoom === 'page'} />
        <Choice command="fit-width" isOn={zoom === 'width'} />
        <Choice command="actual-size" isOn={zoom === 1} />
        <Choice command="zoom-in" />
        <Choice command="zoom-out" />
        <hr />
        <Choice command="rotate" />
        <Choice command="help" />
      </div>
    </>
  );
}
