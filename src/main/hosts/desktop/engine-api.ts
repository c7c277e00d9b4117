/** The engine's end of its thread. SQLite and listing may block here without freezing the window. */
import type { MessagePort } from 'node:worker_threads';
import { expose, wrap } from 'comlink';
import type { Cause } from '../../../shared/causes.ts';
import type { SendCall } from '../../../shared/contract/bridge.ts';
import { dispatch, type EngineEvent } from '../../../shared/contract/index.ts';
import type { Launch } from '../../../shared/contract/items.ts';
import { Engine, type WindowHost } from '../../engine/engine.ts';
import { warn } from '../../system/terminal.ts';
import { type AppContext, type CreateSharing, startEngine } from '../host.ts';
import { endpointOf } from './endpoint.ts';
import { createEngineFetch, type EngineFetch } from './engine-fetch.ts';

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
  findProxy: NonNullable<AppContext['findProxy']>;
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

export interface EngineApi extends EngineFetch {
  call: SendCall;
  recent: Engine['recent'];
  settings: Engine['settings'];
  stopSharing: () => void;
  exportShelf: Engine['exportShelf'];
  /** If that would lose the user's work, it returns why, and stays open unless it is forced. */
  close: (isForced: boolean) => Cause | undefined;
}

export function exposeEngine(data: EngineData, createSharing: CreateSharing): void {
  const { appFolder, node, firstLaunch, ports } = data;
  const host = wrap<EngineHost>(endpointOf(ports.host));
  const context = { env: process.env, appFolder, findProxy: (url: string) => host.findProxy(url) };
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
    call: async (name, input) => JSON.stringify(await dispatch(handlers, name, input)),
    ...createEngineFetch(engine),
    recent: () => engine.recent(),
    settings: () => engine.settings(),
    stopSharing: sharing.stop,
    exportShelf: () => engine.exportShelf(),
    close(isForced) {
      const cause = isForced ? undefined : engine.flush();
      if (!cause) engine.close();
      return cause;
    },
  };
  expose(api, endpointOf(ports.engine));
  void host.onReady();
}
