import { CircleAlert, Info, TriangleAlert, X } from 'lucide-react';
import { type ReactNode, useCallback, useEffect } from 'react';
import { strings } from '../../shared/strings/index.ts';
import { useCommands } from '../state/commands.ts';
import type { Notice } from '../state/notices.ts';
import { useApp, useServices } from '../state/services.ts';
import { IconButton } from '../ui/buttons.tsx';
import { useSavingNotice } from './use-saving-notice.ts';

const TOAST_MS = 1200;
/** A sentence needs longer than a word. */
const TOAST_MS_PER_LETTER = 70;
const WARNING_MS = 8000;

const ICONS = { error: CircleAlert, warning: TriangleAlert, info: Info };

function NoticeCard({ notice, onDismiss }: { notice: Notice; onDismiss: () => void }): ReactNode {
  const Icon = ICONS[notice.tone];

  // An item's warning is also in Details, so it disappears. Errors, offers and titled notices stay.
  const stays = notice.tone === 'error' || Boolean(notice.title ?? notice.action);
  useEffect(() => {
    const timer = stays ? undefined : setTimeout(onDismiss, WARNING_MS);
    return () => clearTimeout(timer);
  }, [notice.message, stays, onDismiss]);

  return (
    <div className="notice surface" data-tone={notice.tone} role="alert">
      <Icon />
      <div>
        {notice.title && <strong>{notice.title}</strong>}
        <p>{notice.message}</p>
        {notice.action && (
          <IconButton
            className="filled"
            label={notice.action.label}
            showsLabel
            onClick={notice.action.run}
          />
        )}
      </div>
      <IconButton icon={X} label={strings.dismiss} onClick={onDismiss} />
    </div>
  );
}

function Opening({ name, progress }: { name: string; progress?: number }): ReactNode {
  const cancel = useApp((state) => state.cancelOpening);
  useCommands({ back: cancel });
  return (
    <div className="opening surface">
      <p>{strings.opening.busy(name)}</p>
      <IconButton icon={X} label={strings.opening.cancel} onClick={cancel} />
      <progress value={progress} aria-label={strings.opening.busy(name)} />
    </div>
  );
}

/** Everything that is said over the screen: errors, warnings, progress, and what a key did. */
export function Messages(): ReactNode {
  const { app } = useServices();
  const notice = useApp((state) => state.notice);
  const opening = useApp((state) => state.opening);
  const toast = useApp((state) => state.toast);
  const [saving, dismissSaving] = useSavingNotice();
  const dismiss = useCallback(() => app.getState().notify(null), [app]);

  useEffect(() => {
    if (!toast) return;
    const duration = Math.max(TOAST_MS, toast.text.length * TOAST_MS_PER_LETTER);
    const timer = setTimeout(() => app.setState({ toast: null }), duration);
    return () => clearTimeout(timer);
  }, [app, toast]);

  return (
    <div className="messages">
      {saving && <NoticeCard notice={saving} onDismiss={dismissSaving} />}
      {notice && <NoticeCard notice={notice} onDismiss={dismiss} />}
      <div role="status">
        {opening && <Opening {...opening} />}
        {toast && <p className="toast">{toast.text}</p>}
      </div>
    </div>
  );
}
