/** The HTTP host as the owner's window: loopback only, and behind a key made for this launch. */
import { EventEmitter } from 'node:events';
import { createServer } from 'node:http';
import { Readable } from 'node:stream';
import { getRequestListener } from '@hono/node-server';
import type { Launch, Transport } from '../../../shared/contract/index.ts';
import { settingsInForce, type Theme } from '../../../shared/contract/settings.ts';
import type { Engine } from '../../engine/engine.ts';
import type { SaveJobs } from '../../engine/export/save-job.ts';
import { createHandlers, type WindowHost } from '../../engine/handlers/index.ts';
import { saveDropped } from '../http/drops.ts';
import { createSite } from '../http/item-routes.ts';
import { failureResponse } from '../http/responses.ts';
import { callResponse, eventsResponse } from '../http/transport.ts';
import { createSharing } from '../serve/sharing.ts';
import { type ReservedPort, secret } from './reserved-port.ts';

/**
 * Names the theme in the page itself, so that its first paint is right. A script would be too
 * late, and the browser's own storage starts empty at each launch's new port.
 */
export async function withTheme(response: Response, theme: Theme): Promise<Response> {
  if (!response.headers.get('Content-Type')?.startsWith('text/html')) return response;
  const headers = new Headers(response.headers);
  headers.delete('Content-Length');
  const page = (await response.text()).replace('data-theme="system"', `data-theme="${theme}"`);
  return new Response(page, { headers });
}

/** Never as a page: an archive's content shares our origin. */
const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Type': 'application/octet-stream',
  'Content-Disposition': 'attachment',
  'X-Content-Type-Options': 'nosniff',
};

/** The page reports why a ZIP ended early. The browser need only see that it is not whole. */
async function* orHangUp(zip: AsyncIterable<Buffer>, hangUp: () => void): AsyncGenerator<Buffer> {
  try {
    yield* zip;
  } catch {
    hangUp();
  }
}

/** `path` is what follows `originals/` in `zipUrl` or `originalUrl`. */
export async function originalsResponse(
  saveJobs: SaveJobs,
  path: string,
  hangUp: () => void,
): Promise<Response> {
  const [id = '', which] = path.split('/');
  const saving = saveJobs.get(id);
  if (which !== 'zip') {
    const bytes = await saving.read(Number(which));
    return new Response(bytes as Uint8Array<ArrayBuffer>, { headers: HEADERS });
  }
  const zip = Readable.from(orHangUp(saving.download(), hangUp), { objectMode: false });
  return new Response(Readable.toWeb(zip) as ReadableStream, { headers: HEADERS });
}

export interface WindowServerOptions extends Pick<
  WindowHost,
  'openFile' | 'reveal' | 'onOpenFailed'
> {
  engine: Engine;
  interfaceFolder: string;
  env: NodeJS.ProcessEnv;
  launch: Launch;
  port: ReservedPort;
  /** Whether a window is on its way, so that the launch can be opened for it. */
  isAwaited: boolean;
}

export interface WindowServer {
  url: string;
  /** Emits `count` whenever a window connects or goes. */
  windows: EventEmitter<{ count: [number] }>;
  close: () => void;
}

/** Another site's page, or a foreign name that resolves to loopback, gets nothing. */
function isOwnRequest(request: Request): boolean {
  const url = new URL(request.url);
  const origin = request.headers.get('Origin');
  const isLoopbackName = url.hostname === '127.0.0.1' || url.hostname === 'localhost';
  return isLoopbackName && (origin === null || origin === url.origin);
}

export async function startWindowServer(options: WindowServerOptions): Promise<WindowServer> {
  const { engine, port } = options;
  const root = `/${secret()}/`;
  const tickets = new Set([port.ticket]);
  const windows: WindowServer['windows'] = new EventEmitter();

  const site = createSite(engine, options.interfaceFolder, root);
  const handlers = createHandlers(engine, {
    firstLaunch: options.isAwaited ? options.launch : null,
    openFile: options.openFile,
    reveal: options.reveal,
    onOpenFailed: options.onOpenFailed,
  });

  const sharing = createSharing(
    { engine, interfaceFolder: options.interfaceFolder, onWarning: options.onOpenFailed },
    options.env,
  );

  const calls = { ...handlers, ...sharing.handlers, 'launch.take': () => options.launch };

  let windowCount = 0;
  const listen: Transport['listen'] = (listener) => {
    const stopListening = engine.listen(listener);
    windows.emit('count', ++windowCount);
    return () => {
      stopListening();
      windows.emit('count', --windowCount);
    };
  };

  async function route(request: Request, hangUp: () => void): Promise<Response> {
    const { pathname, searchParams } = new URL(request.url);
    const isOwn = isOwnRequest(request);
    if (isOwn && tickets.delete(searchParams.get('ticket') ?? '')) {
      return new Response(null, { status: 302, headers: { Location: root } });
    }
    if (!isOwn || !pathname.startsWith(root)) {
      return new Response('Open the address that zipleaf printed.', { status: 403 });
    }
    const [, area, rest = ''] = /^(\w+)(?:\/(.*))?$/.exec(pathname.slice(root.length)) ?? [];
    switch (`${request.method} ${area}`) {
      case 'POST calls':
        return callResponse(calls, rest, request);
      case 'GET events':
        return eventsResponse(listen);
      case 'PUT drops':
        return Response.json({
          value: await saveDropped(engine.scratch, rest, searchParams.get('name') ?? '', request),
        });
      case 'GET originals':
        return originalsResponse(engine.saveJobs, rest, hangUp);
      default:
        return pathname === root
          ? withTheme(await site(request), settingsInForce(engine.user.settings()).theme)
          : site(request);
    }
  }

  const listener = getRequestListener((request, { outgoing }) =>
    route(request, () => outgoing.destroy()).catch(failureResponse),
  );
  // A large drop may take longer than the default allows.
  const server = createServer({ requestTimeout: 0 }, (...exchange) => void listener(...exchange));

  await port.handTo(server);
  return {
    url: port.origin + root,
    windows,
    close() {
      sharing.stop();
      server.close();
      server.closeAllConnections();
    },
  };
}
