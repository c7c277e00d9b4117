import { causeAsSentence } from '../../../shared/strings/phrases.ts';
import './fetching.css';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import type { Fetches } from '../../../shared/contract/fetching.ts';
import { strings } from '../../../shared/strings/index.ts';
import { useCommands } from '../../state/commands.ts';
import { useAfterStart, useApp, useServices } from '../../state/services.ts';
import { describeSkipped, FetchStatus, isUnderWay } from './FetchStatus.tsx';
import { GetBookDialog } from './GetBookDialog.tsx';

/** The title in an item's metadata can run to a paragraph. */
const brief = (title: string): string => title.replace(/^(.{60}).{2,}$/su, '$1…');

/** Handles `get-book` on every screen, and follows downloads while its dialog is closed. */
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
      if (state.stage === 'done') {
        const title = strings.fetching.arrived(brief(book.title));
        if (state.skipped.length === 0) app.getState().showToast(title);
        else
          app
            .getState()
            .notify({ tone: 'warning', title, message: describeSkipped(state.skipped) });
      }
      if (state.stage === 'failed') {
        const title = strings.fetching.failed(brief(book.title));
        const message = state.causes.map(causeAsSentence).join('\n');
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
      <aside className="fetch-corner surface" aria-label={strings.fetching.downloads}>
        <button type="button" onClick={() => setOpen(true)}>
          <bdi>{current.book.title}</bdi>
        </button>
        <FetchStatus {...current} />
      </aside>
    )
  );
}
