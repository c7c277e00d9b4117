import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { findChromium } from '../../../../bin/find-chromium.js';
import type { Launch } from '../../../shared/contract.ts';
import { findHome } from '../../library/home.ts';
import { startWindowServer, type WindowServer } from '../../server/window-server.ts';
import { type Context, withLibrary } from '../context.ts';
import { print, warn } from '../terminal.ts';
import { sandboxArguments } from './sandbox.ts';
import { openWithSystem, revealWithSystem } from './system-opener.ts';

/** Long enough for a reload to reconnect. */
const LINGER_MS = 3000;
const BROWSER_CACHE_BYTES = 20e6;

/** A viewer has no use for a browser's own services, most of which go to the network. */
const QUIET_CHROMIUM = [
  '--no-first-run',
  '--no-default-browser-check',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--disable-extensions',
  '--disable-features=Translate',
  '--hide-crash-restore-bubble',
  '--password-store=basic',
  '--use-mock-keychain',
];

function openBrowser({ env }: Context, url: string, { fullscreen }: Launch): ChildProcess {
  const chromium = findChromium(env);
  if (chromium) {
    const profile = `--user-data-dir=${join(findHome(env).cache, 'browser')}`;
    const size = fullscreen ? ['--start-fullscreen'] : [];
    const args = [
      '--enable-speech-dispatcher',
      ...QUIET_CHROMIUM,
      ...sandboxArguments('Chromium'),
      profile,
      // Its copies of thumbnails lie outside the cache that the user can limit and clear.
      `--disk-cache-size=${BROWSER_CACHE_BYTES}`,
      ...size,
    ];
    return spawn(chromium, [...args, `--app=${url}`], { stdio: 'ignore' });
  }
  return openWithSystem(url);
}

/**
 * The browser's process says nothing of the window: it may hand over to one that is running, or
 * outlive it. So the end comes when the last window has stopped listening for events.
 */
function whenLastWindowCloses({ windows }: WindowServer, done: () => void): void {
  let timer: NodeJS.Timeout | undefined;
  windows.on('count', (count) => {
    clearTimeout(timer);
    if (count === 0) timer = setTimeout(done, LINGER_MS).unref();
  });
}

/** Waits only until another program has started. */
async function letGo(program: ChildProcess): Promise<void> {
  program.unref();
  await once(program, 'spawn');
}

/** Serves the interface on loopback until its window closes, or with none, until it is stopped. */
export function runBrowserWindow(
  context: Context,
  launch: Launch,
  opensWindow: boolean,
): Promise<void> {
  return withLibrary(context, 2, async (library) => {
    const server = await startWindowServer({
      library,
      launch,
      env: context.env,
      interfaceFolder: join(context.appFolder, 'out/renderer'),

      onOpenFailed: warn,
      openFile: (path) => letGo(openWithSystem(path)),
      reveal: (path) => letGo(revealWithSystem(path)),
    });
    const { promise: ended, resolve: end } = Promise.withResolvers<unknown>();
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, end);

    if (opensWindow) {
      const offerAddress = (): void => {
        warn('No browser could be started. Open this address in one:');
        print(server.url);
      };
      const browser = openBrowser(context, server.oneTimeUrl, launch).on('error', offerAddress);
      browser.on('exit', (status) => status && offerAddress()).unref();
      whenLastWindowCloses(server, () => end(undefined));
    } else {
      print(server.url);
    }
    await ended;
    server.close();
  });
}
