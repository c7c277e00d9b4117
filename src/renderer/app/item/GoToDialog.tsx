import { type ReactNode, useState } from 'react';
import { strings } from '../../../shared/strings/index.ts';
import { useItem } from '../../state/item.ts';
import { findPage, positionText, printedNumbers } from '../../state/page-names.ts';
import { Dialog } from '../../ui/Dialog.tsx';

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
      ? strings.reader.goToHint(sequence.length, hasLabels)
      : strings.reader.noSuchPage;
  };

  return (
    <Dialog title={strings.reader.goTo} className="prompt" onClose={onClose}>
      <form method="dialog" onSubmit={() => target !== null && goTo(target)}>
        <input
          aria-label={strings.reader.goTo}
          autoComplete="off"
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
        <button className="button primary" disabled={target === null}>
          {strings.reader.go}
        </button>
      </form>
      <p role="status">{hint()}</p>
    </Dialog>
  );
}
