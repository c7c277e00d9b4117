import { randomBytes } from 'node:crypto';
import type { EngineEvent } from '../../../shared/contract/index.ts';
import { passwordError, toFailure } from '../../../shared/errors.ts';
import type { DecoderPool } from '../../imaging/decoder-pool.ts';
import { asRecognised } from '../../items/films.ts';
import type { Item } from '../../items/item.ts';
import type { PictureList } from '../../items/picture-list.ts';
import type { Towns } from '../../places/towns.ts';
import { RANK } from '../../processes/priority-queue.ts';
import type { WorkerCommand } from '../../processes/process-pool.ts';
import type { Connection } from '../db/connection.ts';
import { RecognisedStore } from '../db/recognised-store.ts';
import type { Cache } from '../db/cache.ts';
import { Sightings } from '../db/sightings.ts';
import type { Storage } from '../db/storage.ts';
import { TextStore } from '../db/text-store.ts';
import { placeOf, versionOf } from '../ids.ts';
import { ListPages, type ListPagesParts } from '../pages/list-pages.ts';
import { PageRefs } from '../pages/page-refs.ts';
import { PageStore } from '../pages/page-store.ts';
import type { Pyramids } from '../pages/pyramids.ts';
import { ItemText } from '../text/item-text.ts';
import type { BackgroundItem, BackgroundSource } from './background-listing.ts';
import { identify } from './identify.ts';
import type { ItemCache } from './item-cache.ts';
import { type ItemLister, type ListOptions, releasingOnFailure } from './item-lister.ts';
import type { ItemStore } from './item-store.ts';
import { ListMarks, listRefs } from './list-marks.ts';
import { HASH_AFTER_MS, LoadedItem, type LoadedItemParts } from './loaded-item.ts';
import { NoteLock } from './note-lock.ts';
import { UserData } from './user-data.ts';

type Emit = (event: EngineEvent) => void;

export interface OpenOptions extends ListOptions {
  /** Puts it on the shelf, as viewing does. */
  shelves?: boolean;
}

export interface ListOpening
  extends Pick<ListOptions, 'password'>, Pick<ListPagesParts, 'isOffline'> {
  identity: string;
}

export interface ItemLoaderParts {
  textCommand: WorkerCommand;
  lister: ItemLister;
  storage: Storage;
  items: ItemStore;
  pool: DecoderPool;
  pyramids: Pyramids;
  towns: Towns;
  openItems: ItemCache;
  closing: AbortSignal;
  emit: Emit;
  onWarning: (error: unknown) => void;
}

/** A listed item, with the user data that belongs to it. */
interface KnownItem {
  item: Item;
  identity: string;
  refs: PageRefs;
  userData: UserData;
  /** Where its text is indexed, and under which name. */
  index: { db: Connection; key: string };
}

/** Joins listed items to the library: for a window, for a server, or in the background for the shelf. */
export class ItemLoader {
  readonly #parts: ItemLoaderParts;
  /** Each with its item's path. */
  readonly #backgroundWork = new Map<Promise<unknown>, string>();

  constructor(parts: ItemLoaderParts) {
    this.#parts = parts;
  }

