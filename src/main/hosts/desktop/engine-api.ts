/** The engine's end of its thread. SQLite and listing may block here without freezing the window. */
import type { MessagePort } from 'node:worker_threads';
import { type Endpoint, expose, transfer, wrap } from 'comlink';
import { dispatch, type EngineEvent, type Transport } from '../../../shared/contract/index.ts';
import type { Launch } from '../../../shared/contract/items.ts';
import { Engine, type WindowHost } from '../../engine/engine.ts';
import { warn } from '../../system/terminal.ts';
import { type CreateSharing, startEngine } from '../host.ts';
import { itemRoutes } from '../http/item-routes.ts';

/** What the engine asks of Electron's main thread. */
export interface EngineHost extends Required<
  Pick<
    WindowHost,
    'reveal' | 'openFile' | 'chooseDestination' | 'chooseFolders' | 'onOpened' | 'onErased'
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

export interface EngineApi {
  call: Transport['send'];
  fetch: (url: string) => Promise<ResponseParts>;
  recent: Engine['recent'];
  storedSettings: Engine['storedSettings'];
  stopSharing: () => void;
  close: () => void;
}

async function toParts(response: Response): Promise<ResponseParts> {
  const { status, headers } = response;
  // A picture is in memory and moves in one piece. A download may be any size, so it streams.
  const body = headers.has('Content-Length') ? await response.arrayBuffer() : response.body;
  return transfer({ status, headers: [...headers], body }, body ? [body] : []);
}

export function exposeEngine(data: EngineData, createSharing: CreateSharing): void {
  const { appFolder, node, firstLaunch, ports } = data;
  const context = { env: process.env, appFolder };
  const host = wrap<EngineHost>(ports.host as unknown as Endpoint);
  const engine = startEngine(context, 'interactive', node);
  engine.listen((event) => void host.onEvent(event));

  const { reveal, openFile, chooseDestination, chooseFolders } = host;
  const routes = itemRoutes(engine);
  const sharing = createSharing(engine, context);
  const handlers = {
    ...sharing.handlers,
    ...engine.handlers({
      ...{ firstLaunch, reveal, openFile, chooseDestination, chooseFolders },
      onOpened: (path) => void host.onOpened(path),
      onErased: () => void host.onErased(),
      onOpenFailed: warn,
    }),
  };
  const api: EngineApi = {
    call: (name, input) => dispatch(handlers, name, input),
    fetch: async (url) => toParts(await routes.request(new URL(url).pathname)),
    recent: () => engine.recent(),
    storedSettings: () => engine.storedSettings(),
    stopSharing: sharing.stop,
    close: () => engine.close(),
  };
  expose(api, ports.engine as unknown as Endpoint);
  void host.onReady();
}
