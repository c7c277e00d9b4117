/** The engine's end of its thread. SQLite and listing may block here without freezing the window. */
import type { MessagePort } from 'node:worker_threads';
import { expose, transfer, wrap } from 'comlink';
import type { Hono } from 'hono';
import { dispatch, type EngineEvent, type Transport } from '../../../shared/contract/index.ts';
import type { Launch } from '../../../shared/contract/items.ts';
import { parseImageUrl } from '../../../shared/contract/urls.ts';
import { toFailure } from '../../../shared/errors.ts';
import { Engine, type WindowHost } from '../../engine/engine.ts';
import { warn } from '../../system/terminal.ts';
import { type CreateSharing, startEngine } from '../host.ts';
import { contentParts, failureParts, IMMUTABLE, type ResponseParts } from '../http/responses.ts';
import { endpointOf } from './endpoint.ts';

/** Up to this size, a response crosses threads in one piece. Past it, it streams. */
const MAX_WHOLE_BYTES = 16 * 2 ** 20;

/** What the engine asks of Electron's main thread. */
export interface EngineHost extends Required<
  Pick<
    WindowHost,
    | 'stageSize'
    | 'reveal'
    | 'openFile'
    | 'chooseDestination'
    | 'chooseFolders'
    | 'onOpened'
    | 'onErased'
  >
> {
  onReady: () => void;
  onEvent: (event: EngineEvent) => void;
}

export interface EngineData {
  /** Outside the asar, which child processes cannot read. */
  appFolder: string;
  /** The real Node that runs the decoders. */
  node: string;
  firstLaunch: Launch | null;
  /** Carries `EngineApi` one way and `EngineHost` the other. */
  ports: { engine: MessagePort; host: MessagePort };
}

export interface EngineApi {
  call: Transport['send'];
  /** `path` is relative to the page. */
  fetch: (path: string, range: string | undefined) => Promise<ResponseParts>;
  recent: Engine['recent'];
  storedSettings: Engine['storedSettings'];
  stopSharing: () => void;
  close: () => void;
}

async function toParts(response: Response): Promise<ResponseParts> {
  const { status, headers } = response;
  const length = Number(headers.get('Content-Length') ?? Infinity);
  const body = length <= MAX_WHOLE_BYTES ? await response.bytes() : response.body;
  return { status, headers: Object.fromEntries(headers), body };
}

/** Pictures bypass the router, as loading it and `Response` would delay the first page. */
function createFetch(engine: Engine): EngineApi['fetch'] {
  let routes: Promise<Hono> | undefined;
  return async (path, range) => {
    const address = parseImageUrl(path);
    if (address) {
      const picture = await engine.picture(address);
      const parts = contentParts(picture, address.kind === 'thumbnail' ? IMMUTABLE : 'no-store');
      // A copy, as others may be waiting for the same picture.
      return { ...parts, body: picture ? new Uint8Array(picture.bytes) : null };
    }
    routes ??= import('../http/item-routes.ts').then(({ itemRoutes }) => itemRoutes(engine));
    const headers = range ? { Range: range } : undefined;
    return toParts(await (await routes).request(`/${path}`, { headers }));
  };
}

/** Has the body moved to the other thread rather than copied. */
function moved(parts: ResponseParts): ResponseParts {
  const { body } = parts;
  return transfer(parts, body ? [body instanceof Uint8Array ? body.buffer : body] : []);
}

export function exposeEngine(data: EngineData, createSharing: CreateSharing): void {
  const { appFolder, node, firstLaunch, ports } = data;
  const context = { env: process.env, appFolder };
  const host = wrap<EngineHost>(endpointOf(ports.host));
  const engine = startEngine(context, 'interactive', node);
  engine.listen((event) => void host.onEvent(event));

  const { stageSize, reveal, openFile, chooseDestination, chooseFolders } = host;
  const sharing = createSharing(engine, context);
  const handlers = {
    ...sharing.handlers,
    ...engine.handlers({
      ...{ firstLaunch, stageSize, reveal, openFile, chooseDestination, chooseFolders },
      onOpened: (path) => void host.onOpened(path),
      onErased: () => void host.onErased(),
      onOpenFailed: warn,
    }),
  };
  const fetch = createFetch(engine);
  const api: EngineApi = {
    call: (name, input) => dispatch(handlers, name, input),
    fetch: (path, range) =>
      fetch(path, range).then(moved, (error: unknown) => failureParts(toFailure(error))),
    recent: () => engine.recent(),
    storedSettings: () => engine.storedSettings(),
    stopSharing: sharing.stop,
    close: () => engine.close(),
  };
  expose(api, endpointOf(ports.engine));
  void host.onReady();
}
