import type { EngineEvent } from '../../../shared/contract/index.ts';
import { passwordError } from '../../../shared/errors.ts';
import { inReadingOrder } from '../../../shared/files/order.ts';
import type { Size } from '../../../shared/model/item.ts';
import { Archives } from '../../containers/archive.ts';
import type { Entry } from '../../containers/container.ts';
import type { MayRead } from '../../containers/folder.ts';
import type { DecoderPool } from '../../imaging/decoder-pool.ts';
import type { Picture } from '../../imaging/jobs.ts';
import { isPage } from '../../items/album.ts';
import { asRecognised } from '../../items/films.ts';
import type { Item } from '../../items/item.ts';
import { openItem, type OpenTools } from '../../items/open-item.ts';
import { Towns } from '../../places/towns.ts';
import { RANK } from '../../processes/priority-queue.ts';
import type { WorkerCommand } from '../../processes/process-pool.ts';
import { type SevenZipCommand, SevenZipProcesses } from '../../processes/seven-zip.ts';
import type { RenderCache } from '../db/render-cache.ts';
import { SettingsStore } from '../db/settings-store.ts';
import type { Storage } from '../db/storage.ts';
import { TextStore } from '../db/text-store.ts';
import { versionOf } from '../ids.ts';
import { PageRefs } from '../pages/page-refs.ts';
import { PageStore } from '../pages/page-store.ts';
import type { Pyramids } from '../pages/pyramids.ts';
import { ItemText } from '../text/item-text.ts';
import {
  type BackgroundItem,
  type BackgroundListingTools,
  withBackgroundListing,
} from './background-listing.ts';
import { type Identified, Identifier } from './identifier.ts';
import { ItemCache } from './item-cache.ts';
import type { ItemSource, ItemStore } from './item-store.ts';
import { HASH_AFTER_MS, LoadedItem, type LoadedItemParts } from './loaded-item.ts';
import { UserData } from './user-data.ts';

type Emit = (event: EngineEvent) => void;

export interface OpenOptions {
  /** The user is going to look at it, so it counts as recent. */
  viewing?: boolean;
  /** Puts it on the shelf, as viewing does. */
  shelves?: boolean;
  /** One of `Item.volumes`. */
  volume?: string;
  password?: string;
  /**
   * The code page of file names that declare none. It is remembered, and an empty string forgets
   * it.
   */
  encoding?: string;
  /** Makes one album of the pages of all the paths, whatever they are. */
  joins?: boolean;
  /** Lists every picture of an archive in stored order, or a folder's own, and never as a book. */
  asStored?: boolean;
  /** Stops the listing of a folder, and keeps the item off the shelf. */
  signal?: AbortSignal;
  /** The item is made as if the files that this refuses were not there. */
  mayRead?: MayRead;
  /** Hears of the archive that `previewOf` can show while the item is being listed. */
  onSlowListing?: (archive: Entry) => void;
}

export interface ItemLoaderParts {
  textCommand: WorkerCommand;
  archiveCommand: SevenZipCommand;
  storage: Storage;
  items: ItemStore;
  settings: SettingsStore;
  pool: DecoderPool;
  pyramids: Pyramids;
  openItems: ItemCache;
  closing: AbortSignal;
  emit: Emit;
  onWarning: (error: unknown) => void;
}

/** A listed item, with the user data that belongs to it. */
interface KnownItem extends Identified {
  item: Item;
  refs: PageRefs;
  userData: UserData;
}

export function encodingSetting(path: string | undefined): string {
  return `encoding of ${path}`;
}

/** An opening that fails or is cancelled leaves no unpacking behind. */
async function releasingOnFailure<T>(
  scratch: Item['scratch'],
  signal: AbortSignal | undefined,
  work: () => Promise<T>,
): Promise<T> {
  const release = (): void => scratch?.release();
  signal?.addEventListener('abort', release);
  try {
    signal?.throwIfAborted();
    const result = await work();
    signal?.throwIfAborted();
    return result;
  } catch (error) {
    release();
    signal?.throwIfAborted();
    throw error;
  } finally {
    signal?.removeEventListener('abort', release);
  }
}

/** Turns paths into items: for a window, for a server, or in the background for the shelf. */
export class ItemLoader {
  readonly #parts: ItemLoaderParts;
  /** Each with its item's path. */
  readonly #backgroundWork = new Map<Promise<unknown>, string>();
  readonly #towns = new Towns();
  readonly #sevenZip: SevenZipProcesses;

