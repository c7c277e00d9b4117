import { X } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { createPortal } from 'react-dom';
import { useStore } from 'zustand';
import { strings } from '../../shared/strings/index.ts';
import { useCommands } from '../state/commands.ts';
import { useApp, useServices } from '../state/services.ts';
import { IconButton } from '../ui/buttons.tsx';

const OFFER_MS = 10_000;
const REPORT_MS = 3000;

/** Says what was just done, and offers to undo it. */
export function Snackbar(): ReactNode {
  const { app, commands } = useServices();
  const snackbar = useApp((state) => state.snackbar);
  const undo = useApp((state) => (state.undoable.length > 0 ? state.undo : undefined));
  const redo = useApp((state) => (state.redoable.length > 0 ? state.redo : undefined));
  const bar = useRef<HTMLDivElement>(null);
  // All that is outside a modal is inert. A dialog refreshes the commands as it opens and closes.
  const dialog = useStore(commands, () => document.querySelector('dialog[open]'));
  useCommands({ undo, redo });

  useEffect(() => {
    if (!snackbar) return;
    const timer = setInterval(
      () => bar.current?.matches(':hover, :focus-within') || app.setState({ snackbar: null }),
      snackbar.action ? OFFER_MS : REPORT_MS,
    );
    return () => clearInterval(timer);
  }, [app, snackbar]);

  const region = (
    <div className="snackbar-place" aria-live="polite">
      {snackbar && (
        <div ref={bar} className="snackbar surface">
          <p>{snackbar.text}</p>
          {snackbar.action && (
            <IconButton
              className="filled"
              label={snackbar.action.label}
              title=""
              showsLabel
              onClick={snackbar.action.run}
            />
          )}
          <IconButton
            icon={X}
            label={strings.dismiss}
            onClick={() => app.setState({ snackbar: null })}
          />
        </div>
      )}
    </div>
  );
  return dialog ? createPortal(region, dialog) : region;
}
