import { about } from '../../../shared/causes.ts';
import { readableName } from '../../containers/name-encoding.ts';
import { Engine, type ItemHandle } from '../../engine/engine.ts';
import { clearProgress, showProgress, warn } from '../../system/terminal.ts';
import type { ItemOptions } from './arguments.ts';

/** Shows the progress of an item's text work for as long as `work` takes. */
export async function withTextProgress<T>(
  engine: Engine,
  loaded: ItemHandle,
  work: () => Promise<T>,
): Promise<T> {
  const stopListening = engine.listen((event) => {
    const progress = event.name === 'text.changed' && event.payload.status.work;
    if (progress)
      showProgress(`${progress.kind} the text of ${loaded.item.title}`, progress.fraction);
  });
  try {
    return await work();
  } finally {
    stopListening();
    clearProgress();
  }
}

interface OpenOptions extends ItemOptions {
  shelves?: boolean;
  /** Then its warnings must say which item they are about. */
  isOneOfMany?: boolean;
}

/** Opens an item and indexes its OCR files if need be. Prints the warnings of both. */
export async function openWithText(
  engine: Engine,
  path: string,
  { volume, password, encoding, shelves, isOneOfMany }: OpenOptions,
): Promise<ItemHandle> {
  const loaded = await engine.open([path], { volume, password, encoding, shelves });
  await withTextProgress(engine, loaded, () => loaded.readText({ thoroughly: true }));
  const name = readableName(loaded.item.path);
  for (const warning of loaded.warnings())
    warn(isOneOfMany && warning.files?.[0] !== name ? about(name, warning) : warning);
  return loaded;
}
