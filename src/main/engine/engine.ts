import { join } from 'node:path';
import type { EngineEvent } from '../../shared/contract/index.ts';
import { settingsInForce } from '../../shared/contract/settings.ts';
import { messageOf, ZipleafError } from '../../shared/errors.ts';
import type { RecentItem } from '../../shared/model/item.ts';
import type { Query } from '../../shared/text/search.ts';
import type { Scratch } from '../containers/scratch.ts';
import { DecoderPool, type PoolOptions } from '../imaging/decoder-pool.ts';
import type { Picture } from '../imaging/jobs.ts';
import type { Home } from '../system/home.ts';
import type { RenderCache } from './db/render-cache.ts';
import { UserStore } from './db/settings-store.ts';
import { Storage, StorageWarnings } from './db/storage.ts';
import { SaveJobs } from './export/save-job.ts';
import { OpenItems } from './item/item-cache.ts';
import { ItemLoader, type OpenOptions } from './item/item-loader.ts';
import { type ItemSource, ItemStore } from './item/item-store.ts';
import type { LoadedItem } from './item/loaded-item.ts';
import { cachedThumbnail } from './pages/page-images.ts';
import { Fetching } from './shelf/fetching.ts';
import { Shelf } from './shelf/shelf.ts';
import { Languages } from './text/languages.ts';

export type { OpenOptions, Picture };

const RECENT_ITEMS = 12;

export interface EngineOptions {
  home: Home;
  decoders: PoolOptions;
  /** The entry of the processes that read and recognise text, on the decoders' Node. */
  textScript: string;
  /** The same, for those that run 7-Zip. */
  archiveScript: string;
  cacheBytes?: number;
  /** What stands in for archive.org. */
  archiveUrl?: string;
  /** For trouble with Zipleaf's own files, which stops nothing. */
  onWarning: (message: string) => void;
}

/** Where a build keeps the entries of the child processes. */
export function builtWorkers(
  appFolder: string,
  node: string,
): Pick<EngineOptions, 'decoders' | 'textScript' | 'archiveScript'> {
  return {
    decoders: { node, script: join(appFolder, 'out/main/worker.js') },
    textScript: join(appFolder, 'out/main/text-worker.js'),
    archiveScript: join(appFolder, 'out/main/archive-worker.js'),
  };
}

/** The engine, and the one thing that hosts call. */
export class Engine {
  readonly user: UserStore;
  readonly languages: Languages;
  readonly scratch: Scratch;
  readonly cache: RenderCache;
  readonly warnings: StorageWarnings;
  readonly saveJobs = new SaveJobs();
  readonly shelf: Shelf;
  readonly loader: ItemLoader;
  readonly fetching: Fetching;
  readonly #options: EngineOptions;
  readonly #storage: Storage;
  readonly #items: ItemStore;
  readonly #pool: DecoderPool;
  readonly #loaded = new OpenItems();
  readonly #closing = new AbortController();
  readonly #listeners = new Set<(event: EngineEvent) => void>();

  constructor(options: EngineOptions) {
    this.#options = options;
    const warnings: StorageWarnings = new StorageWarnings((message) => {
      options.onWarning(message);
      // A window shows one notice at a time, and a lesser warning must not displace a graver.
      this.emit({ name: 'storage.warned', payload: warnings.all().join('\n') });
    });
    this.warnings = warnings;
    this.#storage = new Storage({
      home: options.home,
      cacheBytes: options.cacheBytes ?? (() => settingsInForce(this.user.settings()).cacheBytes),
      onWarning: (message) => this.warnings.add(message),
    });
    const { db } = this.#storage;
    this.cache = this.#storage.cache;
    this.scratch = this.#storage.scratch;
    this.#items = new ItemStore(db);
    this.user = new UserStore(db);
    this.languages = new Languages(options.home.data);
    this.#pool = new DecoderPool(options.decoders);
    this.shelf = new Shelf({
      db,
      items: this.#items,
      cache: this.cache,
      skim: (source, use) => this.loader.withBackgroundItem(source, use),
      whenAtRest: () => this.#loaded.whenAtRest(),
      emit: (event) => this.emit(event),
      onWarning: (error) => this.#warn(error),
    });
    this.loader = new ItemLoader({
      textCommand: { node: options.decoders.node, script: options.textScript },
      archiveCommand: { node: options.decoders.node, script: options.archiveScript },
      storage: this.#storage,
      items: this.#items,
      user: this.user,
      shelf: this.shelf.store,
      pool: this.#pool,
      openItems: this.#loaded,
      closing: this.#closing.signal,
      emit: (event) => this.emit(event),
      onWarning: (error) => this.#warn(error),
    });
    this.fetching = new Fetching({
      baseUrl: options.archiveUrl,
      user: this.user,
      shelf: this.shelf,
      closing: this.#closing.signal,
      emit: (event) => this.emit(event),
      onWarning: options.onWarning,
    });
  }

  warmUp(decoders?: number): void {
    this.#pool.warmUp(decoders);
  }

  open(paths: readonly string[], options: OpenOptions = {}): Promise<LoadedItem> {
    return this.loader.open(paths, options);
  }

  item(id: string): LoadedItem {
    const loaded = this.#loaded.get(id);
    if (!loaded) throw new ZipleafError('not-found', 'This item is no longer open');
    return loaded;
  }

  recent(): RecentItem[] {
    return this.#items.recent(RECENT_ITEMS);
  }

  /** The items that may have a page that matches, once the index has caught up. */
  async itemsMatching(query: Query): Promise<ItemSource[]> {
    await this.shelf.catchUp();
    return this.#items.sourcesOf(this.shelf.search.candidates(query));
  }

  cover(id: string): Picture | undefined {
    return cachedThumbnail(this.cache, id);
  }

  /** Returns the function that stops listening. */
  listen(listener: (event: EngineEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  emit(event: EngineEvent): void {
    for (const listener of this.#listeners) listener(event);
  }

  close(): void {
    this.#closing.abort();
    this.shelf.close();
    this.#loaded.close();
    this.#pool.close();
    this.loader.close();
    this.#storage.close();
  }

  #warn(error: unknown): void {
    if (!this.#closing.signal.aborted) this.#options.onWarning(messageOf(error));
  }
}
