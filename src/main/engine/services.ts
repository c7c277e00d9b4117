/** Builds the engine's parts and wires them together. */
import type { Cause } from '../../shared/causes.ts';
import type { EngineEvent } from '../../shared/contract/index.ts';
import { causeOf, ZipleafError } from '../../shared/errors.ts';
import { DecoderPool, type PoolOptions } from '../imaging/decoder-pool.ts';
import { Towns } from '../places/towns.ts';
import type { Home } from '../system/home.ts';
import { SettingsStore } from './db/settings-store.ts';
import { savingWarning, Storage, StorageWarnings } from './db/storage.ts';
import { SaveJobs } from './export/save-job.ts';
import type { WithBackgroundItem } from './item/background-listing.ts';
import { ItemCache } from './item/item-cache.ts';
import { ItemLister } from './item/item-lister.ts';
import { ItemLoader } from './item/item-loader.ts';
import { ItemStore } from './item/item-store.ts';
import type { LoadedItem } from './item/loaded-item.ts';
import { whenAtRest } from './pages/background-indexer.ts';
import { Pyramids } from './pages/pyramids.ts';
import { ListOpener } from './photos/list-opener.ts';
import { PhotoLibrary } from './photos/photo-library.ts';
import { Fetching, type FetchingParts } from './shelf/fetching.ts';
import { Shelf } from './shelf/shelf.ts';
import type { TransferParts } from './shelf/transfer.ts';
import { Languages } from './text/languages.ts';
import { LibrarySearch } from './text/library-search.ts';

const MAX_OPEN_ITEMS = 8;

export interface EngineOptions {
  home: Home;
  decoders: PoolOptions;
  /** The entry of the processes that read and recognise text, on the decoders' Node. */
  textScript: string;
  /** The same, for those that run 7-Zip. */
  archiveScript: string;
  /** Where the system's Tesseract keeps its languages. */
  modelFolders?: string[];
  cacheBytes?: number;
  /** The room for huge pictures that have been prepared for zooming. */
  pyramidBytes?: number;
  /** A server to use instead of archive.org. */
  archiveUrl?: string;
  /** Names the proxies for reaching it. */
  route?: FetchingParts['route'];
  /** Reports problems with Zipleaf's own files. The engine goes on after them. */
  onWarning: (warning: Cause) => void;
}

export interface Services {
  storage: Storage;
  warnings: StorageWarnings;
  settings: SettingsStore;
  items: ItemStore;
  lister: ItemLister;
  loader: ItemLoader;
  pool: DecoderPool;
  languages: Languages;
  search: LibrarySearch;
  shelf: Shelf;
  lists: ListOpener;
  photos: PhotoLibrary;
  fetching: Fetching;
  saveJobs: SaveJobs;
  openItems: ItemCache;
  transfer: TransferParts;
  /** An item that `loader.open` has opened, by its id. */
  item: (id: string) => LoadedItem;
  emit: (event: EngineEvent) => void;
  listen: (listener: (event: EngineEvent) => void) => () => void;
  close: () => void;
}

export function createServices(options: EngineOptions): Services {
  const { home, decoders } = options;
  const aborter = new AbortController();
  const closing = aborter.signal;
  const listeners = new Set<(event: EngineEvent) => void>();
  const emit: Services['emit'] = (event) => listeners.forEach((listener) => listener(event));
  const onWarning = (error: unknown): void =>
    void (closing.aborted || options.onWarning(causeOf(error)));
  const warnings: StorageWarnings = new StorageWarnings((warning) => {
    options.onWarning(warning);
    // A window shows one notice at a time, so each new one repeats the earlier warnings.
    emit({ name: 'storage.warned', payload: warnings.all() });
  });

  const storage: Storage = new Storage({
    home,
    cacheBytes: options.cacheBytes ?? (() => settings.inForce().cacheBytes),
    onWarning: (warning) => warnings.add(warning),
    onSaving(state) {
      options.onWarning(savingWarning(state));
      emit({ name: 'saving.changed', payload: state });
    },
  });
  const { db, cache } = storage;
  const settings = new SettingsStore(db);
  const items = new ItemStore(db);
  const search = new LibrarySearch(db);
  const pool = new DecoderPool(decoders);
  const pyramids = new Pyramids(storage.scratch.folder, decoders, options.pyramidBytes);
  const openItems = new ItemCache(MAX_OPEN_ITEMS);
  const towns = new Towns();
  const lister = new ItemLister({
    ...{ storage, settings, pool, closing },
    archiveCommand: {
      node: decoders.node,
      script: options.archiveScript,
      isInteractive: decoders.isInteractive,
    },
  });
  const loader = new ItemLoader({
    ...{ lister, storage, items, pool, pyramids, towns, openItems, closing, emit, onWarning },
    textCommand: {
      node: decoders.node,
      script: options.textScript,
      isBackground: decoders.isInteractive,
    },
  });
  const withItem: WithBackgroundItem = (source, use) => loader.withBackgroundItem(source, use);
  const shelf = new Shelf({
    ...{ db, items, search, cache, pool, towns, emit, onWarning },
    withItem,
    partSidecars: () => lister.partSidecars,
    locale() {
      const { language } = settings.inForce();
      return language === 'system' ? undefined : language;
    },
    whenAtRest: () => whenAtRest(() => openItems.all().map(({ turnedAt }) => turnedAt)),
  });
  const lists = new ListOpener({ db, lister, loader, shelf });
  const baseUrl = options.archiveUrl;

  return {
    ...{ storage, warnings, settings, items, lister, loader, pool, search, shelf, openItems, emit },
    lists,
    photos: new PhotoLibrary({ db, lists }),
    transfer: { db, items, settings, shelf, withItem },
    languages: new Languages(home.data, options.modelFolders ?? [], {
      node: decoders.node,
      script: options.textScript,
    }),
    fetching: new Fetching({
      baseUrl,
      route: options.route,
      settings,
      shelf,
      closing,
      emit,
      onWarning: options.onWarning,
    }),
    saveJobs: new SaveJobs(),
    item(id) {
      const loaded = openItems.get(id);
      if (!loaded) throw new ZipleafError('not-found', { key: 'itemClosed' });
      return loaded;
    },
    listen(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    close() {
      aborter.abort();
      for (const part of [shelf, openItems, pool, pyramids, lister, storage]) part.close();
    },
  };
}
