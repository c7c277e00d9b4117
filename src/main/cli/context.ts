import { batchOptions } from '../imaging/pool.ts';
import { findHome } from '../library/home.ts';
import { builtWorkers, Library } from '../library/library.ts';
import { warn } from './terminal.ts';

/** What every command is given. */
export interface Context {
  env: NodeJS.ProcessEnv;
  /** The folder that holds package.json and out/. */
  appFolder: string;
}

/** Lends `use` the library, with as many decoders as it needs already starting. */
export async function withLibrary<T>(
  { env, appFolder }: Context,
  decoders: number | 'batch',
  use: (library: Library) => Promise<T>,
): Promise<T> {
  const workers = builtWorkers(appFolder, process.execPath);
  if (decoders === 'batch') Object.assign(workers.decoders, batchOptions());
  const library = new Library({
    home: findHome(env),
    ...workers,
    archiveUrl: env.ZIPLEAF_ARCHIVE_URL,
    onWarning: warn,
  });
  try {
    library.warmUp(decoders === 'batch' ? Infinity : decoders);
    return await use(library);
  } finally {
    library.close();
  }
}
