import { CircleAlert, TriangleAlert, X } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { words } from '../../shared/words/index.ts';
import { IconButton } from '../controls/buttons.tsx';
import type { Notice } from './app-store.ts';
import { useApp, useServices } from './services.ts';

const FLASH_MS = 1200;
/** A sentence needs longer than a word. */
const FLASH_MS_A_LETTER = 70;
const WARNING_MS = 8000;

function NoticeCard({ notice }: { notice: Notice }): ReactNode {
  const notify = useApp((state) => state.notify);
  const isError = notice.tone === 'error';

  // An item's warning stays in Details, so it need not stay over the page. A titled one is news.
  const stays = isError || notice.title !== undefined;
  useEffect(() => {
    const timer = stays ? undefined : setTimeout(() => notify(null), WARNING_MS);
    return () => clearTimeout(timer);
  }, [notice, stays, notify]);

  return (
    <div className="notice surface" data-tone={notice.tone} role="alert">
      {isError ? <CircleAlert /> : <TriangleAlert />}
      <div>
        {notice.title && <strong>{notice.title}</strong>}
        <p>{notice.message}</p>
      </div>
      <IconButton icon={X} label={words.dismiss} onClick={() => notify(null)} />
    </div>
  );
}

/** Everything that is said over the screen: errors, warnings, progress, and what a key did. */
export function Messages(): ReactNode {
  const { app } = useServices();
  const notice = useApp((state) => state.notice);
  const opening = useApp((state) => state.opening);
  const flash = useApp((state) => state.flash);

  useEffect(() => {
    if (!flash) return;
    const duration = Math.max(FLASH_MS, flash.text.length * FLASH_MS_A_LETTER);
    const timer = setTimeout(() => app.setState({ flash: null }), duration);
    return () => clearTimeout(timer);
  }, [app, flash]);

  return (
    <div className="messages">
      {notice && <NoticeCard notice={notice} />}
      <div role="status">
        {opening && (
          <div className="opening surface">
            <p>{words.opening.busy(opening.name)}</p>
            <progress value={opening.progress} aria-label={words.opening.busy(opening.name)} />
          </div>
        )}
        {flash && <p className="flash">{flash.text}</p>}
      </div>
    </div>
  );
}
