import { X } from 'lucide-react';
import { type ReactNode, useEffectEvent, useId, useLayoutEffect, useRef } from 'react';
import { flushSync } from 'react-dom';
import { strings } from '../../shared/strings/index.ts';
import { useCommands } from '../state/commands.ts';
import { IconButton } from './buttons.tsx';

interface DialogProps {
  title: string;
  className: string;
  onClose: () => void;
  children: ReactNode;
}

/** A modal that Esc, its button or a click outside it closes. */
export function Dialog({ title, className, onClose, children }: DialogProps): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  const reportClosed = useEffectEvent(() => flushSync(onClose));
  // Has the menu bar look again as this opens and closes, since a dialog disables it.
  useCommands({});
  useLayoutEffect(() => {
    const element = dialog.current;
    if (!element) return;
    element.showModal();
    // Chromium focuses a group's first radio button, whose ring would pass for the choice.
    const group = document.activeElement?.closest('[role=radiogroup]');
    group?.querySelector<HTMLElement>(':checked')?.focus();
    // The `close` event waits for the next frame, and would undo a command given before it.
    const watch = new MutationObserver(() => element.open || reportClosed());
    watch.observe(element, { attributeFilter: ['open'] });
    return () => watch.disconnect();
  }, []);

  return (
    <dialog
      ref={dialog}
      className={`dialog surface ${className}`}
      aria-labelledby={titleId}
      closedby="any"
    >
      <h2 id={titleId}>{title}</h2>
      {children}
      <IconButton
        className="dialog-close"
        icon={X}
        label={strings.close}
        onClick={() => dialog.current?.close()}
      />
    </dialog>
  );
}
