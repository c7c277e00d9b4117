import {
  ChevronDown,
  ChevronLeft,
  Copy,
  Ellipsis,
  FolderSearch,
  ImagePlus,
  Info,
  Keyboard,
  RadioTower,
  Settings,
  Share,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { COMMANDS } from '../../../shared/commands.ts';
import { isRawName, pathName } from '../../../shared/files/names.ts';
import { strings } from '../../../shared/strings/index.ts';
import { itemSize } from '../../../shared/strings/phrases.ts';
import { homeScreen, useItem } from '../../state/item.ts';
import { useApp } from '../../state/services.ts';
import { CommandButton, IconButton } from '../../ui/buttons.tsx';
import { Choice, CommandChoice, Menu } from '../../ui/Menu.tsx';
import { DisplayChoices } from './DisplayChoices.tsx';

/** Lists the items that were opened together, if there are several. */
function Switcher(): ReactNode {
  const { items, current } = useApp((state) => state.openedTogether);
  const switchTo = useApp((state) => state.switchTo);
  if (items.length < 2) return null;
  return (
    <label className="button filled switcher" title={strings.opening.openedTogether}>
      {strings.item.position([current + 1], items.length)}
      <ChevronDown />
      <select
        aria-label={strings.opening.openedTogether}
        value={current}
        onChange={({ target }) => void switchTo(Number(target.value))}
      >
        {items.map((paths, index) => (
          <option key={paths[0]} value={index}>
            {paths.length > 1 ? itemSize('album', paths.length) : pathName(paths[0] ?? '')}
          </option>
        ))}
      </select>
    </label>
  );
}

interface ItemBarProps {
  subtitle: ReactNode;
  className?: string;
  children: ReactNode;
}

/** The bar above the grid and the reader: back, the title, the screen's own controls, details. */
export function ItemBar({ subtitle, className = '', children }: ItemBarProps): ReactNode {
  const summary = useItem((state) => state.summary);
  const isAtHome = useItem((state) => state.screen === homeScreen(summary));
  const goHome = useItem((state) => state.goHome);
  const showsDetails = useItem((state) => state.panel === 'details');
  const closeItem = useApp((state) => state.closeItem);

  return (
    <header className={`item-bar ${className}`}>
      <IconButton
        icon={ChevronLeft}
        label={COMMANDS.back.label}
        onClick={isAtHome ? closeItem : goHome}
      />
      <div className="item-title">
        <h1 dir="auto">{summary.title}</h1>
        {subtitle && <p dir="auto">{subtitle}</p>}
      </div>
      <Switcher />
      <div className="item-actions">
        {children}
        <CommandButton
          command="details"
          icon={Info}
          aria-pressed={showsDetails}
          className="roomy-only"
        />
      </div>
    </header>
  );
}

/** Renders nothing for an item that has no hidden pages. */
function HiddenPagesChoice(): ReactNode {
  const hasAny = useItem(({ hidden }) => hidden.shownAs.size > 0);
  const label = useItem(({ summary, hidden, pages }) => {
    if (summary.photos) return strings.photos.showVersions;
    if (summary.kind !== 'album') return strings.item.showDeleted;
    const [first = -1] = hidden.shownAs.keys();
    return isRawName(pages[first]?.name) ? strings.item.showRaws : strings.item.showLiveFilms;
  });
  const showsHidden = useItem((state) => state.showsHidden);
  const arrange = useItem((state) => state.arrange);
  if (!hasAny) return null;
  return (
    <Choice
      label={label}
      isOn={showsHidden}
      onClick={() => arrange({ showsHidden: !showsHidden })}
    />
  );
}

/** A screen's rarer choices, above those that every screen has. */
export function MoreMenu({ children }: { children: ReactNode }): ReactNode {
  const isInPhotos = useItem(({ summary }) => summary.isInPhotos);
  return (
    <Menu icon={Ellipsis} label={strings.reader.more}>
      {children}
      <HiddenPagesChoice />
      <div className="narrow-only">
        <CommandChoice command="details" icon={Info} />
      </div>
      <DisplayChoices />
      <hr />
      {isInPhotos && <CommandChoice command="add-to-album" icon={ImagePlus} />}
      <CommandChoice command="copy" icon={Copy} />
      <CommandChoice command="export" icon={Share} />
      <CommandChoice command="reveal" icon={FolderSearch} />
      <CommandChoice command="share" icon={RadioTower} />
      <hr />
      <CommandChoice command="settings" icon={Settings} />
      <CommandChoice command="help" icon={Keyboard} />
    </Menu>
  );
}
