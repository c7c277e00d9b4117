import { type ReactNode, useState } from 'react';
import { words } from '../../shared/words/index.ts';
import { Dialog } from '../controls/Dialog.tsx';
import { useItem } from './item-store.ts';
import { findPage, positionText, printedNumbers } from './page-names.ts';

export function GoToDialog({ onClose }: { onClose: () => void }): ReactNode {
  const pages = useItem((state) => state.pages);
  const goTo = useItem((state) => state.goTo);
  const [typed, setTyped] = useState('');
  const sequence = useItem((state) => state.sequence);
  const slot = findPage(sequence.arrange(pages), typed);
  const target = slot === null ? null : sequence.pageAt(slot);

  const hint = (): string => {
    if (target !== null) {
      return [printedNumbers(pages, [target]), positionText(sequence, [target])]
        .filter(Boolean)
        .join(' · ');
    }
    const hasLabels = pages.some(({ label }) => label);
    return /^#?$/.test(typed)
      ? words.reader.goToHint(sequence.length, hasLabels)
      : words.reader.noSuchPage;
  };

  return (
    <Dialog title={words.reader.goTo} className="prompt" onClose={onClose}>
      <form method="dialog" onSubmit={() => target !== null && goTo(target)}>
        <input
          aria-label={words.reader.goTo}
          autoComplete="off"
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
        <button className="button primary" disabled={target === null}>
          {words.reader.go}
        </button>
      </form>
      <p role="status">{hint()}</p>
    </Dialog>
  );
}
