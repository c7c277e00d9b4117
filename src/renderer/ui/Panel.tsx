import './panels.css';
import { X } from 'lucide-react';
import type { MouseEvent, ReactNode } from 'react';
import type { FallbackProps } from 'react-error-boundary';
import { strings } from '../../shared/strings/index.ts';
import { useItem } from '../state/item.ts';
import { IconButton } from './buttons.tsx';
import { ErrorFallback } from './ErrorFallback.tsx';

interface PanelProps {
  title: string;
  /** Stays in place while the rest scrolls. */
  controls?: ReactNode;
  children: ReactNode;
}

/** Or Space would choose a row again, when the user means to read on from where it led. */
function releaseFocus({ detail, target }: MouseEvent): void {
  if (detail > 0) (target as Element).closest('button')?.blur();
}

/** The side panel's frame. It narrows the picture, and never covers it. */
export function Panel({ title, controls, children }: PanelProps): ReactNode {
  const panel = useItem((state) => state.panel);
  const togglePanel = useItem((state) => state.togglePanel);
  return (
    <aside className="panel" aria-label={title}>
      <header>
        <h2>{title}</h2>
        <IconButton icon={X} label={strings.close} onClick={() => panel && togglePanel(panel)} />
      </header>
      {controls}
      <div className="panel-body" tabIndex={0} data-own-arrows onClick={releaseFocus}>
        {children}
      </div>
    </aside>
  );
}

export function PanelErrorFallback(failure: FallbackProps): ReactNode {
  return (
    <Panel title={strings.broken.panel}>
      <ErrorFallback {...failure} />
    </Panel>
  );
}
