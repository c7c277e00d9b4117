/** The entry of the engine's thread. SQLite and listing may block here without freezing the window. */
import { join } from 'node:path';
import { type MessagePort, workerData } from 'node:worker_threads';
import { type Endpoint, expose, transfer, wrap } from 'comlink';
import { dispatch, type EngineEvent, type Launch } from '../shared/contract/index.ts';
import { builtWorkers, Engine } from './engine/engine.ts';
import { createHandlers, type WindowHost } from './engine/handlers/index.ts';
import { createSite } from './hosts/http/item-routes.ts';
import { createSharing } from './hosts/serve/sharing.ts';
import type { Home } from './system/home.ts';
import { warn } from './system/terminal.ts';

/** What the engine asks of Electron's main thread. */
export interface EngineHost extends Required<
  Pick<WindowHost, 'reveal' | 'openFile' | 'chooseDestination' | 'chooseFolders' | 'onOpened'>
> {
  onReady: () => void;
  onEvent: (event: EngineEvent) => void;
}

export interface EngineData {
  home: Home;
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

const { home, appFolder, node, firstLaunch, ports } = workerData as EngineData;
const host = wrap<EngineHost>(ports.host as unknown as Endpoint);

const engine = new Engine({
  home,
  ...builtWorkers(appFolder, node),
  archiveUrl: process.env.ZIPLEAF_ARCHIVE_URL,
  onWarning: warn,
});
engine.warmUp(1);
engine.listen((event) => void host.onEvent(event));

const interfaceFolder = join(appFolder, 'out/renderer');
const site = createSite(engine, interfaceFolder);
const sharing = createSharing({ engine, interfaceFolder, onWarning: warn }, process.env);
const handlers = {
  ...sharing.handlers,
  ...createHandlers(engine, {
    firstLaunch,
    onOpened: (path) => void host.onOpened(path),
    onOpenFailed: warn,
    reveal: host.reveal,
    openFile: host.openFile,
    chooseDestination: host.chooseDestination,
    chooseFolders: host.chooseFolders,
  }),
};

async function fetchParts(url: string): Promise<ResponseParts> {
  const response = await site(new Request(url));
  const { status, headers } = response;
  // A picture is in memory and moves in one piece. A download may be any size, so it streams.
  const body = headers.has('Content-Length') ? await response.arrayBuffer() : response.body;
  return transfer({ status, headers: [...headers], body }, body ? [body] : []);
}

const api = {
  call: (name: string, input: unknown) => dispatch(handlers, name, input),
  fetch: fetchParts,
  recent: () => engine.recent(),
  storedSettings: () => engine.user.settings(),
  stopSharing: sharing.stop,
  close: () => engine.close(),
};
export type EngineApi = typeof api;

expose(api, ports.engine as unknown as Endpoint);
void host.onReady();
