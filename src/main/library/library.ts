import { join } from 'node:path';
import { settingsInForce } from '../../shared/calls/settings.ts';
import type { EngineEvent } from '../../shared/contract.ts';
import { messageOf, passwordError, ZipleafError } from '../../shared/errors.ts';
import type { RecentItem } from '../../shared/model.ts';
import type { Query } from '../../shared/text/search.ts';
import type { Scratch } from '../containers/scratch.ts';
import type { DecoderCommand } from '../imaging/decoder-process.ts';
import type { Picture } from '../imaging/jobs.ts';
import { DecoderPool, type PoolOptions } from '../imaging/pool.ts';
import { RANK } from '../imaging/queue.ts';
import type { Item } from '../items/item.ts';
import { openItem } from '../items/open-item.ts';
import { Fetching } from './fetching.ts';
import { fingerprintOf, versionOf } from './fingerprint.ts';
import type { Home } from './home.ts';
import { type ItemSource, ItemStore } from './item-store.ts';
import { ItemText } from './item-text.ts';
import { Languages } from './languages.ts';
import { LoadedItem, type LoadedItemParts } from './loaded-item.ts';
import { OpenItems } from './open-items.ts';
import { Savings } from './originals/savings.ts';
import { cachedThumbnail } from './page-images.ts';
import { PageStore } from './page-store.ts';
import type { RenderCache } from './render-cache.ts';
import { SevenZipProcesses } from './seven-zip-processes.ts';
import { Shelf } from './shelf.ts';
import { type Skimmed, type SkimTools, withSkimmedListing } from './skimming.ts';
import type { Connection } from './storage/connection.ts';
import { Storage } from './storage/storage.ts';
import { StorageWarnings } from './storage/warnings.ts';
import { TextStore } from './text-store.ts';
import { UserStore } from './user-store.ts';

export type { Picture };

type Emit = (event: EngineEvent) => void;

const RECENT_ITEMS = 12;

export interface LibraryOptions {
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
): Pick<LibraryOptions, 'decoders' | 'textScript' | 'archiveScript'> {
  return {
    decoders: { node, script: join(appFolder, 'out/main/worker.js') },
    textScript: join(appFolder, 'out/main/text-worker.js'),
    archiveScript: join(appFolder, 'out/main/archive-worker.js'),
  };
}

export interface OpenOptions {
  /** The user is going to look at it, so it counts as recent. */
  viewing?: boolean;
  /** Puts it on the shelf, as viewing does. */
  shelves?: boolean;
  /** One of `Item.volumes`. */
  volume?: string;
  password?: string;
  /** The code page of names that do not say. The choice is remembered; empty forgets it. */
  encoding?: string;
  /** Makes one album of the pages of all the paths, whatever they are. */
  joins?: boolean;
  /** Every picture in an archive's stored order, or a folder's loose ones, taken for no book. */
  asStored?: boolean;
}

/** The engine, and the one thing that hosts call. */
export class Library {
  readonly user: UserStore;
  readonly languages: Languages;
  readonly scratch: Scratch;
  readonly cache: RenderCache;
  readonly warnings: StorageWarnings;
  readonly savings = new Savings();
  readonly shelf: Shelf;
  readonly fetching: Fetching;
  readonly #options: LibraryOptions;
  readonly #storage: Storage;
  readonly #db: Connection;
  readonly #items: ItemStore;
  readonly #pool: DecoderPool;
  readonly #sevenZip: SevenZipProcesses;
  readonly #loaded = new OpenItems();
  readonly #closing = new AbortController();
  readonly #listeners = new Set<(event: EngineEvent) => void>();

