import type { CommandId } from '../../shared/commands.ts';
import type { Bridge } from '../../shared/contract/bridge.ts';
import type { Outcome } from '../../shared/errors.ts';
import type { Desktop, Host } from './host.ts';

declare global {
  interface Window {
    /** Present only under Electron. */
    zipleaf?: Bridge<File>;
  }
}

function createDesktop(bridge: Bridge<File>): Desktop {
  let onPictureCommand: ((id: CommandId) => void) | undefined;
  let onBecameDefault: ((isDefault: boolean) => void) | undefined;
  bridge.onNotice((notice) => {
    if (notice.type === 'picture-command') onPictureCommand?.(notice.id);
    if (notice.type === 'became-default') onBecameDefault?.(notice.isDefault);
  });
  return {
    onCommand: (listener) =>
      bridge.onNotice((notice) => notice.type === 'command' && listener(notice.id)),
    setMenuState: (state) => bridge.request({ type: 'menu-state', state }),
    showPictureMenu({ x, y }, onChoose) {
      onPictureCommand = onChoose;
      bridge.request({ type: 'picture-menu', at: { x: Math.round(x), y: Math.round(y) } });
    },
    onDisplays(listener) {
      bridge.request({ type: 'list-displays' });
      return bridge.onNotice((notice) => notice.type === 'displays' && listener(notice.displays));
    },
    fillDisplay: (display) => bridge.request({ type: 'fill-display', display }),
    onOfferToBeDefault: (listener) =>
      bridge.onNotice((notice) => notice.type === 'offer-default' && listener()),
    becomeDefault: () =>
      new Promise((resolve) => {
        onBecameDefault = resolve;
        bridge.request({ type: 'become-default' });
      }),
  };
}

export function createDesktopHost(bridge: Bridge<File>): Host {
  return {
    transport: {
      send: async (name, input) => JSON.parse(await bridge.send(name, input)) as Outcome<unknown>,
      listen: bridge.listen,
    },
    choose(kind) {
      bridge.request({ type: 'choose', kind });
      return Promise.resolve(null);
    },
    receive({ files }) {
      // Or the next key would go to the file manager that the drag came from.
      bridge.request({ type: 'focus' });
      const paths = [...files].map((file) => bridge.pathOf(file)).filter(Boolean);
      return { name: files[0]?.name ?? '', paths: () => Promise.resolve(paths) };
    },
    pathOf: (file) => Promise.resolve(bridge.pathOf(file)),
    saveOriginals: ({ engine, plan, form }) => engine.call('export.save', { id: plan.id, form }),
    setFullscreen: (on) => bridge.request({ type: 'fullscreen', on }),
    onFullscreen: (listener) =>
      bridge.onNotice((notice) => notice.type === 'fullscreen' && listener(notice.on)),
    keepAwake() {
      bridge.request({ type: 'keep-awake', on: true });
      return () => bridge.request({ type: 'keep-awake', on: false });
    },
    desktop: createDesktop(bridge),
  };
}
