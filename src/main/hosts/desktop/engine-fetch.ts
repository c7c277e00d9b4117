/** Answers the page's requests in the engine's thread, in a form that can cross to the main one. */
import { transfer } from 'comlink';
import type { Hono } from 'hono';
import { parseFilmUrl, parseImageUrl } from '../../../shared/contract/urls.ts';
import { toFailure } from '../../../shared/errors.ts';
import type { Engine } from '../../engine/engine.ts';
import { filmParts } from '../http/films.ts';
import { contentParts, failureParts, IMMUTABLE, type ResponseParts } from '../http/responses.ts';

export interface EngineFetch {
  /** `path` is relative to the page. A body that is a number is a stream, for `read` and `cancel`. */
  fetch: (
    path: string,
    range: string | undefined,
  ) => Promise<Omit<ResponseParts, 'body'> & { body: Uint8Array | number | null }>;
  /** Undefined at the stream's end. */
  read: (stream: number) => Promise<Uint8Array | undefined>;
  cancel: (stream: number) => Promise<void>;
}

/** The bytes are copied before they are moved, as others may be waiting for the same ones. */
function moved<T extends object>(bytes: Uint8Array, wrap: (own: Uint8Array) => T): T {
  const own = new Uint8Array(bytes);
  return transfer(wrap(own), [own.buffer]);
}

export function createEngineFetch(engine: Engine): EngineFetch {
  const streams = new Map<number, AsyncIterator<Uint8Array, unknown>>();
  let lastStream = 0;
  let routes: Promise<Hono> | undefined;

  /** Pictures and films bypass the router, as loading it and `Response` takes over 100 ms. */
  async function answer(path: string, range: string | undefined): Promise<ResponseParts> {
    const [image, film] = [parseImageUrl(path), parseFilmUrl(path)];
    if (image) {
      const caching = image.kind === 'thumbnail' ? IMMUTABLE : 'no-store';
      return contentParts(await engine.picture(image), caching);
    }
    if (film) {
      const request = { method: 'GET', headers: new Map([['Range', range]]) };
      return filmParts(request, engine.item(film.item), film.index);
    }
    routes ??= import('../http/item-routes.ts').then(({ itemRoutes }) => itemRoutes(engine));
    const { status, headers, body } = await (await routes).request(`/${path}`);
    return { status, headers: Object.fromEntries(headers), body };
  }

  return {
    async fetch(path, range) {
      const { body, ...head } = await answer(path, range).catch((error: unknown) =>
        failureParts(toFailure(error)),
      );
      if (!body) return { ...head, body };
      if (body instanceof Uint8Array) return moved(body, (own) => ({ ...head, body: own }));
      streams.set(++lastStream, body[Symbol.asyncIterator]());
      return { ...head, body: lastStream };
    },
    async read(stream) {
      const next = await streams.get(stream)?.next();
      return next && !next.done ? moved(next.value, (own) => own) : undefined;
    },
    async cancel(stream) {
      const iterator = streams.get(stream);
      streams.delete(stream);
      await iterator?.return?.();
    },
  };
}
