import { builtWorkers, Engine } from '../../engine/engine.ts';
import type { LoadedItem } from '../../engine/item/loaded-item.ts';
import { batchOptions } from '../../imaging/decoder-pool.ts';
import { findHome } from '../../system/home.ts';
import { clearProgress, showProgress, warn } from '../../system/terminal.ts';
import type { ItemOptions } from './arguments.ts';

/** What every command is given. */
export interface Context {
  env: NodeJS.ProcessEnv;
  /** The folder that holds package.json and out/. */
  appFolder: string;
}

/** Lends `use` the library, with as many decoders as it needs already starting. */
export async function withEngine<T>(
  { env, appFolder }: Context,
  decoders: number | 'batch',
  use: (engine: Engine) => Promise<T>,
): Promise<T> {
  const workers = builtWorkers(appFolder, process.execPath);
  if (decoders === 'batch') Object.assign(workers.decoders, batchOptions());
  const engine = new Engine({
    home: findHome(env),
    ...workers,
    archiveUrl: env.ZIPLEAF_ARCHIVE_URL,
    onWarning: warn,
  });
  try {
    engine.warmUp(decoders === 'batch' ? Infinity : decoders);
    return await use(engine);
  } finally {
    engine.close();
  }
}

/** Shows the progress of an item's text work for as long as `work` takes. */
export async function withTextProgress(
  engine: Engine,
  loaded: LoadedItem,
  work: () => Promise<void>,
): Promise<void> {
  const stopListening = engine.listen((event) => {
    const progress = event.name === 'text.changed' && event.payload.status.work;
    if (progress)
      showProgress(`${progress.kind} the text of ${loaded.item.title}`, progress.fraction);
  });
  try {
    await work();
  } finally {
    stopListening();
    clearProgress();
  }
}

/** Opens an item and indexes its OCR files if need be. Prints the warnings of both. */
export async function openWithText(
  engine: Engine,
  path: string,
  { volume, password, encoding, shelves }: ItemOptions & { shelves?: boolean },
): Promise<LoadedItem> {
  const loaded = await engine.open([path], { volume, password, encoding, shelves });
  await withTextProgress(engine, loaded, () => loaded.text.read());
  warningsOf(loaded).forEach(warn);
  return loaded;
}

export function warningsOf({ item, text }: LoadedItem): string[] {
  return [...item.warnings, ...text.status().warnings];
}
