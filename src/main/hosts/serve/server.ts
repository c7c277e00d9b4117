import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { networkInterfaces } from 'node:os';
import { getRequestListener } from '@hono/node-server';
import type { EngineEvent } from '../../../shared/contract/index.ts';
import { messageOf, toFailure, ZipleafError } from '../../../shared/errors.ts';
import type { Engine } from '../../engine/engine.ts';
import { failureResponse } from '../http/responses.ts';
import { type Access, checkAccess, forVisitor } from './access.ts';
import type { CatalogProvider } from './catalog-builder.ts';
import { Loans } from './loans.ts';
import { createVisitorSite, type VisitorSiteOptions } from './routes.ts';
import { ServedSearch } from './search.ts';

/** An upload may take hours, but one that has gone silent is given up. */
const SILENCE_MS = 120_000;
const CAUSES: Partial<Record<string, string>> = {
  EADDRINUSE: 'another program is using this port',
  EACCES: 'this port takes special rights',
  EADDRNOTAVAIL: 'this computer has no such address',
  ENOTFOUND: 'there is no such host',
};

export interface VisitorServerOptions extends Omit<VisitorSiteOptions, 'otherwise'> {
  engine: Engine;
  catalogs: CatalogProvider;
  host: string;
  port: number;
  access: Access;
  /** Makes the routes that are tried last. */
  otherRoutes?: (loans: Loans) => VisitorSiteOptions['otherwise'];
  onWarning: (message: string) => void;
}

export interface VisitorServer {
  /** With the key, if one is needed. */
  url: string;
  close: () => void;
}

/** This computer's address on its network. A home's range comes before a VPN's or a container's. */
export function networkAddress(): string | undefined {
  const addresses = Object.values(networkInterfaces())
    .flatMap((each) => each ?? [])
    .filter(
      ({ family, internal, address }) =>
        family === 'IPv4' && !internal && !address.startsWith('169.254.'),
    )
    .map(({ address }) => address);
  return ['192.168.', '10.', ''].flatMap((range) =>
    addresses.filter((address) => address.startsWith(range)),
  )[0];
}

function linkTo(host: string, port: number, access: Access): string {
  const name = host === '0.0.0.0' || host === '::' ? (networkAddress() ?? '127.0.0.1') : host;
  const query = access.to === 'key' ? `?key=${access.key}` : '';
  return `http://${name.includes(':') ? `[${name}]` : name}:${port}/${query}`;
}

/** A shared cache must not hand what took a key to those who have none. */
function keptPrivate(response: Response): Response {
  const caching = response.headers.get('Cache-Control');
  if (caching?.startsWith('max-age')) response.headers.set('Cache-Control', `private, ${caching}`);
  return response;
}

export async function startVisitorServer(options: VisitorServerOptions): Promise<VisitorServer> {
  const { engine, catalogs, host, port, access, onWarning } = options;
  const listeners = new Set<(event: EngineEvent) => void>();
  const loans = new Loans(engine, (event) => {
    // An item that was opened by its path has that path in its id.
    const item =
      event.name === 'pages.measured' || event.name === 'text.changed' ? event.payload.item : '';
    if (/^[0-9a-f]+$/.test(item)) for (const listener of listeners) listener(event);
  });
  const text = new ServedSearch(engine, loans);
  const site = createVisitorSite(
    { catalogs, loans, text },
    (listener) => {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    { ...options, otherwise: options.otherRoutes?.(loans) },
  );

  const listener = getRequestListener(async (request) => {
    try {
      const url = new URL(request.url);
      const response = checkAccess(request, url, access) ?? (await site(request, url));
      return access.to === 'key' ? keptPrivate(response) : response;
    } catch (error) {
      if (toFailure(error).code === 'internal') onWarning(messageOf(error));
      return failureResponse(forVisitor(error));
    }
  });
  const server = createServer({ requestTimeout: 0 }, (incoming, outgoing) => {
    if (incoming.method === 'POST') incoming.setTimeout(SILENCE_MS, () => incoming.destroy());
    void listener(incoming, outgoing);
  });
  await once(server.listen(port, host), 'listening').catch((error: NodeJS.ErrnoException) => {
    throw new ZipleafError(
      'unreadable',
      `${host}:${port}: ${CAUSES[error.code ?? ''] ?? error.message}`,
    );
  });

  return {
    url: linkTo(host, (server.address() as AddressInfo).port, access),
    close() {
      server.close();
      server.closeAllConnections();
      text.close();
      loans.close();
    },
  };
}
