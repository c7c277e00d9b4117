import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { Launch } from '../../../shared/contract/index.ts';
import { print, warn } from '../../system/terminal.ts';
import { type Context, withEngine } from '../cli/context.ts';
import type { ReservedPort } from './reserved-port.ts';
import { startWindowServer, type WindowServer } from './server.ts';
import { openWithSystem, revealWithSystem } from './system-opener.ts';

/** Long enough for a reload to reconnect. */
const LINGER_MS = 3000;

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
  port: ReservedPort,
  /** Given if a browser has been started. */
  browserFailed: Promise<unknown> | undefined,
): Promise<void> {
  return withEngine(context, 1, async (engine) => {
    const server = await startWindowServer({
      engine,
      launch,
      port,
      isAwaited: browserFailed !== undefined,
      env: context.env,
      interfaceFolder: join(context.appFolder, 'out/renderer'),
      onOpenFailed: warn,
      openFile: (path) => letGo(openWithSystem(path)),
      reveal: (path) => letGo(revealWithSystem(path)),
    });
    const { promise: ended, resolve: end } = Promise.withResolvers<unknown>();
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, end);

    if (browserFailed) {
      void browserFailed.then(() => {
        warn('No browser could be started. Open this address in one:');
        print(server.url);
      });
      whenLastWindowCloses(server, () => end(undefined));
    } else {
      print(server.url);
    }
    await ended;
    server.close();
  });
}
