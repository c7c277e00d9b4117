import './originals.css';
import type { ReactNode } from 'react';
import { pngUrl, type SaveForm } from '../../shared/calls/originals.ts';
import { messageOf } from '../../shared/errors.ts';
import { words } from '../../shared/words/index.ts';
import { useServices } from '../app/services.ts';
import { useCommands } from '../commands/use-commands.ts';
import { IconButton } from '../controls/buttons.tsx';
import { fetchBlob } from '../host/fetch-blob.ts';
import { chosenPages, useItemStore } from '../item/item-store.ts';
import { type SaveProgress, useSaving } from './use-saving.ts';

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
  const label = words.originals.saving(done + 1, total);
  return (
    <div className="saving surface">
      <p>{label}</p>
      <progress value={done} max={total} aria-label={label} />
      <IconButton className="filled" label={words.originals.stop} showsLabel onClick={stop} />
    </div>
  );
}

/** Answers to the commands that take the chosen pages out of the item. */
export function Originals(): ReactNode {
  const { app, engine } = useServices();
  const store = useItemStore();
  const { progress, save } = useSaving();

  const attempt = (title: string, work: Promise<unknown>): void =>
    void work.catch((error: unknown) =>
      app.getState().notify({ tone: 'error', title, message: messageOf(error) }),
    );

  const copy = async (): Promise<void> => {
    const state = store.getState();
    const [index = 0, ...others] = chosenPages(state);
    await copyPicture(pngUrl(state.summary.id, index, state.rotations.get(index) ?? 0));
    const { copied, copiedFirst } = words.originals;
    app.getState().showFlash(others.length > 0 ? copiedFirst : copied);
  };

  const saveAs = (form: SaveForm): Promise<void> =>
    save(form, store.getState().summary.id, chosenPages(store.getState()));

  const reveal = (): Promise<null> => {
    const [index = 0] = chosenPages(store.getState());
    return engine.call('originals.reveal', { item: store.getState().summary.id, index });
  };

  useCommands({
    copy: () => attempt(words.originals.notCopied, copy()),
    'save-to-folder': () => attempt(words.originals.failed, saveAs('folder')),
    'save-as-zip': () => attempt(words.originals.failed, saveAs('zip')),
    reveal: () => attempt(words.originals.notRevealed, reveal()),
  });

  return progress && <ProgressCard {...progress} />;
}
