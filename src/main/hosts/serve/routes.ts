import { parseAddress, picturePath } from '../../../shared/contract/addresses.ts';
import { dispatch, type Transport } from '../../../shared/contract/index.ts';
import { DEFAULT_SETTINGS } from '../../../shared/contract/settings.ts';
import { parseImageUrl } from '../../../shared/contract/urls.ts';
import { ZipleafError } from '../../../shared/errors.ts';
import { jsonResponse, redirect } from '../http/cacheable.ts';
import { fileResponse, SECURITY_HEADERS } from '../http/responses.ts';
import { eventsResponse, readInput } from '../http/transport.ts';
import { forVisitor } from './access.ts';
import { type ServeContext, visitorCalls } from './calls.ts';
import { notFound } from './catalog.ts';
import type { Uploads } from './uploads.ts';
import { dataAnswer, imageAnswer } from './visitor-images.ts';

const MAX_CALL_BYTES = 64 * 1024;

export interface VisitorSiteOptions {
  interfaceFolder: string;
  /** Where `/` leads, if not to the shelf. */
  start?: 'slideshow' | 'only-item';
  uploads?: Uploads;
  /** Answers what no route here does. */
  otherwise?: (request: Request, url: URL) => Promise<Response>;
}

/** The interface, told that it has a visitor. Its addresses are of any depth, so it needs a base. */
async function pageResponse({ interfaceFolder, uploads }: VisitorSiteOptions): Promise<Response> {
  const page = await (await fileResponse(interfaceFolder, 'index.html')).text();
  const marks = `<base href="/" /><meta name="zipleaf-visitor" content="${uploads ? 'uploads' : ''}" />`;
  return new Response(page.replace('<head>', `<head>${marks}`), {
    headers: {
      ...SECURITY_HEADERS,
      'Content-Security-Policy': SECURITY_HEADERS['Content-Security-Policy'].replace(
        "base-uri 'none'",
        "base-uri 'self'",
      ),
      // With none, a browser would not say where an upload comes from either.
      'Referrer-Policy': 'same-origin',
      'Content-Type': 'text/html; charset=utf-8',
      'Cache-Control': 'no-cache',
    },
  });
}

/** Every route that a visitor has. */
export function createVisitorSite(
  context: ServeContext,
  listen: Transport['listen'],
  options: VisitorSiteOptions,
): (request: Request, url: URL) => Promise<Response> {
  const { catalogs } = context;
  const { uploads, start } = options;
  const calls = visitorCalls(context);

  async function post(request: Request, path: string): Promise<Response> {
    if (path.startsWith('/calls/')) {
      const outcome = await dispatch(
        calls,
        path.slice('/calls/'.length),
        await readInput(request, MAX_CALL_BYTES),
      );
      if (!('error' in outcome)) return jsonResponse(outcome);
      const { code, message } = forVisitor(
        new ZipleafError(outcome.error.code, outcome.error.message),
      );
      return jsonResponse({ error: { code, message } });
    }
    if (path !== '/upload' || !uploads) throw notFound();
    const key = await uploads.receive(request);
    await catalogs.withUploads();
    return request.headers.get('Accept') === 'application/json'
      ? jsonResponse({ value: key }, 201)
      : redirect(`/${key}`, 303);
  }

  async function addressResponse(url: URL): Promise<Response | null> {
    const address = parseAddress(url.pathname);
    if (address === null) return null;
    if (address === 'bad-delay')
      throw new ZipleafError('bad-request', 'The delay must be from 0.5 to 3600 seconds');
    if (address.kind === 'shelf' && !start) return pageResponse(options);

    const catalog = await (address.kind === 'item' ? catalogs.withUploads() : catalogs.current());
    switch (address.kind) {
      case 'shelf':
        if (catalog.pageCount === 0) break;
        if (start === 'only-item') return redirect(`/${catalog.items[0]?.key}`);
        return redirect(
          picturePath(catalog.randomPicture(), { random: true, delay: DEFAULT_SETTINGS.delay }),
        );
      case 'any-picture':
        return redirect(picturePath(catalog.randomPicture(), address.playing));
      case 'picture':
        catalog.picture(address.picture);
        break;
      case 'item':
        if (!catalog.has(address.key)) throw notFound();
    }
    return pageResponse(options);
  }

  async function get(request: Request, url: URL): Promise<Response> {
    const path = url.pathname.slice(1);
    const image = parseImageUrl(path);
    if (image) return imageAnswer(context, request, image);
    const picture = /^api\/([0-9a-f]{64})\/data$/.exec(path)?.[1];
    if (picture) return dataAnswer(context, request, picture);
    if (path === 'api/health')
      return jsonResponse({ status: 'ok', file_count: (await catalogs.withUploads()).pageCount });
    if (path === 'events') return eventsResponse(listen);
    if (/^assets\/[^/]+$/.test(path)) return fileResponse(options.interfaceFolder, path);
    const response = (await addressResponse(url)) ?? (await options.otherwise?.(request, url));
    if (!response) throw notFound();
    return response;
  }

  return async (request, url) => {
    if (request.method === 'POST') return post(request, url.pathname);
    if (request.method === 'GET' || request.method === 'HEAD') return get(request, url);
    return new Response(null, { status: 405, headers: { Allow: 'GET, HEAD, POST' } });
  };
}
