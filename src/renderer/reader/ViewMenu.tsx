import { Check, SlidersHorizontal } from 'lucide-react';
import { memo, type ReactNode, useId } from 'react';
import type { CommandId } from '../../shared/commands.ts';
import { CommandButton, IconButton, shortcutOf } from '../controls/buttons.tsx';
import { directionOf, useItem } from '../item/item-store.ts';
import type { Zoom } from '../stage/geometry.ts';
import { words } from '../words.ts';

export interface ViewMenuProps {
  twoPages: boolean;
  zoom: Zoom;
}

function Choice({
  command,
  isOn,
  label,
}: {
  command: CommandId;
  isOn?: boolean;
  label?: string;
}): ReactNode {
  return (
    <CommandButton
      command={command}
      label={label}
      icon={Check}
      aria-pressed={isOn}
      title=""
      showsLabel
    >
      <kbd>{shortcutOf(command)}</kbd>
    </CommandButton>
  );
}

export const ViewMenu = memo(function ViewMenu({ twoPages, zoom }: ViewMenuProps): ReactNode {
  const direction = useItem(directionOf);
  const id = useId();
  const text = useItem((state) => state.view.text);
  const isAlbum = useItem((state) => state.summary.kind === 'album');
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
        <Choice command="rotate" />
        <hr />
        <Choice command="text-beside" isOn={text === 'beside'} />
        <Choice command="text-instead" isOn={text === 'instead'} />
        <Choice command="read-aloud" />
        {isAlbum && <Choice command="search" />}
        <hr />
        {!isAlbum && <Choice command="grid" />}
        {!isAlbum && <Choice command="play" label={words.slideshow.name} />}
        <Choice command="help" />
      </div>
    </>
  );
});
