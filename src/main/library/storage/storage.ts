import { EventEmitter } from 'node:events';
import { join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { Scratch } from '../../containers/scratch.ts';
import { spareFolder } from '../../containers/spare-folder.ts';
import { IN_MEMORY, openDatabase } from '../database.ts';
import type { Home } from '../home.ts';
import { RenderCache } from '../render-cache.ts';
import { Connection } from './connection.ts';
import { LibraryFile } from './library-file.ts';

const SECRET_CACHE_BYTES = 128 * 2 ** 20;

export interface StorageOptions {
  home: Home;
  cacheBytes: number | (() => number);
  onWarning: (message: string) => void;
}

/** All that the engine writes to. Items that took a password get databases in memory instead. */
export class Storage {
  readonly db: Connection;
  readonly cache: RenderCache;
  readonly scratch: Scratch;
  readonly secretCache = new RenderCache(IN_MEMORY, SECRET_CACHE_BYTES);
  readonly #events = new EventEmitter().setMaxListeners(0);
  readonly #file: LibraryFile;
  #secretDb: Database | undefined;

  constructor({ home, cacheBytes, onWarning }: StorageOptions) {
    this.#file = new LibraryFile(join(home.data, 'library.db'), {
      onWarning,
      onIndexLost: () => this.#events.emit('index-lost'),
    });
    this.db = this.#file.connection;
    this.cache = new RenderCache(join(home.cache, 'cache.db'), cacheBytes, onWarning);
    this.scratch = new Scratch(home.cache, spareFolder(home.cache));
    this.scratch.clear();
  }

  get secretDb(): Connection {
    return Connection.to((this.#secretDb ??= openDatabase(IN_MEMORY)));
  }

  /** Returns the function that stops listening. */
  onIndexLost(listener: () => void): () => void {
    this.#events.on('index-lost', listener);
    return () => this.#events.off('index-lost', listener);
  }

  close(): void {
    // First, as it may give back the room that the library needs.
    this.scratch.clear();
    this.secretCache.close();
    this.#secretDb?.close();
    this.cache.close();
    this.#file.close();
  }
}
