/** The HTTP host as the owner's window: loopback only, and behind a key made for this launch. */
import { EventEmitter } from 'node:events';
import { createServer } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import { settingsInForce } from '../../shared/calls/settings.ts';
import type { Launch, Transport } from '../../shared/contract.ts';
import { createHandlers, type WindowHost } from '../library/handlers.ts';
import type { Library } from '../library/library.ts';
import { type Doorway, secret } from './doorway.ts';
import { saveDropped } from './drops.ts';
import { callResponse, eventsResponse } from './http-transport.ts';
import { originalsResponse } from './original-downloads.ts';
import { failureResponse } from './responses.ts';
import { createSharing } from './sharing.ts';
import { createSite } from './site.ts';
import { withTheme } from './themed-page.ts';

export interface WindowServerOptions extends Pick<
  WindowHost,
  'openFile' | 'reveal' | 'onOpenFailed'
> {
  library: Library;
  interfaceFolder: string;
  env: NodeJS.ProcessEnv;
  launch: Launch;
  doorway: Doorway;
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
  const { library, doorway } = options;
  const root = `/${secret()}/`;
  const tickets = new Set([doorway.ticket]);
  const windows: WindowServer['windows'] = new EventEmitter();

  const site = createSite(library, options.interfaceFolder, root);
  const handlers = createHandlers(library, {
    firstLaunch: options.isAwaited ? options.launch : null,
    openFile: options.openFile,
    reveal: options.reveal,
    onOpenFailed: options.onOpenFailed,
  });

  const sharing = createSharing(
    { library, interfaceFolder: options.interfaceFolder, onWarning: options.onOpenFailed },
    options.env,
  );

  const calls = { ...handlers, ...sharing.handlers, 'launch.take': () => options.launch };

  let windowCount = 0;
  const listen: Transport['listen'] = (listener) => {
    const stopListening = library.listen(listener);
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
          value: await saveDropped(library.scratch, rest, searchParams.get('name') ?? '', request),
        });
      case 'GET originals':
        return originalsResponse(library.savings, rest, hangUp);
      default:
        return pathname === root
          ? withTheme(await site(request), settingsInForce(library.user.settings()).theme)
          : site(request);
    }
  }

  const listener = getRequestListener((request, { outgoing }) =>
    route(request, () => outgoing.destroy()).catch(failureResponse),
  );
  // A large drop may take longer than the default allows.
  const server = createServer({ requestTimeout: 0 }, (...exchange) => void listener(...exchange));

  await doorway.handTo(server);
  return {
    url: doorway.origin + root,
    windows,
    close() {
      sharing.stop();
      server.close();
      server.closeAllConnections();
    },
  };
}
