import { explainCause } from '../../../shared/strings/phrases.ts';
import type { Notice } from '../../state/notices.ts';
import './export.css';
import { type ReactNode, useRef, useState } from 'react';
import type { SaveForm, SaveOptions, SaveReport } from '../../../shared/contract/export.ts';
import type { Input } from '../../../shared/contract/index.ts';
import { pngUrl } from '../../../shared/contract/urls.ts';
import { strings } from '../../../shared/strings/index.ts';
import { fetchBlob } from '../../platform/engine.ts';
import { useCommands } from '../../state/commands.ts';
import { chosenPages, currentPage, shownTitle, useItem, useItemStore } from '../../state/item.ts';
import { useServices } from '../../state/services.ts';
import { IconButton } from '../../ui/buttons.tsx';
import { ExportDialog } from './ExportDialog.tsx';

const MAX_LINES = 4;

function abridged(lines: string[], more: (count: number) => string): string[] {
  if (lines.length <= MAX_LINES) return lines;
  return [...lines.slice(0, MAX_LINES - 1), more(lines.length - MAX_LINES + 1)];
}

function reportHeadline({ saved, destination, isStopped }: SaveReport): string {
  if (isStopped) return strings.saving.stopped(saved);
  return saved > 0 ? strings.saving.saved(saved, destination) : strings.saving.noneSaved;
}

/** Null if nothing was renamed or skipped, and the headline says it all. */
function reportNotice(report: SaveReport): Notice | null {
  const { skipped, renamed, moreSkipped, moreRenamed } = strings.saving;
  const renamings = report.renamed.map(({ from, to }) => renamed(from, to));
  const lines = [
    ...abridged(report.skipped.map(explainCause).map(skipped), moreSkipped),
    ...abridged(renamings, moreRenamed),
  ];
  if (lines.length === 0) return null;
  const tone = report.skipped.length > 0 ? 'error' : 'warning';
  return { tone, title: reportHeadline(report), message: lines.join('\n') };
}

interface SaveProgress {
  done: number;
  total: number;
  stop: () => void;
}

interface Saver {
  /** Null until a place has been chosen, and after the end. */
  progress: SaveProgress | null;
  /** The result is shown as an app notice, so that it appears even if the item has been closed. */
  save: (form: SaveForm, request: Input<'export.plan'>) => Promise<void>;
}

function useSaving(): Saver {
  const { app, engine, host } = useServices();
  const [progress, setProgress] = useState<SaveProgress | null>(null);
  const isBusy = useRef(false);

  const run: Saver['save'] = async (form, request) => {
    // An earlier notice would lie over the progress, and pass for this saving's result.
    app.getState().notify(null);
    const plan = await engine.call('export.plan', request);
    const ending = new AbortController();
    const { signal } = ending;
    const stop = (): void => ending.abort();
    const onProgress = (done: number): void =>
      setProgress({ done, total: request.indexes.length, stop });
    const stopListening = engine.on(
      'export.progress',
      ({ id, done }) => id === plan.id && onProgress(done),
    );
    signal.addEventListener('abort', () => engine.tell('export.end', { id: plan.id }));
    const report = await host
      .saveOriginals({ form, plan, engine, signal, onProgress })
      .finally(() => {
        stopListening();
        stop();
      });
    if (!report) return;
    const notice = reportNotice(report);
    if (notice) app.getState().notify(notice);
    else app.getState().showToast(reportHeadline(report));
  };

  const save: Saver['save'] = async (form, request) => {
    // The menu and the page may both answer one shortcut.
    if (isBusy.current) return;
    isBusy.current = true;
    await run(form, request).finally(() => {
      isBusy.current = false;
      setProgress(null);
    });
  };

  return { progress, save };
}

/** The clipboard is promised the picture at once, as browsers allow it only during the key press. */
async function copyPicture(url: string): Promise<void> {
  const picture = fetchBlob(url);
  const writing = navigator.clipboard.write([new ClipboardItem({ 'image/png': picture })]);
  await Promise.allSettled([picture, writing]);
  // The picture's own failure first, as it names the cause.
  await picture;
  await writing;
}

function ProgressCard({ done, total, stop }: SaveProgress): ReactNode {
  const label = strings.saving.saving(done + 1, total);
  return (
    <div className="saving surface">
      <p>{label}</p>
      <progress value={done} max={total} aria-label={label} />
      <IconButton className="filled" label={strings.saving.stop} showsLabel onClick={stop} />
    </div>
  );
}

/** Handles the commands that take pages out of the item. `children` offers to recognise its text. */
export function Export({ children }: { children: ReactNode }): ReactNode {
  const { app, engine } = useServices();
  const store = useItemStore();
  const { progress, save } = useSaving();
  const hasChosen = useItem((state) => currentPage(state) !== null || state.selection.size > 0);
  const [isAsking, setAsking] = useState(false);

  const attempt = (title: string, work: Promise<unknown>): void =>
    void work.catch((error: unknown) => app.getState().reportError(error, title));

  const copy = async (): Promise<void> => {
    const state = store.getState();
    const [index = 0, ...others] = chosenPages(state);
    await copyPicture(pngUrl(state.summary.id, index, state.rotations.get(index) ?? 0));
    const { copied, copiedFirst } = strings.saving;
    app.getState().showToast(others.length > 0 ? copiedFirst : copied);
  };

  const reveal = (): Promise<void> => {
    const [index = 0] = chosenPages(store.getState());
    return engine.call('export.reveal', { item: store.getState().summary.id, index });
  };

  useCommands(
    hasChosen
      ? {
          copy: () => attempt(strings.saving.notCopied, copy()),
          export: () => setAsking(true),
          reveal: () => attempt(strings.saving.notRevealed, reveal()),
        }
      : {},
  );

  const start = (form: SaveForm, indexes: number[], options: SaveOptions): void => {
    setAsking(false);
    const state = store.getState();
    const request = { item: state.summary.id, indexes, options, title: shownTitle(state) };
    attempt(strings.saving.failed, save(form, request));
  };

  return (
    <>
      {progress && <ProgressCard {...progress} />}
      {isAsking && (
        <ExportDialog onExport={start} onClose={() => setAsking(false)}>
          {children}
        </ExportDialog>
      )}
    </>
  );
}
