import './panels.css';
import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FallbackProps } from 'react-error-boundary';
import { words } from '../../shared/words/index.ts';
import { Broken } from '../controls/Broken.tsx';
import { IconButton } from '../controls/buttons.tsx';
import { useItem } from '../item/item-store.ts';

interface PanelProps {
  title: string;
  /** Stays in place while the rest scrolls. */
  controls?: ReactNode;
  children: ReactNode;
}

/** The side panel's frame. It narrows the picture, and never covers it. */
export function Panel({ title, controls, children }: PanelProps): ReactNode {
  const panel = useItem((state) => state.panel);
  const togglePanel = useItem((state) => state.togglePanel);
  return (
    <aside className="panel" aria-label={title}>
      <header>
        <h2>{title}</h2>
        <IconButton icon={X} label={words.close} onClick={() => panel && togglePanel(panel)} />
      </header>
      {controls}
      <div className="panel-body" tabIndex={0} data-own-arrows>
        {children}
      </div>
    </aside>
  );
}

export function BrokenPanel(failure: FallbackProps): ReactNode {
  return (
    <Panel title={words.broken.panel}>
      <Broken {...failure} />
    </Panel>
  );
}