  /** Lists the item afresh, so that a changed file is noticed. All else comes from the index. */
  async open(paths: readonly string[], options: OpenOptions): Promise<LoadedItem> {
    const { lister, storage, items, openItems, emit } = this.#parts;
    const late = Promise.withResolvers<Partial<Item>>();
    const lastVolume = options.viewing ? items.lastVolume.bind(items) : undefined;
    const item = await lister.list(paths, { ...options, lastVolume }, late.resolve);
    const lock = new NoteLock(options.password ?? '');
    const known = await releasingOnFailure(item.scratch, options.signal, async () => {
      const identified = await this.#identify(item, RANK.size, { lock });
      await identified.userData.locatePages();
      return identified;
    });
    const { identity, userData } = known;
    if (userData.hasNotesToLock()) storage.leavingNoTrace(() => userData.lockNotes());
    // A window has its first page to show first.
    if (!options.viewing) await userData.addHashes();
    const row = this.#isIndexed(item, identity) ? items.save(item, identity) : undefined;
    const shelved = row ?? (item.isShallow ? items.rowOf(item)?.id : undefined);
    if (shelved && (options.viewing || options.shelves))
      items.shelve(shelved, identity, options.viewing);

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
      if (row) items.save(item, identity);
      emit({ name: 'items.described', payload: loaded.summary() });
    });
    return loaded;
  }

  /**
   * Loads a listed item for a visitor, apart from the library: of that, it can only read the text that
   * was recognised in the item's pictures. The caller must close it.
   */
  loadForVisitor(id: string, item: Item, emit: Emit, list?: PictureList): LoadedItem {
    const { storage } = this.#parts;
    const [db, identity] = [storage.indexApart(item), placeOf(item)];
    const refs = this.#refsOf(item);
    const userData = new UserData({ db, sightings: new Sightings(db), item, refs }, identity);
    const known = { item, identity, refs, userData, index: { db, key: identity } };
    const text = this.#createText(id, known, { emit, library: storage.db.readOnly() });
    return this.#load(
      known,
      { id, text, emit, list: list && this.#pagesOf(item, list) },
      undefined,
    );
  }

  /** Loads a list for the window. `item` has its title, and none of its pictures. */
  openList(
    item: Item,
    list: PictureList,
    { identity, password, isOffline }: ListOpening,
  ): LoadedItem {
    const { storage, openItems, emit } = this.#parts;
    const [id, db] = [randomBytes(16).toString('hex'), storage.db];
    const pages = this.#pagesOf(item, list, isOffline);
    const looking = {
      db,
      sightings: new Sightings(db),
      item,
      refs: listRefs(pages),
      lock: new NoteLock(password ?? ''),
    };
    const userData = new UserData(
      looking,
      identity,
      new ListMarks(db, identity, pages, Boolean(item.isEncrypted)),
    );
    const known = {
      item,
      identity,
      userData,
      refs: this.#refsOf(item),
      index: { db: storage.indexApart(item), key: id },
    };
    for (const other of openItems.all()) other.leave();
    return openItems.add(
      this.#load(known, { id, emit, list: pages, text: this.#createText(id, known) }, undefined),
    );
  }

  /** The identity under which the marks on a member of a list are stored. */
  async identityOf(item: Item, password?: string): Promise<string> {
    return (await this.#identify(item, RANK.size, { lock: new NoteLock(password ?? '') })).identity;
  }

  /** Unlike `open`, it does not pause the open items, and sends no events. */
  withBackgroundItem<T>(
    source: BackgroundSource,
    use: (listed: BackgroundItem) => Promise<T>,
  ): Promise<T> {
    const { lister, items, closing } = this.#parts;
    const work = lister.withListing(source, async (item, isPartial) => {
      if (item.isEncrypted) throw passwordError(undefined);
      const known = await this.#identify(item, RANK.background, { isPartial });
      const { identity } = known;
      await known.userData.addHashes(RANK.background);
      // An import may name the picture that a folder was opened at, where all of it is known.
      const whole = this.#isIndexed(item, identity) ? undefined : items.rowOf(item);
      const row = whole?.id ?? items.save(item, identity);
      const id = versionOf(item);
      const openText = this.#openText(id, identity);
      const text = openText ?? this.#createText(id, known);
      const loaded = this.#load(
        known,
        { id, text, emit: () => undefined },
        whole ? undefined : row,
      );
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
    return work
      .catch((error: unknown) => {
        if (toFailure(error).code === 'password-needed') items.forgetLocked(source);
        throw error;
      })
      .finally(() => this.#backgroundWork.delete(work));
  }

  /** Resolves once the background work that has begun on these paths has stored what it will. */
  async whenBackgroundDone(paths: readonly string[]): Promise<void> {
    const begun = [...this.#backgroundWork].filter(([, path]) => paths.includes(path));
    await Promise.allSettled(begun.map(([work]) => work));
  }

  async #identify(
    item: Item,
    rank: number,
    { isPartial, lock }: { isPartial?: boolean; lock?: NoteLock },
  ): Promise<KnownItem> {
    const { storage, pool } = this.#parts;
    const { db } = storage;
    const refs = new PageRefs({ item, pool, rank, isPartial, cache: this.#cacheFor(item) });
    const looking = { db, sightings: new Sightings(db), item: asRecognised(item), refs, lock };
    const identity = await identify(looking);
    const index = this.#isIndexed(item, identity)
      ? { db, key: identity }
      : { db: storage.indexApart(item), key: versionOf(item) };
    return { item, identity, refs, index, userData: new UserData(looking, identity) };
  }

  /** Not if no path can open it again, and a part never replaces the whole. Its marks are still stored. */
  #isIndexed(item: Item, identity: string): boolean {
    const { storage, items } = this.#parts;
    const row = item.isShallow ? items.rowOf(item) : undefined;
    const hasWhole =
      row?.identity === identity && new Sightings(storage.db).placesOf(identity).length > 0;
    return (
      !hasWhole &&
      !item.isSelection &&
      !item.isEncrypted &&
      !storage.scratch.folder.holds(item.path)
    );
  }

  #refsOf(item: Item): PageRefs {
    return new PageRefs({
      item,
      pool: this.#parts.pool,
      rank: RANK.size,
      cache: this.#cacheFor(item),
    });
  }

  #pagesOf(
    { isEncrypted = false }: Item,
    list: PictureList,
    isOffline?: ListOpening['isOffline'],
  ): ListPages {
    return new ListPages({
      list,
      isEncrypted,
      isOffline,
      refsOf: (member) => this.#refsOf(member),
    });
  }

  #cacheFor({ isEncrypted }: Item): Cache {
    const { memoryCache, cache } = this.#parts.storage;
    return isEncrypted ? memoryCache : cache;
  }

  #openText(id: string, identity: string): ItemText | undefined {
    const open = this.#parts.openItems.get(id);
    return open?.identity === identity ? open.text.resume() : undefined;
  }

  #load(
    { item, identity, userData, index }: KnownItem,
    own: Pick<LoadedItemParts, 'id' | 'text' | 'emit' | 'list'>,
    row: number | undefined,
  ): LoadedItem {
    const { storage, pool, onWarning } = this.#parts;
    return new LoadedItem({
      ...own,
      ...{ item, identity, userData },
      db: index.db,
      towns: this.#parts.towns,
      pool,
      pyramids: this.#parts.pyramids,
      onWarning,
      pages: row ? new PageStore(storage.db, row) : undefined,
      scratch: storage.scratch,
      cache: this.#cacheFor(item),
    });
  }

  #createText(
    id: string,
    { item, identity, refs, index }: KnownItem,
    { emit = this.#parts.emit, library = this.#parts.storage.db } = {},
  ): ItemText {
    const { storage, textCommand } = this.#parts;
    return new ItemText({
      ...{ item, identity, refs },
      store: new TextStore(index.db, index.key),
      recognised: new RecognisedStore(item.isEncrypted ? index.db : library),
      command: textCommand,
      onIndexLost: (listener) => storage.onIndexLost(listener),
      onStatus: (status) => emit({ name: 'text.changed', payload: { item: id, status } }),
    });
  }
}
