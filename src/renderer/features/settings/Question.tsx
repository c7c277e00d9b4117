import type { ReactNode } from 'react';
import { strings } from '../../../shared/strings/index.ts';
import { IconButton } from '../../ui/buttons.tsx';

interface QuestionProps {
  text: string;
  yes: string;
  onAnswer: (isYes: boolean) => void;
}

/** A confirmation in place, which takes the focus. Esc answers no, and leaves the dialog open. */
export function Question({ text, yes, onAnswer }: QuestionProps): ReactNode {
  return (
    <div
      className="settings-question"
      onKeyDown={(event) => {
        if (event.key !== 'Escape') return;
        event.preventDefault();
        onAnswer(false);
      }}
    >
      <p role="alert">{text}</p>
      <IconButton
        className="filled"
        label={strings.settings.cancel}
        title=""
        showsLabel
        onClick={() => onAnswer(false)}
      />
      <IconButton
        className="primary"
        label={yes}
        title=""
        showsLabel
        autoFocus
        onClick={() => onAnswer(true)}
      />
    </div>
  );
}
