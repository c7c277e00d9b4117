import { setTimeout } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { EngineEvent, Output } from '../../../shared/contract/index.ts';
import type { Query } from '../../../shared/text/search.ts';
import { type Engine, ItemCache, type LoadedItem } from '../../engine/engine.ts';
import type { CatalogProvider } from './catalog-builder.ts';
import type { ServedItem } from './catalog.ts';

const MAX_LOADED_ITEMS = 32;
/** After this, a search answers from the books that are indexed so far. */
const INDEX_WAIT_MS = 3000;
/** No one opens a served item again, so one with unreadable pages is loaded afresh after this. */
const RELOAD_AFTER_MS = 10_000;

/**
 * The engine, confined to what the catalog lists. Any request can load its item, so no visitor
 * depends on which process answered before.
 */
export class ServedLibrary {
  readonly catalogs: CatalogProvider;
  readonly #engine: Engine;
  readonly #loaded = new ItemCache(MAX_LOADED_ITEMS);
  readonly #listeners = new Set<(event: EngineEvent) => void>();
  /** Of the books whose text is indexed, by their ids. Null for one that is encrypted. */
  readonly #identities = new Map<string, string | null>();
  readonly #indexing = pLimit(1);
  #isClosed = false;

  constructor(engine: Engine, catalogs: CatalogProvider) {
    this.#engine = engine;
    this.catalogs = catalogs;
  }

  load({ id, open }: Pick<ServedItem, 'id' | 'open'>): Promise<LoadedItem> {
    if ((this.#loaded.get(id)?.index.missing.ageMs ?? 0) >= RELOAD_AFTER_MS)
      this.#loaded.delete(id);
    return this.#loaded.getOrLoad(id, async () =>
      this.#engine.load(id, await open(), (event) => this.#emit(event)),
    );
  }

  readonly findPage = async (
    item: string,
    asked: number,
  ): Promise<{ loaded: LoadedItem; index: number }> => {
    const { served, index } = (await this.catalogs.current()).page(item, asked);
    return { loaded: await this.load(served), index };
  };

  readonly listen = (listener: (event: EngineEvent) => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  /** Indexes the text of the books that are new, one at a time. */
  indexText(): Promise<void> {
    return this.#indexing(async () => {
      for (const book of (await this.catalogs.current()).items) {
        if (this.#isClosed || !book.hasText || this.#identities.has(book.id)) continue;
        // One that does not open is tried again the next time.
        const identity = await this.#index(book).catch(() => undefined);
        if (identity !== undefined) this.#identities.set(book.id, identity);
      }
    });
  }

  async search(query: Query, skip: number, limit: number): Promise<Output<'shelf.search'>> {
    const { items } = await this.catalogs.current();
    // Behind a proxy, this may be the first that this process hears of the visitor.
    await Promise.race([this.indexText(), setTimeout(INDEX_WAIT_MS, null, { ref: false })]);
    const matching = this.#engine.identitiesMatching(query);
    const identityOf = ({ id }: ServedItem): string => this.#identities.get(id) ?? '';
    const books = items.filter((book) => matching.has(identityOf(book)));
    const found = books
      .slice(skip, skip + limit)
      .map((book) => ({ ...this.#engine.hitsIn(identityOf(book), query), id: book.id }));
    return { found, hasMore: books.length > skip + limit };
  }

  close(): void {
    this.#isClosed = true;
    this.#loaded.close();
  }

  async #index(book: ServedItem): Promise<string | null> {
    const loaded = await this.load(book);
    // Its text never reaches the library.
    if (loaded.item.isEncrypted) return null;
    await loaded.text.read();
    await loaded.saveDescriptions();
    return loaded.identity;
  }

  #emit(event: EngineEvent): void {
    if (event.name !== 'pages.measured' && event.name !== 'text.changed') return;
    // An item that was opened by its path has that path in its id.
    if (/^[0-9a-f]+$/.test(event.payload.item))
      this.#listeners.forEach((listener) => listener(event));
  }
}
