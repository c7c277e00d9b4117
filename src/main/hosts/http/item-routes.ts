/** The bytes of open items: pictures, films, and files to download. */
import { Hono } from 'hono/tiny';
import { type PageAddress, parseImageUrl } from '../../../shared/contract/urls.ts';
import type { Rotation } from '../../../shared/model/item.ts';
import { streamEntry } from '../../containers/read.ts';
import { type Engine, type ItemHandle, otherFile } from '../../engine/engine.ts';
import { cacheable, inMemory, ONE_YEAR, validityOf } from './cacheable.ts';
import { filmParts } from './films.ts';
import { downloadResponse, errorResponse, notFound, respond, toResponse } from './responses.ts';

/** The one image route, for windows and visitors. `maxAge` is in seconds, or null for no caching. */
export async function imageResponse(
  request: Request,
  loaded: ItemHandle,
  address: PageAddress,
  maxAge: number | null,
): Promise<Response> {
  const { index } = address;
  if (address.kind === 'preview') return respond(loaded.preview(index), 'no-store');
  const variant = JSON.stringify({ ...address, item: undefined, index: undefined });
  const validity = validityOf(loaded.entry(index), variant, maxAge, loaded);
  return cacheable(request, validity, () => loaded.render(address).then(inMemory));
}

/** For the owner's window. Electron answers `images/` and `films/` without a router. */
export function itemRoutes(engine: Engine): Hono {
  return new Hono()
    .get('/:url{images/.+}', ({ req }) => {
      const address = parseImageUrl(req.param('url'));
      if (!address) throw notFound();
      if (address.kind === 'cover') return respond(engine.cover(address.cover), 'no-store');
      // The engine keeps the costly pages. The browser's disk cache would hold a copy of them all.
      const maxAge = address.kind === 'thumbnail' ? ONE_YEAR : null;
      return imageResponse(req.raw, engine.item(address.item), address, maxAge);
    })
    .get('/films/:item/:index{\\d+}', ({ req }) =>
      filmParts(req.raw, engine.item(req.param('item')), Number(req.param('index'))).then(
        toResponse,
      ),
    )
    .get('/png/:item/:index{\\d+}/:rotation{0|90|180|270}', async ({ req }) => {
      const { item, index, rotation } = req.param();
      const options = { box: {}, rotation: Number(rotation) as Rotation, format: 'png' } as const;
      return respond(await engine.item(item).export(Number(index), options), 'no-store');
    })
    .get('/files/:item/:index{\\d+}', ({ req }) => {
      const entry = otherFile(engine.item(req.param('item')).item, Number(req.param('index')));
      return downloadResponse(streamEntry(entry));
    })
    .notFound(() => errorResponse(notFound()))
    .onError(errorResponse);
}
