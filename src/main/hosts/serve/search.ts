import { setTimeout } from 'node:timers/promises';
import type { ItemHits } from '../../../shared/model/shelf.ts';
import type { Query } from '../../../shared/text/search.ts';
import type { Engine } from '../../engine/engine.ts';
import { hitOn, pagesMatching } from '../../engine/text/item-search.ts';
import type { Catalog, ServedItem } from './catalog.ts';
import type { Loans } from './loans.ts';

const HITS_SHOWN = 3;
/** After this, a search answers from the books that are indexed so far. */
const INDEX_WAIT_MS = 3000;

/** Search over the books that are served. The library's index names candidates, and no more. */
export class ServedSearch {
  readonly #engine: Engine;
  readonly #loans: Loans;
  /** By publication's id. Null for one that would not open. */
  readonly #identities = new Map<string, string | null>();
  #reading: Promise<void> = Promise.resolve();
  #isClosed = false;

  constructor(engine: Engine, loans: Loans) {
    this.#engine = engine;
    this.#loans = loans;
  }

  /** Indexes the books that are new, one at a time. */
  catchUp({ items }: Catalog): Promise<void> {
    return (this.#reading = this.#reading.then(async () => {
      for (const served of items) {
        if (this.#isClosed || !served.hasText || this.#identities.has(served.id)) continue;
        this.#identities.set(served.id, await this.#read(served).catch(() => null));
      }
    }));
  }

  async search(
    catalog: Catalog,
    query: Query,
    skip: number,
    limit: number,
  ): Promise<{ found: ItemHits[]; hasMore: boolean }> {
    // Behind a proxy, this may be the first that this process hears of the visitor.
    await Promise.race([this.catchUp(catalog), setTimeout(INDEX_WAIT_MS, null, { ref: false })]);
    const matching = new Set(this.#engine.shelf.search.identities(query));
    const books = catalog.items.filter(({ id }) => matching.has(this.#identities.get(id) ?? ''));
    const found: ItemHits[] = [];
    for (const book of books.slice(skip, skip + limit)) {
      const loaded = await this.#loans.get(book);
      const indexes = await pagesMatching(loaded, query);
      const first = indexes.slice(0, HITS_SHOWN).map(async (index) => ({
        index,
        label: loaded.item.pages[index]?.label ?? null,
        snippet: (await hitOn(loaded, index, query)).snippet,
      }));
      found.push({ id: book.id, count: indexes.length, first: await Promise.all(first) });
    }
    return { found, hasMore: books.length > skip + limit };
  }

  close(): void {
    this.#isClosed = true;
  }

  async #read(served: ServedItem): Promise<string> {
    const loaded = await this.#loans.get(served);
    await loaded.text.read();
    return loaded.identity;
  }
}
