import './fetching.css';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import type { Fetches } from '../../shared/calls/fetching.ts';
import { words } from '../../shared/words/index.ts';
import { useApp, useServices } from '../app/services.ts';
import { useAfterStart } from '../app/use-after-start.ts';
import { useCommands } from '../commands/use-commands.ts';
import { FetchStatus, isUnderWay } from './FetchStatus.tsx';
import { GetBookDialog } from './GetBookDialog.tsx';

/** Answers to `get-book` on every screen, and keeps word of downloads while its dialog is shut. */
export function GetBook(): ReactNode {
  const { app, engine } = useServices();
  const isOnShelf = useApp((state) => state.item === null);
  const [isOpen, setOpen] = useState(false);
  const [list, setList] = useState<Fetches>();
  const underWay = list?.fetches.filter(({ state }) => isUnderWay(state)) ?? [];

  const follow = useEffectEvent((next: Fetches) => {
    setList(next);
    if (isOpen) return;
    for (const { book, state } of next.fetches) {
      if (!underWay.some((was) => was.book.identifier === book.identifier)) continue;
      if (state.stage === 'done') app.getState().showFlash(words.fetching.arrived(book.title));
      if (state.stage === 'failed') {
        const [title, message] = [
          words.fetching.failed(book.title),
          words.fetching.cause(state.cause),
        ];
        app.getState().notify({ tone: 'error', title, message });
      }
    }
  });
  const isWanted = useAfterStart() || isOpen;
  useEffect(() => {
    if (!isWanted) return;
    engine.call('fetching.list', {}).then((first) => setList((now) => now ?? first), console.warn);
    return engine.on('fetching.changed', (next) => follow(next));
  }, [engine, isWanted]);
  useCommands({ 'get-book': () => setOpen(true) });

  if (isOpen && list) return <GetBookDialog {...list} onClose={() => setOpen(false)} />;
  const current = underWay.find(({ state }) => state.stage !== 'waiting') ?? underWay.at(-1);
  return (
    isOnShelf &&
    current && (
      <aside className="fetch-corner surface" aria-label={words.fetching.downloads}>
        <button type="button" onClick={() => setOpen(true)}>
          <bdi>{current.book.title}</bdi>
        </button>
        <FetchStatus {...current} />
      </aside>
    )
  );
}