  constructor(parts: ItemLoaderParts) {
    this.#parts = parts;
    this.#sevenZip = new SevenZipProcesses(parts.archiveCommand);
  }

  /** Lists the item afresh, so that a changed file is noticed. All else comes from the index. */
  async open(paths: readonly string[], options: OpenOptions): Promise<LoadedItem> {
    const { storage, items, openItems, emit } = this.#parts;
    const late = Promise.withResolvers<Partial<Item>>();
    const item = await this.list(paths, options, late.resolve);
    const known = await releasingOnFailure(item.scratch, options.signal, async () => {
      const identified = await this.#identify(item, RANK.size);
      await identified.userData.locatePages();
      return identified;
    });
    const { identity, fingerprint, userData } = known;
    // A window has its first page to show first.
    if (!options.viewing) await userData.addHashes();
    // An item that no path can open again stays out of the index. Its user data is still stored.
    const isIndexed = !storage.scratch.holds(item.path) && !item.isSelection && !item.isEncrypted;
    const row = isIndexed ? items.save(asRecognised(item), identity, fingerprint) : undefined;
    if (row && options.viewing) items.markOpened(row);
    if (row && (options.viewing || options.shelves)) items.keep(row, identity);

    for (const other of openItems.all()) {
      if (options.viewing) other.leave();
      else other.pause();
    }
    const id = versionOf(item);
    // Work on the text goes on while other items are looked at, and is joined again here.
    const text = this.#openText(id, identity) ?? this.#createText(id, known);
    const loaded = this.#load(known, { id, text, emit }, row);
    openItems.add(loaded);
    if (options.viewing) loaded.addHashesSoon(HASH_AFTER_MS.opening);
    void late.promise.then((description) => {
      if (openItems.get(id) !== loaded) return;
      Object.assign(item, description);
      if (row) items.save(asRecognised(item), identity, fingerprint);
      emit({ name: 'items.described', payload: loaded.summary() });
    });
    return loaded;
  }

  /** Lists an item, and records nothing of it unless it is for viewing. */
  async list(
    paths: readonly string[],
    {
      volume,
      password,
      encoding,
      viewing,
      joins,
      asStored,
      mayRead,
      signal,
      onSlowListing,
    }: OpenOptions,
    onLateDescription?: (description: Partial<Item>) => void,
  ): Promise<Item> {
    const { storage, settings, pool } = this.#parts;
    const remembered = viewing ? this.#rememberedEncoding(paths[0]) : undefined;
    const scratch = storage.scratch.forItem();
    const tools: OpenTools = {
      volume,
      password,
      joins,
      signal,
      asStored,
      mayRead,
      onSlowListing,
      encoding: (encoding ?? remembered) || undefined,
      scratch,
      listings: storage.cache,
      describesLate: viewing,
      onLateDescription: viewing ? onLateDescription : undefined,
      sevenZip: (job, options) => this.#sevenZip.run(job, options),
      describe: (source) => pool.run('describe', { source }, () => RANK.size),
      measure: (source) => pool.run('measure', { source }, () => RANK.size),
    };
    const item = await releasingOnFailure(scratch, signal, () => openItem(paths, tools));
    if (viewing) settings.save({ [encodingSetting(paths[0])]: encoding });
    return Object.assign(item, { scratch });
  }

