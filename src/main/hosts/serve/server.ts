import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { Hono } from 'hono/tiny';
import type { Cause } from '../../../shared/causes.ts';
import { OPDS_PATH } from '../../../shared/contract/addresses.ts';
import { causeOf, toFailure, ZipleafError } from '../../../shared/errors.ts';
import { warn } from '../../system/terminal.ts';
import { failureResponse, notFound, redirect } from '../http/responses.ts';
import { type Access, checkAccess, forVisitor } from './access.ts';
import { errorPage, wantsPage } from './error-page.ts';
import { iiifRoutes, preflight } from './iiif/routes.ts';
import { findNetworks } from './networks.ts';
import { opdsRoutes } from './opds/routes.ts';
import { type RouteOptions, visitorRoutes } from './routes.ts';
import { ServedLibrary } from './served-library.ts';

/** An upload may take hours, but one that has gone silent is given up. */
const SILENCE_MS = 120_000;
const METHODS = ['GET', 'HEAD', 'POST'];
const CAUSES: Partial<Record<string, Cause>> = {
  EADDRINUSE: { key: 'portInUse' },
  EACCES: { key: 'portReserved' },
  EADDRNOTAVAIL: { key: 'noSuchLocalAddress' },
  ENOTFOUND: { key: 'noSuchHost' },
};

export interface VisitorServerOptions extends RouteOptions {
  library: ServedLibrary;
  host: string;
  port: number;
  access: Access;
  /** Routes that are tried last. */
  moreRoutes?: Hono;
}

export interface VisitorServer {
  /** With the key, if one is needed. */
  url: string;
  close: () => void;
}

async function linkTo(host: string, port: number, access: Access): Promise<string> {
  const isEverywhere = host === '0.0.0.0' || host === '::';
  const name = isEverywhere ? ((await findNetworks())[0]?.address ?? '127.0.0.1') : host;
  const query = access.to === 'key' ? `?key=${access.key}` : '';
  return `http://${name.includes(':') ? `[${name}]` : name}:${port}/${query}`;
}

function refusal(error: unknown, request: Request): Response | Promise<Response> {
  const failure = toFailure(error);
  if (failure.code === 'internal') warn(failure.cause);
  const response = failureResponse(forVisitor(failure));
  const isWrongAddress = failure.code === 'not-found' || failure.code === 'bad-request';
  return isWrongAddress && wantsPage(request) ? errorPage(request, response.status) : response;
}

function createApp(options: VisitorServerOptions): Hono {
  const { library, access, moreRoutes = new Hono() } = options;
  const iiif = iiifRoutes(library, access);
  return new Hono()
    .use(async (context, next) => {
      const request = context.req.raw;
      if (request.method === 'OPTIONS' && context.req.path.startsWith('/iiif/')) return preflight();
      const stop = checkAccess(request, new URL(request.url), access);
      if (stop) return stop;
      if (!METHODS.includes(request.method))
        return new Response(null, { status: 405, headers: { Allow: METHODS.join(', ') } });
      await next();
      // A shared cache must not hand what took a key to those who have none.
      const caching = access.to === 'key' && context.res.headers.get('Cache-Control');
      if (caching && caching.startsWith('max-age'))
        context.res.headers.set('Cache-Control', `private, ${caching}`);
    })
    .route('/', visitorRoutes(library, options))
    .route(OPDS_PATH, opdsRoutes(library))
    .get(`${OPDS_PATH}/`, ({ req }) => redirect(OPDS_PATH + new URL(req.url).search))
    .route('/iiif/key/:key', iiif)
    .route('/iiif', iiif)
    .route('/', moreRoutes)
    .notFound(({ req }) => refusal(notFound(), req.raw))
    .onError((error, { req }) => refusal(error, req.raw));
}

export async function startVisitorServer(options: VisitorServerOptions): Promise<VisitorServer> {
  const { host, port, access } = options;
  const listener = getRequestListener(createApp(options).fetch);
  const server = createServer({ requestTimeout: 0 }, (incoming, outgoing) => {
    if (incoming.method === 'POST') incoming.setTimeout(SILENCE_MS, () => incoming.destroy());
    void listener(incoming, outgoing);
  });
  await once(server.listen(port, host), 'listening').catch((error: NodeJS.ErrnoException) => {
    throw new ZipleafError(
      'unreadable',
      CAUSES[error.code ?? ''] ?? causeOf(error),
      `${host}:${port}`,
    );
  });

  return {
    url: await linkTo(host, (server.address() as AddressInfo).port, access),
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
