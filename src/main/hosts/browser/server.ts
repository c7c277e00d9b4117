/** The HTTP host as the owner's window: loopback only, and behind a key made for this launch. */
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { getRequestListener, type HttpBindings } from '@hono/node-server';
import { Hono } from 'hono/tiny';
import { inEnglish } from '../../../shared/causes.ts';
import { dispatch, type Transport } from '../../../shared/contract/index.ts';
import type { Launch } from '../../../shared/contract/items.ts';
import type { Engine } from '../../engine/engine.ts';
import { print, warn } from '../../system/terminal.ts';
import { ECHO_MS } from '../../system/termination.ts';
import { type AppContext, type CreateSharing, whenTerminated, withEngine } from '../host.ts';
import { itemRoutes } from '../http/item-routes.ts';
import {
  downloadResponse,
  errorResponse,
  fileResponse,
  notFound,
  redirect,
  textResponse,
} from '../http/responses.ts';
import { eventsResponse, readInput } from '../http/transport.ts';
import { saveDropped } from './drops.ts';
import { randomKey, type ReservedPort } from './reserved-port.ts';
import { openWithSystem, revealWithSystem } from './system-opener.ts';

/** Long enough for a reload to reconnect. */
const LINGER_MS = 3000;

export interface WindowServerOptions {
  launch: Launch;
  port: ReservedPort;
  createSharing: CreateSharing;
  /** Given if a browser has been started. It resolves if that fails. */
  browserFailed: Promise<unknown> | undefined;
}

type Routes = Hono<{ Bindings: HttpBindings }>;

/** Another site's page, or a foreign name that resolves to loopback, gets nothing. */
function isOwnRequest(request: Request): boolean {
  const url = new URL(request.url);
  const origin = request.headers.get('Origin');
  const isLoopbackName = url.hostname === '127.0.0.1' || url.hostname === 'localhost';
  return isLoopbackName && (origin === null || origin === url.origin);
}

/** Waits only until another program has started. */
async function detach(program: ChildProcess): Promise<void> {
  program.unref();
  await once(program, 'spawn');
}

/** The page reports why a ZIP ended early. The browser need only see that it is not whole. */
async function* orHangUp(zip: AsyncIterable<Buffer>, hangUp: () => void): AsyncGenerator<Buffer> {
  try {
    yield* zip;
  } catch {
    hangUp();
  }
}

/**
 * The browser's process says nothing of the window: it may hand over to one that is running, or
 * outlive it. So `onGone` is called when the last window has stopped listening for events.
 */
function countingWindows(engine: Engine, onGone: () => void): Transport['listen'] {
  let count = 0;
  let timer: NodeJS.Timeout | undefined;
  return (listener) => {
    const stopListening = engine.listen(listener);
    count++;
    clearTimeout(timer);
    return () => {
      stopListening();
      if (--count === 0) timer = setTimeout(onGone, LINGER_MS).unref();
    };
  };
}

function windowRoutes(
  engine: Engine,
  { send, listen }: Transport,
  interfaceFolder: string,
): Routes {
  const routes: Routes = new Hono();
  return routes
    .post('/calls/:name', async ({ req }) =>
      Response.json(await send(req.param('name'), await readInput(req.raw))),
    )
    .get('/events', () => eventsResponse(listen))
    .put('/drops/:drop', async ({ req }) =>
      Response.json({
        value: await saveDropped(engine, req.param('drop'), req.query('name') ?? '', req.raw),
      }),
    )
    .get('/originals/:job/file', ({ req, env }) =>
      downloadResponse(
        orHangUp(engine.saveJob(req.param('job')).download(), () => env.outgoing.destroy()),
      ),
    )
    .get('/originals/:job/:file', async ({ req }) =>
      downloadResponse(
        (await engine.saveJob(req.param('job')).read(Number(req.param('file')))).chunks(),
      ),
    )
    .get('/assets/:name', ({ req }) => fileResponse(interfaceFolder, `assets/${req.param('name')}`))
    .get('/', async () => {
      // The theme goes into the page itself, as a script would set it after the first paint.
      const page = await fileResponse(interfaceFolder, 'index.html');
      const theme = `data-theme="${engine.settings().theme}"`;
      page.headers.delete('Content-Length');
      return new Response((await page.text()).replace('data-theme="system"', theme), page);
    })
    .route('/', itemRoutes(engine));
}

/** Everything lies under `root`, a secret path. The browser gets there with a one-time token. */
function guarded(routes: Routes, root: string, token: string): Routes {
  const tokens = new Set([token]);
  const app: Routes = new Hono({ strict: false });
  return app
    .use(async ({ req }, next) => {
      const isOwn = isOwnRequest(req.raw);
      if (isOwn && tokens.delete(req.query('token') ?? '')) return redirect(root);
      if (isOwn && new URL(req.url).pathname.startsWith(root)) return next();
      return textResponse('Open the address that zipleaf printed.', 403);
    })
    .route(root.slice(0, -1), routes)
    .notFound(() => errorResponse(notFound()))
    .onError(errorResponse);
}

/** Serves the interface until its window closes, or with no window, until the process is stopped. */
export function runWindowServer(context: AppContext, options: WindowServerOptions): Promise<void> {
  const { launch, port, browserFailed } = options;
  return withEngine(context, 'interactive', async (engine) => {
    const sharing = options.createSharing(engine, context);
    const handlers = {
      ...sharing.handlers,
      ...engine.handlers({
        firstLaunch: browserFailed && launch,
        openFile: (path) => detach(openWithSystem(path)),
        reveal: (path) => detach(revealWithSystem(path)),
        onOpenFailed: warn,
      }),
      'launch.take': () => launch,
    };
    const closed = Promise.withResolvers<void>();
    const transport: Transport = {
      send: (name, input) => dispatch(handlers, name, input),
      listen: countingWindows(engine, () => browserFailed && closed.resolve()),
    };
    const root = `/${randomKey()}/`;
    const routes = windowRoutes(engine, transport, join(context.appFolder, 'out/renderer'));
    const listener = getRequestListener(guarded(routes, root, port.token).fetch);
    // A large drop may take longer than the default allows.
    const server = createServer({ requestTimeout: 0 }, (...exchange) => void listener(...exchange));
    await port.handTo(server);
    const ended = Promise.race([closed.promise, whenTerminated()]);

    if (!browserFailed) print(port.origin + root);
    void browserFailed?.then(() => {
      warn('No browser could be started. Open this address in one:');
      print(port.origin + root);
    });
    const signal = await ended;
    const cause = engine.flush();
    if (cause && process.stdin.isTTY && (signal ?? 'SIGINT') === 'SIGINT') {
      warn(
        `${inEnglish(cause)}, so your latest changes are not saved. To export them, open this address.`,
      );
      warn('To quit, press Ctrl+C. Zipleaf saves them first if there is room by then.');
      print(port.origin + root);
      await sleep(ECHO_MS).then(whenTerminated);
    }
    sharing.stop();
    server.close();
    server.closeAllConnections();
  });
}
