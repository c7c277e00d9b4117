import type { KeyboardEvent, ReactNode } from 'react';
import { isReservedKey } from '../../../shared/commands.ts';
import { strings } from '../../../shared/strings/index.ts';
import { isMac, keyOf } from '../../platform/keys.ts';

/** Presses that only lead up to a key. */
const PRELUDE = /^(?:Shift|Control|Meta|Alt|AltGraph|\w+Lock|Dead|Process|Unidentified)$/;

interface KeyRecorderProps {
  hintId: string;
  /** Null asks for no key in this place. */
  onKey: (key: string | null) => void;
  onRefused: () => void;
  onCancel: () => void;
  onBlur: () => void;
}

export function KeyRecorder(props: KeyRecorderProps): ReactNode {
  const { hintId, onKey, onRefused, onCancel, onBlur } = props;

  const record = (event: KeyboardEvent): void => {
    if (event.key === 'Tab' || PRELUDE.test(event.key)) return;
    // Neither the dialog, the browser nor a native menu may act on it.
    event.preventDefault();
    // The Enter that began this may still be held.
    if (event.repeat) return;
    const key = keyOf(event, isMac());
    if (key === 'Escape') onCancel();
    else if (key === 'Backspace') onKey(null);
    else if (key === null || isReservedKey(key)) onRefused();
    else onKey(key);
  };

  return (
    <button
      type="button"
      className="key-cap recording"
      aria-describedby={hintId}
      autoFocus
      onKeyDown={record}
      onBlur={onBlur}
    >
      {strings.settings.pressKey}
    </button>
  );
}
