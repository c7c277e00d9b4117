/** The engine's end of its thread. SQLite and listing may block here without freezing the window. */
import type { MessagePort } from 'node:worker_threads';
import { expose, transfer, wrap } from 'comlink';
import { dispatch, type EngineEvent, type Transport } from '../../../shared/contract/index.ts';
import type { Launch } from '../../../shared/contract/items.ts';
import type { ImageAddress } from '../../../shared/contract/urls.ts';
import { type Outcome, toFailure } from '../../../shared/errors.ts';
import { Engine, type WindowHost } from '../../engine/engine.ts';
import { warn } from '../../system/terminal.ts';
import { type CreateSharing, startEngine } from '../host.ts';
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

/** A `Response`, in a form that can cross threads. */
export interface ResponseParts {
  status: number;
  headers: [string, string][];
  body: ArrayBuffer | ReadableStream | null;
}

export interface MovedPicture {
  type: string;
  bytes: ArrayBuffer;
}

export interface EngineApi {
  call: Transport['send'];
  /** Apart from `fetch`, as loading `Request` and `Response` here would delay the first page. */
  picture: (address: ImageAddress) => Promise<Outcome<MovedPicture | undefined>>;
  fetch: (url: string, range: string | null) => Promise<ResponseParts>;
  recent: Engine['recent'];
  storedSettings: Engine['storedSettings'];
  stopSharing: () => void;
  close: () => void;
}

async function toParts(response: Response): Promise<ResponseParts> {
  const { status, headers } = response;
  const length = Number(headers.get('Content-Length') ?? Infinity);
  const body = length <= MAX_WHOLE_BYTES ? await response.arrayBuffer() : response.body;
  return transfer({ status, headers: [...headers], body }, body ? [body] : []);
}

async function pictureAt(engine: Engine, address: ImageAddress): ReturnType<EngineApi['picture']> {
  try {
    const picture = await engine.picture(address);
    if (!picture) return { value: undefined };
    // A copy, as others may be waiting for the same picture.
    const bytes = new Uint8Array(picture.bytes).buffer;
    return transfer({ value: { type: picture.type, bytes } }, [bytes]);
  } catch (error) {
    return { error: toFailure(error) };
  }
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
  const api: EngineApi = {
    call: (name, input) => dispatch(handlers, name, input),
    picture: (address) => pictureAt(engine, address),
    async fetch(url, range) {
      const { itemRoutes } = await import('../http/item-routes.ts');
      const headers = range ? { Range: range } : undefined;
      return toParts(await itemRoutes(engine).request(new URL(url).pathname, { headers }));
    },
    recent: () => engine.recent(),
    storedSettings: () => engine.storedSettings(),
    stopSharing: sharing.stop,
    close: () => engine.close(),
  };
  expose(api, endpointOf(ports.engine));
  void host.onReady();
}
