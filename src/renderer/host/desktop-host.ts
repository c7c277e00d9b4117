import type { Bridge } from '../../shared/bridge.ts';
import type { Host } from './host.ts';

declare global {
  interface Window {
    /** Present only under Electron. */
    zipleaf?: Bridge<File>;
  }
}

export function createDesktopHost(bridge: Bridge<File>): Host {
  return {
    transport: bridge,
    choose(kind) {
      bridge.request({ type: 'choose', kind });
      return Promise.resolve(null);
    },
    receive({ files }) {
      const paths = [...files].map((file) => bridge.pathOf(file)).filter(Boolean);
      return { name: files[0]?.name ?? '', paths: () => Promise.resolve(paths) };
    },
    pathOf: (file) => Promise.resolve(bridge.pathOf(file)),
    saveOriginals: ({ engine, plan, form }) => engine.call('originals.save', { id: plan.id, form }),
    setFullscreen: (on) => bridge.request({ type: 'fullscreen', on }),
    onFullscreen: (listener) =>
      bridge.onNotice((notice) => notice.type === 'fullscreen' && listener(notice.on)),
    keepAwake() {
      bridge.request({ type: 'keep-awake', on: true });
      return () => bridge.request({ type: 'keep-awake', on: false });
    },
    onCommand: (listener) =>
      bridge.onNotice((notice) => notice.type === 'command' && listener(notice.id)),
  };
}
