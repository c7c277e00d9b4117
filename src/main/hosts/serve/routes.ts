/** Every route that a visitor has. */
import { Hono } from 'hono/tiny';
import { parseAddress, picturePath } from '../../../shared/contract/addresses.ts';
import { dispatch } from '../../../shared/contract/index.ts';
import { DEFAULT_SETTINGS } from '../../../shared/contract/settings.ts';
import {
  type ImageAddress,
  INDEXED_THUMBNAIL_SIZE,
  parseImageUrl,
} from '../../../shared/contract/urls.ts';
import { ZipleafError } from '../../../shared/errors.ts';
import { ifPositionStuck } from '../../engine/engine.ts';
import {
  cacheable,
  type Content,
  FIVE_MINUTES,
  inMemory,
  ONE_YEAR,
  ownBytes,
  validityOf,
} from '../http/cacheable.ts';
import { filmParts } from '../http/films.ts';
import { imageResponse } from '../http/item-routes.ts';
import {
  fileResponse,
  jsonResponse,
  notFound,
  redirect,
  SECURITY_HEADERS,
  toResponse,
} from '../http/responses.ts';
import { eventsResponse, readInput } from '../http/transport.ts';
import { forVisitor } from './access.ts';
import { visitorCalls } from './calls.ts';
import type { CatalogProvider } from './catalog-builder.ts';
import type { ServedLibrary } from './served-library.ts';
import type { Uploads } from './uploads.ts';

const MAX_CALL_BYTES = 64 * 1024;

export interface RouteOptions {
  interfaceFolder: string;
  /** Where `/` leads, if not to the shelf. */
  start?: 'slideshow' | 'only-item';
  uploads?: Uploads;
}

/**
 * The interface's page, marked as a visitor's. It is served at paths of any depth, so it needs a
 * base.
 */
async function pageResponse({ interfaceFolder, uploads }: RouteOptions): Promise<Response> {
  const page = await (await fileResponse(interfaceFolder, 'index.html')).text();
  const tags = `<base href="/" /><meta name="zipleaf-visitor" content="${uploads ? 'uploads' : ''}" />`;
  return new Response(page.replace('<head>', `<head>${tags}`), {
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

/** Null if the path is none of the interface's addresses. */
async function addressResponse(
  catalogs: CatalogProvider,
  url: URL,
  options: RouteOptions,
): Promise<Response | null> {
  const { start } = options;
  const address = parseAddress(url.pathname);
  if (address === null) return null;
  if (address === 'bad-delay') throw new ZipleafError('bad-request', { key: 'badDelay' });
  if (address.kind === 'shelf' && !start) return pageResponse(options);

  const catalog = await (address.kind === 'item' ? catalogs.withUploads() : catalogs.current());
  switch (address.kind) {
    case 'shelf':
      if (catalog.allPictures.list.length === 0) break;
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

async function coverAddress(
  library: ServedLibrary,
  item: string,
): Promise<Extract<ImageAddress, { kind: 'thumbnail' }>> {
  const { loaded } = await library.findPage(item, 0);
  return { kind: 'thumbnail', item, index: loaded.item.cover ?? 0, size: INDEXED_THUMBNAIL_SIZE };
}

async function servedImage(
  library: ServedLibrary,
  request: Request,
  asked: ImageAddress,
): Promise<Response> {
  const address = asked.kind === 'cover' ? await coverAddress(library, asked.cover) : asked;
  const { loaded, index } = await library.findPage(address.item, address.index);
  // The id of a file that has since changed gets today's picture, which must not be kept under it.
  const latest = (await library.catalogs.current()).joined(address.item) ?? loaded;
  const isLatest = latest.id === address.item;
  return imageResponse(request, loaded, { ...address, index }, isLatest ? ONE_YEAR : 0);
}

/** A picture's own bytes. It is rendered if it has none, as in a PDF, or they cannot be sent. */
async function pictureData(
  library: ServedLibrary,
  request: Request,
  picture: string,
): Promise<Response> {
  const { served, index } = (await library.catalogs.current()).picture(picture);
  const loaded = await library.load(served);
  const entry = loaded.entry(index);
  const rendered = (): Promise<Content> =>
    loaded.rendition(index, { box: {}, rotation: 0, format: 'jpeg' }).then(inMemory);
  return cacheable(request, validityOf(entry, 'data', FIVE_MINUTES, loaded), () =>
    entry.part ? rendered() : ownBytes(entry, loaded).catch(ifPositionStuck(rendered)),
  );
}

export function visitorRoutes(library: ServedLibrary, options: RouteOptions): Hono {
  const { catalogs } = library;
  const { uploads, interfaceFolder } = options;
  const calls = visitorCalls(library);
  return new Hono()
    .post('/calls/:name', async ({ req }) => {
      const input = await readInput(req.raw, MAX_CALL_BYTES);
      const outcome = await dispatch(calls, req.param('name'), input);
      return jsonResponse('error' in outcome ? { error: forVisitor(outcome.error) } : outcome);
    })
    .post('/upload', async ({ req }) => {
      if (!uploads) throw notFound();
      const key = await uploads.receive(req.raw);
      await catalogs.withUploads();
      const wantsJson = req.header('Accept') === 'application/json';
      return wantsJson ? jsonResponse({ value: key }, 201) : redirect(`/${key}`, 303);
    })
    .get('/images/*', ({ req }, next) => {
      const address = parseImageUrl(req.path.slice(1));
      return address ? servedImage(library, req.raw, address) : next();
    })
    .get('/films/:item/:index{\\d+}', async ({ req }) => {
      const { loaded, index } = await library.findPage(
        req.param('item'),
        Number(req.param('index')),
      );
      return toResponse(await filmParts(req.raw, loaded, index));
    })
    .get('/api/:picture{[0-9a-f]{64}}/data', ({ req }) =>
      pictureData(library, req.raw, req.param('picture')),
    )
    .get('/api/health', async () =>
      jsonResponse({
        status: 'ok',
        file_count: (await catalogs.withUploads()).allPictures.list.length,
      }),
    )
    .get('/events', () => eventsResponse(library.listen))
    .get('/assets/:name', ({ req }) => fileResponse(interfaceFolder, `assets/${req.param('name')}`))
    .get(
      '*',
      async ({ req }, next) =>
        (await addressResponse(catalogs, new URL(req.url), options)) ?? next(),
    );
}