  constructor(options: LibraryOptions) {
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
    this.#db = this.#storage.db;
    this.cache = this.#storage.cache;
    this.scratch = this.#storage.scratch;
    this.#items = new ItemStore(this.#db);
    this.user = new UserStore(this.#db);
    this.languages = new Languages(options.home.data);
    this.#pool = new DecoderPool(options.decoders);
    this.#sevenZip = new SevenZipProcesses(this.#archiveCommand);
    this.shelf = new Shelf({
      db: this.#db,
      items: this.#items,
      cache: this.cache,
      skim: (source, use) => this.#skim(source, use),
      whenAtRest: () => this.#loaded.whenAtRest(),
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

  /** Lists the item afresh, so that a changed file is noticed. All else comes from the index. */
  async open(paths: readonly string[], options: OpenOptions = {}): Promise<LoadedItem> {
    const late = Promise.withResolvers<Partial<Item>>();
    const item = await this.list(paths, options, late.resolve);
    const fingerprint = await fingerprintOf(item);
    const identity = this.#items.identify(item, fingerprint);
    // Of what no path will open again, only the user's place and the text are kept.
    const isKept = !this.scratch.holds(item.path) && !item.isSelection && !item.isSecret;
    const row = isKept ? this.#items.save(item, identity, fingerprint) : undefined;
    if (row && options.viewing) this.#items.markOpened(row);
    if (row && (options.viewing || options.shelves)) this.shelf.store.keep(row, identity);

    for (const other of this.#loaded.all()) other.setAside();
    const id = versionOf(item);
    // Work on the text goes on while other items are looked at, and is joined again here.
    const text = this.#loaded.get(id)?.text ?? this.#createText(id, item, identity);
    const loaded = this.#load({ id, identity, item, text, emit: (event) => this.emit(event) }, row);
    this.#loaded.add(loaded);
    void late.promise.then((description) => {
      if (this.#loaded.get(id) !== loaded) return;
      Object.assign(item, description);
      if (row) this.#items.save(item, identity, fingerprint);
      this.emit({ name: 'items.described', payload: loaded.summary() });
    });
    return loaded;
  }

  /** An item's names and description, at the least cost. Its pages cannot be read afterwards. */
  skim(path: string, { volume, encoding, password, asStored }: OpenOptions): Promise<Item> {
    const tools = this.#skimTools({ encoding, password, asStored });
    return withSkimmedListing({ path, volume: volume ?? null, picture: null }, tools, (item) =>
      Promise.resolve(item),
    );
  }

  /** Loads an item for a server. It goes on no shelf, and is the borrower's to close. */
  async lend(id: string, item: Item, emit: Emit): Promise<LoadedItem> {
    const identity = this.#items.identify(item, await fingerprintOf(item));
    return this.#load(
      { id, identity, item, text: this.#createText(id, item, identity, emit), emit },
      undefined,
    );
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
    this.#sevenZip.close();
    this.#storage.close();
  }

  get #archiveCommand(): DecoderCommand {
    return { node: this.#options.decoders.node, script: this.#options.archiveScript };
  }

  #warn(error: unknown): void {
    if (!this.#closing.signal.aborted) this.#options.onWarning(messageOf(error));
  }

  #load(
    parts: Pick<LoadedItemParts, 'id' | 'identity' | 'item' | 'text' | 'emit'>,
    row: number | undefined,
  ): LoadedItem {
    return new LoadedItem({
      ...parts,
      chosenTitle: this.shelf.store.chosenTitle(parts.identity),
      pages: row ? new PageStore(this.#db, row) : undefined,
      user: this.user,
      scratch: this.scratch,
      pool: this.#pool,
      cache: parts.item.isSecret ? this.#storage.secretCache : this.cache,
      onWarning: (error) => this.#warn(error),
    });
  }

  #skimTools(how: SkimTools['how']): SkimTools {
    const { signal } = this.#closing;
    return {
      how,
      signal,
      scratch: this.scratch,
      pool: this.#pool,
      archiveCommand: this.#archiveCommand,
    };
  }

  /** Unlike `open`, it leaves the items that are open alone, and the interface hears nothing. */
  #skim<T>(source: ItemSource, use: (skimmed: Skimmed) => Promise<T>): Promise<T> {
    const { signal } = this.#closing;
    const encoding = (this.user.settings()[`encoding of ${source.path}`] as string) || undefined;
    return withSkimmedListing(source, this.#skimTools({ encoding }), async (item, isPartial) => {
      if (item.isSecret) throw passwordError(undefined);
      const fingerprint = await fingerprintOf(item);
      const identity = this.#items.identify(item, fingerprint);
      const row = this.#items.save(item, identity, fingerprint);
      const id = versionOf(item);
      const openText = this.#loaded.get(id)?.text;
      const text = openText ?? this.#createText(id, item, identity);
      const loaded = this.#load({ id, identity, item, text, emit: () => undefined }, row);
      const release = (): void => {
        loaded.setAside();
        if (!openText) text.close();
      };
      signal.addEventListener('abort', release);
      try {
        return await use({ loaded, row, isPartial });
      } finally {
        signal.removeEventListener('abort', release);
        release();
      }
    });
  }

  /** Lists an item, and records nothing of it unless it is for viewing. */
  async list(
    paths: readonly string[],
    { volume, password, encoding, viewing, joins, asStored }: OpenOptions,
    onLateDescription?: (description: Partial<Item>) => void,
  ): Promise<Item> {
    const setting = `encoding of ${paths[0]}`;
    const remembered = viewing ? this.user.settings()[setting] : undefined;
    const item = await openItem(paths, {
      volume,
      password,
      joins,
      asStored,
      encoding: (encoding ?? (remembered as string | undefined)) || undefined,
      scratch: this.scratch,
      onLateDescription: viewing ? onLateDescription : undefined,
      sevenZip: (job) => this.#sevenZip.run(job),
      describe: (source) => this.#pool.run('describe', { source }, () => RANK.size),
    });
    if (viewing) this.user.saveSettings({ [setting]: encoding });
    return item;
  }

  #createText(
    id: string,
    item: Item,
    identity: string,
    emit: Emit = (event) => this.emit(event),
  ): ItemText {
    const { decoders, textScript } = this.#options;
    return new ItemText({
      item,
      store: new TextStore(item.isSecret ? this.#storage.secretDb : this.#db, identity),
      command: { node: decoders.node, script: textScript },
      onIndexLost: (listener) => this.#storage.onIndexLost(listener),
      onStatus: (status) => emit({ name: 'text.changed', payload: { item: id, status } }),
    });
  }
}
