import { X } from 'lucide-react';
import { type ReactNode, useId, useLayoutEffect, useRef } from 'react';
import { words } from '../../shared/words/index.ts';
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
  useLayoutEffect(() => dialog.current?.showModal(), []);

  return (
    <dialog
      ref={dialog}
      className={`dialog surface ${className}`}
      aria-labelledby={titleId}
      closedby="any"
      onClose={onClose}
    >
      <h2 id={titleId}>{title}</h2>
      {children}
      <IconButton
        className="dialog-close"
        icon={X}
        label={words.close}
        onClick={() => dialog.current?.close()}
      />
    </dialog>
  );
}