  /** The first picture near an archive's start, fitted in a box. Nothing of it is kept. */
  async previewOf(archive: Entry, box: Size, password?: string): Promise<Picture | undefined> {
    const scratch = this.#parts.storage.scratch.forItem();
    const archives = new Archives({
      ...{ scratch, password, describesLate: true },
      sevenZip: (job, options) => this.#sevenZip.run(job, options),
    });
    // What it lies in may have taken the password.
    archives.isEncrypted = password !== undefined;
    try {
      const { entries } = await archives.listHead(archive);
      const [source] = inReadingOrder(entries.filter(isPage), ({ name }) => name);
      const how = { box, rotation: 0, format: 'jpeg' } as const;
      return (
        source && (await this.#parts.pool.run('export', { source, ...how }, () => RANK.shownPage))
      );
    } finally {
      scratch.release();
    }
  }

  /** Loads a listed item without adding it to the library's items. The caller must close it. */
  async load(id: string, item: Item, emit: Emit): Promise<LoadedItem> {
    const known = await this.#identify(item, RANK.size);
    return this.#load(known, { id, text: this.#createText(id, known, emit), emit }, undefined);
  }

  /** An item's names and description, at the least cost. Its pages cannot be read afterwards. */
  listInBackground(
    path: string,
    { volume, encoding, password, asStored, mayRead }: OpenOptions,
  ): Promise<Item> {
    const tools = this.#backgroundTools({ encoding, password, asStored, mayRead });
    return withBackgroundListing({ path, volume: volume ?? null, picture: null }, tools, (item) =>
      Promise.resolve(item),
    );
  }

  /** Unlike `open`, it does not pause the open items, and sends no events. */
  withBackgroundItem<T>(
    source: ItemSource,
    use: (listed: BackgroundItem) => Promise<T>,
  ): Promise<T> {
    const { items, closing } = this.#parts;
    const tools = this.#backgroundTools({ encoding: this.#rememberedEncoding(source.path) });
    const work = withBackgroundListing(source, tools, async (item, isPartial) => {
      if (item.isEncrypted) throw passwordError(undefined);
      const known = await this.#identify(item, RANK.background, isPartial);
      const { identity, fingerprint } = known;
      await known.userData.addHashes(RANK.background);
      const row = items.save(asRecognised(item), identity, fingerprint);
      const id = versionOf(item);
      const openText = this.#openText(id, identity);
      const text = openText ?? this.#createText(id, known);
      const loaded = this.#load(known, { id, text, emit: () => undefined }, row);
      const release = (): void => {
        loaded.pause();
        if (!openText) text.close();
      };
      closing.addEventListener('abort', release);
      try {
        return await use({ loaded, row, isPartial });
      } finally {
        closing.removeEventListener('abort', release);
        release();
      }
    });
    this.#backgroundWork.set(work, source.path);
    return work.finally(() => this.#backgroundWork.delete(work));
  }

  /** Resolves once the background work that has begun on these paths has stored what it will. */
  async whenBackgroundDone(paths: readonly string[]): Promise<void> {
    const begun = [...this.#backgroundWork].filter(([, path]) => paths.includes(path));
    await Promise.allSettled(begun.map(([work]) => work));
  }

  close(): void {
    this.#sevenZip.close();
  }

  #rememberedEncoding(path: string | undefined): string | undefined {
    return (this.#parts.settings.all()[encodingSetting(path)] as string) || undefined;
  }

  #backgroundTools(how: BackgroundListingTools['how']): BackgroundListingTools {
    const { storage, pool, archiveCommand, closing } = this.#parts;
    return {
      how,
      pool,
      archiveCommand,
      signal: closing,
      scratch: storage.scratch,
      listings: storage.cache,
    };
  }

  async #identify(item: Item, rank: number, isPartial = false): Promise<KnownItem> {
    const { storage, items, pool } = this.#parts;
    const refs = new PageRefs({ item, pool, rank, isPartial, cache: this.#cacheFor(item) });
    const recognised = asRecognised(item);
    const identified = await new Identifier(storage.db, items, recognised, refs).identify(
      isPartial,
    );
    return {
      ...identified,
      item,
      refs,
      userData: new UserData(storage.db, recognised, refs, identified),
    };
  }

  #cacheFor({ isEncrypted }: Item): RenderCache {
    const { memoryCache, cache } = this.#parts.storage;
    return isEncrypted ? memoryCache : cache;
  }

  #openText(id: string, identity: string): ItemText | undefined {
    const open = this.#parts.openItems.get(id);
    return open?.identity === identity ? open.text : undefined;
  }

  #load(
    { item, identity, userData }: KnownItem,
    own: Pick<LoadedItemParts, 'id' | 'text' | 'emit'>,
    row: number | undefined,
  ): LoadedItem {
    const { storage, items, pool, onWarning } = this.#parts;
    return new LoadedItem({
      ...own,
      ...{ item, identity, userData },
      db: storage.db,
      towns: this.#towns,
      pool,
      pyramids: this.#parts.pyramids,
      onWarning,
      chosenTitle: item.isSelection ? undefined : items.chosenTitle(identity),
      pages: row ? new PageStore(storage.db, row) : undefined,
      scratch: storage.scratch,
      cache: this.#cacheFor(item),
    });
  }

  #createText(id: string, { item, identity, refs }: KnownItem, emit = this.#parts.emit): ItemText {
    const { storage, textCommand } = this.#parts;
    return new ItemText({
      item,
      refs,
      store: new TextStore(item.isEncrypted ? storage.memoryDb : storage.db, identity),
      command: textCommand,
      onIndexLost: (listener) => storage.onIndexLost(listener),
      onStatus: (status) => emit({ name: 'text.changed', payload: { item: id, status } }),
    });
  }
}
