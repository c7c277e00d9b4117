import { EventEmitter } from 'node:events';
import { join } from 'node:path';
import type { Database } from 'better-sqlite3';
import { fallbackFolder } from '../../containers/fallback-folder.ts';
import { Scratch } from '../../containers/scratch.ts';
import { DIALOG_FOLDERS, type Home, removeWindowTraces } from '../../system/home.ts';
import { Connection } from './connection.ts';
import { IN_MEMORY, openDatabase } from './database.ts';
import { eraseFromLibrary, type Traces } from './erase.ts';
import { LibraryFile } from './library-file.ts';
import { RenderCache } from './render-cache.ts';

/**
 * Warnings about Zipleaf's own files. Each is reported once, and kept for a window that opens
 * later.
 */
export class StorageWarnings {
  readonly #said = new Set<string>();
  readonly #say: (message: string) => void;
  readonly #waiting: string[] = [];

  constructor(say: (message: string) => void) {
    this.#say = say;
  }

  add(message: string): void {
    if (this.#said.has(message)) return;
    this.#said.add(message);
    this.#waiting.push(message);
    this.#say(message);
  }

  all(): string[] {
    return [...this.#said];
  }

  /** Those that have come since it was last called. */
  take(): string[] {
    return this.#waiting.splice(0);
  }
}

const MEMORY_CACHE_BYTES = 128 * 2 ** 20;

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
  readonly memoryCache = new RenderCache(IN_MEMORY, MEMORY_CACHE_BYTES);
  readonly #events = new EventEmitter().setMaxListeners(0);
  readonly #file: LibraryFile;
  readonly #home: Home;
  readonly #path: string;
  #memoryDb: Database | undefined;

  constructor({ home, cacheBytes, onWarning }: StorageOptions) {
    this.#home = home;
    this.#path = join(home.data, 'library.db');
    this.#file = new LibraryFile(this.#path, {
      onWarning,
      onIndexLost: () => this.#events.emit('index-lost'),
    });
    this.db = this.#file.connection;
    this.cache = new RenderCache(join(home.cache, 'cache.db'), cacheBytes, onWarning);
    this.scratch = new Scratch(home.cache, fallbackFolder(home.cache));
    this.scratch.clear();
  }

  get memoryDb(): Connection {
    return Connection.to((this.#memoryDb ??= openDatabase(IN_MEMORY)));
  }

  /** Returns the function that stops listening. */
  onIndexLost(listener: () => void): () => void {
    this.#events.on('index-lost', listener);
    return () => this.#events.off('index-lost', listener);
  }

  erase(traces: Traces): void {
    // Earlier versions kept the dialogs' folders among the settings.
    const settings = [...traces.settings, ...DIALOG_FOLDERS];
    eraseFromLibrary(this.db, this.#path, { ...traces, settings });
    removeWindowTraces(this.#home);
  }

  /** After `close`. */
  checkSaved(): void {
    this.#file.checkSaved();
  }

  close(): void {
    // First, as it may give back the room that the library needs.
    this.scratch.clear();
    this.memoryCache.close();
    this.#memoryDb?.close();
    this.cache.close();
    this.#file.close();
  }
}
