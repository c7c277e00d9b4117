import { useRef, useState } from 'react';
import type { SaveForm } from '../../shared/calls/originals.ts';
import { useServices } from '../app/services.ts';
import { reportHeadline, reportNotice } from './report-notice.ts';

export interface SaveProgress {
  done: number;
  total: number;
  stop: () => void;
}

interface Saver {
  /** Null until a place has been chosen, and after the end. */
  progress: SaveProgress | null;
  /** The result is said by the app, so that it is heard even if the item has been closed. */
  save: (form: SaveForm, item: string, indexes: number[]) => Promise<void>;
}

export function useSaving(): Saver {
  const { app, engine, host } = useServices();
  const [progress, setProgress] = useState<SaveProgress | null>(null);
  const isBusy = useRef(false);

  const run: Saver['save'] = async (form, item, indexes) => {
    // An earlier notice would lie over the progress, and pass for this saving's result.
    app.getState().notify(null);
    const plan = await engine.call('originals.plan', { item, indexes });
    const ending = new AbortController();
    const { signal } = ending;
    const stop = (): void => ending.abort();
    const onProgress = (done: number): void => setProgress({ done, total: indexes.length, stop });
    const stopListening = engine.on(
      'originals.progress',
      ({ id, done }) => id === plan.id && onProgress(done),
    );
    signal.addEventListener('abort', () => engine.tell('originals.end', { id: plan.id }));
    const report = await host
      .saveOriginals({ form, plan, engine, signal, onProgress })
      .finally(() => {
        stopListening();
        stop();
      });
    if (!report) return;
    const notice = reportNotice(report);
    if (notice) app.getState().notify(notice);
    else app.getState().showFlash(reportHeadline(report));
  };

  const save: Saver['save'] = async (...request) => {
    // The menu and the page may both answer one shortcut.
    if (isBusy.current) return;
    isBusy.current = true;
    await run(...request).finally(() => {
      isBusy.current = false;
      setProgress(null);
    });
  };

  return { progress, save };
}
