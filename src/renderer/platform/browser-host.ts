import type { ChoiceKind } from '../../shared/contract/bridge.ts';
import type { EngineEvent, Transport } from '../../shared/contract/index.ts';
import { type Outcome, toFailure } from '../../shared/errors.ts';
import { filesBelow, type NamedFile, send, upload } from './browser-files.ts';
import { saveInBrowser } from './browser-saving.ts';
import type { Host, IncomingFiles } from './host.ts';
import { whyUnanswered } from './visit.ts';

const RECONNECT_MS = 2000;

/** While the connection is down events are missed, so its loss and its return both count as a change. */
function followEvents(announce: (event: EngineEvent) => void): void {
  let isDown = false;
  const setDown = (isNow: boolean): void => {
    if (isNow !== isDown) announce({ name: 'shelf.changed', payload: null });
    isDown = isNow;
  };
  const connect = (): void => {
    const events = new EventSource('events');
    events.onmessage = ({ data }: MessageEvent<string>) =>
      announce(JSON.parse(data) as EngineEvent);
    events.onopen = () => setDown(false);
    events.onerror = () => {
      setDown(true);
      // A browser tries again by itself, but not after an error page, such as a proxy's.
      if (events.readyState === EventSource.CLOSED) setTimeout(connect, RECONNECT_MS);
    };
  };
  connect();
}

function createHttpTransport(): Transport {
  const listeners = new Set<(event: EngineEvent) => void>();
  followEvents((event) => listeners.forEach((listener) => listener(event)));
  return {
    async send(name, input) {
      let response: Response | undefined;
      try {
        const init = { method: 'POST', body: JSON.stringify(input), priority: 'high' } as const;
        response = await fetch(`calls/${name}`, init);
        return (await response.json()) as Outcome<unknown>;
      } catch {
        return { error: toFailure(whyUnanswered(response?.status)) };
      }
    },
    listen(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

function choose(kind: ChoiceKind): Promise<IncomingFiles | null> {
  const input = document.createElement('input');
  Object.assign(input, { type: 'file', multiple: true, webkitdirectory: kind === 'folder' });
  return new Promise((resolve) => {
    input.addEventListener('cancel', () => resolve(null));
    input.addEventListener('change', () => {
      const files = [...(input.files ?? [])].map((file): NamedFile => ({
        name: file.webkitRelativePath || file.name,
        file,
      }));
      const name = files[0]?.name.split('/')[0];
      resolve(name ? { name, paths: (onProgress) => upload(name, files, onProgress) } : null);
    });
    input.click();
  });
}

function receive({ items }: DataTransfer): IncomingFiles {
  // A file that is not on disk, such as a picture dragged from a page, has no entry.
  const roots = [...items].flatMap((item) => item.webkitGetAsEntry() ?? item.getAsFile() ?? []);
  const name = roots[0]?.name ?? '';
  return {
    name,
    async paths(onProgress) {
      const files = await Promise.all(roots.map((root) => filesBelow(root)));
      return roots.length > 0 ? upload(name, files.flat(), onProgress) : [];
    },
  };
}

function keepAwake(): () => void {
  const ended = new AbortController();
  const { signal } = ended;
  const acquire = async (): Promise<void> => {
    const lock = await navigator.wakeLock.request('screen');
    if (signal.aborted) await lock.release();
    else signal.addEventListener('abort', () => void lock.release());
  };
  // The browser drops the lock when the page is hidden, and may refuse it altogether.
  const tryToAcquire = (): void => void acquire().catch(() => undefined);
  document.addEventListener('visibilitychange', tryToAcquire, { signal });
  tryToAcquire();
  return () => ended.abort();
}

export function createBrowserHost(): Host {
  return {
    transport: createHttpTransport(),
    choose,
    receive,
    keepAwake,
    askBeforeClosing() {
      const ask = (event: Event): void => event.preventDefault();
      addEventListener('beforeunload', ask);
      return () => removeEventListener('beforeunload', ask);
    },
    saveOriginals: saveInBrowser,
    pathOf: (file) => send(crypto.randomUUID(), { name: file.name, file }),
    setFullscreen(on) {
      if (on === Boolean(document.fullscreenElement) || !document.fullscreenEnabled) return;
      const change = on ? document.documentElement.requestFullscreen() : document.exitFullscreen();
      // Refused when no key or click led to it.
      change.catch(() => undefined);
    },
    onFullscreen: (listener) =>
      document.addEventListener('fullscreenchange', () =>
        listener(Boolean(document.fullscreenElement)),
      ),
  };
}
