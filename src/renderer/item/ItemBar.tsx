import { ChevronDown, ChevronLeft, Info } from 'lucide-react';
import type { ReactNode } from 'react';
import { COMMANDS } from '../../shared/commands.ts';
import { baseName } from '../../shared/names.ts';
import { words } from '../../shared/words/index.ts';
import { useApp } from '../app/services.ts';
import { CommandButton, IconButton } from '../controls/buttons.tsx';
import { homeScreen, useItem } from './item-store.ts';

/** Lists the items that were opened together, if there are several. */
function Switcher(): ReactNode {
  const { items, current } = useApp((state) => state.together);
  const switchTo = useApp((state) => state.switchTo);
  if (items.length < 2) return null;
  return (
    <label className="button filled switcher" title={words.opening.together}>
      {words.item.position([current + 1], items.length)}
      <ChevronDown />
      <select
        aria-label={words.opening.together}
        value={current}
        onChange={({ target }) => void switchTo(Number(target.value))}
      >
        {items.map((paths, index) => (
          <option key={paths[0]} value={index}>
            {paths.length > 1 ? words.item.size('album', paths.length) : baseName(paths[0] ?? '')}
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
  const show = useItem((state) => state.show);
  const showsDetails = useItem((state) => state.panel === 'details');
  const closeItem = useApp((state) => state.closeItem);

  return (
    <header className={`item-bar ${className}`}>
      <IconButton
        icon={ChevronLeft}
        label={COMMANDS.back.label}
        onClick={() => (isAtHome ? closeItem() : show(homeScreen(summary)))}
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
