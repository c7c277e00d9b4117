import type { EngineEvent } from '../../../shared/contract/index.ts';
import { passwordError } from '../../../shared/errors.ts';
import type { DecoderPool } from '../../imaging/decoder-pool.ts';
import { asRecognised } from '../../items/films.ts';
import type { Item } from '../../items/item.ts';
import { Towns } from '../../places/towns.ts';
import { RANK } from '../../processes/priority-queue.ts';
import type { WorkerCommand } from '../../processes/process-pool.ts';
import type { RenderCache } from '../db/render-cache.ts';
import type { Storage } from '../db/storage.ts';
import { TextStore } from '../db/text-store.ts';
import { versionOf } from '../ids.ts';
import { PageRefs } from '../pages/page-refs.ts';
import { PageStore } from '../pages/page-store.ts';
import type { Pyramids } from '../pages/pyramids.ts';
import { ItemText } from '../text/item-text.ts';
import type { BackgroundItem } from './background-listing.ts';
import { type Identified, Identifier } from './identifier.ts';
import { ItemCache } from './item-cache.ts';
import { type ItemLister, type ListOptions, releasingOnFailure } from './item-lister.ts';
import type { ItemSource, ItemStore } from './item-store.ts';
import { HASH_AFTER_MS, LoadedItem, type LoadedItemParts } from './loaded-item.ts';
import { UserData } from './user-data.ts';

type Emit = (event: EngineEvent) => void;

export interface OpenOptions extends ListOptions {
  /** Puts it on the shelf, as viewing does. */
  shelves?: boolean;
}

export interface ItemLoaderParts {
  textCommand: WorkerCommand;
  lister: ItemLister;
  storage: Storage;
  items: ItemStore;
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

/** Joins listed items to the library: for a window, for a server, or in the background for the shelf. */
export class ItemLoader {
  readonly #parts: ItemLoaderParts;
  /** Each with its item's path. */
  readonly #backgroundWork = new Map<Promise<unknown>, string>();
  readonly #towns = new Towns();

  constructor(parts: ItemLoaderParts) {
    this.#parts = parts;
  }

  /** Lists the item afresh, so that a changed file is noticed. All else comes from the index. */
  async open(paths: readonly string[], options: OpenOptions): Promise<LoadedItem> {
    const { lister, storage, items, openItems, emit } = this.#parts;
    const late = Promise.withResolvers<Partial<Item>>();
    const lastVolume = options.viewing ? items.lastVolume.bind(items) : undefined;
    const item = await lister.list(paths, { ...options, lastVolume }, late.resolve);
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
    const row = isIndexed ? items.save(item, identity, fingerprint) : undefined;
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
      if (row) items.save(item, identity, fingerprint);
      emit({ name: 'items.described', payload: loaded.summary() });
    });
    return loaded;
  }

  /** Loads a listed item without adding it to the library's items. The caller must close it. */
  async load(id: string, item: Item, emit: Emit): Promise<LoadedItem> {
    const known = await this.#identify(item, RANK.size);
    return this.#load(known, { id, text: this.#createText(id, known, emit), emit }, undefined);
  }

  /** Unlike `open`, it does not pause the open items, and sends no events. */
  withBackgroundItem<T>(
    source: ItemSource,
    use: (listed: BackgroundItem) => Promise<T>,
  ): Promise<T> {
    const { lister, items, closing } = this.#parts;
    const work = lister.withListing(source, async (item, isPartial) => {
      if (item.isEncrypted) throw passwordError(undefined);
      const known = await this.#identify(item, RANK.background, isPartial);
      const { identity, fingerprint } = known;
      await known.userData.addHashes(RANK.background);
      const row = items.save(item, identity, fingerprint);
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
