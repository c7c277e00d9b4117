/** The main thread's end of the engine: starts its worker thread, and relays to it. */
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { MessageChannel, Worker } from 'node:worker_threads';
import { expose, type Remote, wrap } from 'comlink';
import { bundledNode } from '../../../../bin/bundled-node.js';
import type { Cause } from '../../../shared/causes.ts';
import type { Launch } from '../../../shared/contract/items.ts';
import { outsideAsar } from '../../system/installed-app.ts';
import type { ResponseParts } from '../http/responses.ts';
import { endpointOf } from './endpoint.ts';
import type { EngineApi, EngineData, EngineHost } from './engine-api.ts';

/** Closing waits for a locked library, and then writes its backup. */
const CLOSE_TIMEOUT_MS = 30_000;

export interface EngineThreadOptions {
  appFolder: string;
  host: Omit<EngineHost, 'onReady'>;
  /** It could not open the library, so starting it again would not help. */
  onStartFailed: (error: unknown) => void;
  onCrash: () => void;
}

export class EngineThread {
  readonly #options: EngineThreadOptions;
  #api: Remote<EngineApi>;
  #isRunning = false;
  #onExit: (() => void) | undefined;

  /** `firstLaunch` is opened at once, while the window is still starting. */
  constructor(options: EngineThreadOptions, firstLaunch: Launch | null) {
    this.#options = options;
    // SQLite's addon reads the real environment, and a worker can only change its own copy.
    process.env.SQLITE_USE_URI = '1';
    this.#api = this.#start(firstLaunch);
  }

  /** Calls to an engine that has crashed are never answered. Their page is reloaded instead. */
  get api(): Remote<EngineApi> {
    return this.#api;
  }

  async fetch(path: string, range: string | undefined): Promise<ResponseParts> {
    const api = this.#api;
    const { body, ...head } = await api.fetch(path, range);
    if (typeof body !== 'number') return { ...head, body };
    const stream = new Readable({
      read() {
        api.read(body).then(
          (chunk) => this.push(chunk ?? null),
          (error: Error) => this.destroy(error),
        );
      },
      destroy: (error, done) => void api.cancel(body).then(() => done(error), done),
    });
    return { ...head, body: stream };
  }

  restartIfStopped(): void {
    if (!this.#isRunning) this.#api = this.#start(null);
  }

  /** Lets it finish the calls that it has been sent, and close its files, as `EngineApi.close` does. */
  close(isForced = false): Promise<Cause | undefined> {
    return new Promise<Cause | undefined>((resolve) => {
      const done = (): void => resolve(undefined);
      if (!this.#isRunning) return done();
      this.#onExit = done;
      setTimeout(done, CLOSE_TIMEOUT_MS);
      this.#api.close(isForced).then(resolve, (error: unknown) => {
        console.error(error);
        done();
      });
    }).then((cause) => {
      if (cause) this.#onExit = undefined;
      return cause;
    });
  }

  #start(firstLaunch: Launch | null): Remote<EngineApi> {
    const { host, onStartFailed, onCrash } = this.#options;
    const appFolder = outsideAsar(this.#options.appFolder);
    const [calls, callbacks] = [new MessageChannel(), new MessageChannel()];
    const workerData: EngineData = {
      appFolder,
      node: process.env.ZIPLEAF_NODE ?? bundledNode(appFolder) ?? 'node',
      firstLaunch,
      ports: { engine: calls.port2, host: callbacks.port2 },
    };
    const worker = new Worker(join(appFolder, 'out/main/engine-worker.cjs'), {
      workerData,
      // Pictures pass through as large buffers, which only a collection frees, so it is kept small.
      // Any smaller, and listing a huge archive is slowed by collections.
      resourceLimits: { maxYoungGenerationSizeMb: 12 },
      transferList: Object.values(workerData.ports),
    });
    this.#isRunning = true;

    let isReady = false;
    let failure: unknown;
    expose({ ...host, onReady: () => (isReady = true) }, endpointOf(callbacks.port1));
    worker.on('error', (error: unknown) => (failure = error));
    worker.on('exit', (status) => {
      this.#isRunning = false;
      if (this.#onExit) return this.#onExit();
      if (failure && !isReady) return onStartFailed(failure);
      console.error('The engine stopped:', failure ?? `exit status ${status}`);
      onCrash();
    });
    return wrap<EngineApi>(endpointOf(calls.port1));
  }
}
