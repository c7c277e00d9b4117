import { useCallback, useEffect, useState } from 'react';
import type { SavingState } from '../../shared/contract/saving.ts';
import { strings } from '../../shared/strings/index.ts';
import { explainCause } from '../../shared/strings/phrases.ts';
import { exportData } from '../state/export-data.ts';
import type { Notice } from '../state/notices.ts';
import { useServices } from '../state/services.ts';

/** Says when the library cannot be written, and when it can again. It outlasts any other notice. */
export function useSavingNotice(): [notice: Notice | null, dismiss: () => void] {
  const { engine, host, app } = useServices();
  const [state, setState] = useState<SavingState | null>(null);
  const [dismissed, setDismissed] = useState<SavingState | null>(null);

  useEffect(() => {
    if (host.visitor) return;
    // The library was opened before this page was listening.
    engine.call('saving.state', {}).then(
      (first) => first.to !== 'library' && setState((heard) => heard ?? first),
      () => undefined,
    );
    return engine.on('saving.changed', setState);
  }, [engine, host]);

  const wouldLose = state?.to === 'nowhere';
  useEffect(() => (wouldLose ? host.askBeforeClosing?.() : undefined), [host, wouldLose]);

  const [dismiss, words] = [useCallback(() => setDismissed(state), [state]), strings.library];
  if (!state || state === dismissed) return [null, dismiss];
  if (state.to === 'library') return [{ tone: 'info', message: words.again }, dismiss];
  const cause = explainCause(state.cause);
  if (!wouldLose)
    return [
      { tone: 'warning', title: words.aside, message: `${cause}\n${words.asideHint}` },
      dismiss,
    ];
  const run = (): void =>
    void exportData(engine).catch((error: unknown) => app.getState().reportError(error));
  const action = { label: strings.settings.data.exportAll, run };
  return [
    { tone: 'error', title: words.nowhere, message: `${cause}\n${words.beforeQuitting}`, action },
    dismiss,
  ];
}
