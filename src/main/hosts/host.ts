/** What all hosts share. They never import each other: the entries in src/main join them. */
import { join } from 'node:path';
import type { CallHandlers } from '../../shared/contract/index.ts';
import type { sharingInputs } from '../../shared/contract/serving.ts';
import { createServices, Engine, systemModelFolders } from '../engine/engine.ts';
import { batchOptions } from '../imaging/decoder-pool.ts';
import { findHome } from '../system/home.ts';
import { warn } from '../system/terminal.ts';
import { onTermination } from '../system/termination.ts';

export interface AppContext {
  env: NodeJS.ProcessEnv;
  /** The folder that holds package.json and out/. */
  appFolder: string;
  /** The work is of no use unless the library keeps it, so `withEngine` fails if any is lost. */
  mustSave?: boolean;
  /** Gives the proxy for an address, where the host knows better than the system's plain settings. */
  findProxy?: (url: string) => Promise<string | undefined>;
}

/** A window's "Share on this network", which the serve host provides. */
interface Sharing {
  handlers: Pick<CallHandlers, keyof typeof sharingInputs>;
  stop: () => void;
}
export type CreateSharing = (engine: Engine, context: AppContext) => Sharing;

/** How many decoders are started at once: all for a `batch`, and one if it is `interactive`. */
type Decoders = number | 'batch' | 'interactive';

export function startEngine(
  { env, appFolder, findProxy }: AppContext,
  decoders: Decoders,
  node = process.execPath,
): Engine {
  const built = (name: string): string => join(appFolder, 'out/main', name);
  const engine = new Engine(
    createServices({
      home: findHome(env),
      decoders: {
        node,
        script: built('worker.cjs'),
        isInteractive: decoders === 'interactive',
        ...(decoders === 'batch' && batchOptions()),
      },
      textScript: built('text-worker.cjs'),
      archiveScript: built('archive-worker.cjs'),
      modelFolders: systemModelFolders(env),
      archiveUrl: env.ZIPLEAF_ARCHIVE_URL,
      route: { env, findProxy },
      onWarning: warn,
    }),
  );
  engine.warmUp(decoders === 'batch' ? Infinity : decoders === 'interactive' ? 1 : decoders);
  return engine;
}

/** Starts the engine, calls `use`, and then closes it. */
export async function withEngine<T>(
  context: AppContext,
  decoders: Decoders,
  use: (engine: Engine) => T | Promise<T>,
): Promise<T> {
  const engine = startEngine(context, decoders);
  let result: T;
  try {
    result = await use(engine);
  } finally {
    engine.close();
  }
  engine.checkSaved(context.mustSave);
  return result;
}

export function whenTerminated(): Promise<unknown> {
  return new Promise(onTermination);
}
