import type { ItemHits } from '../../../shared/shelf.ts';
import type { Query } from '../../../shared/text/search.ts';
import type { Library } from '../../library/library.ts';
import { hitOn, pagesMatching } from '../../library/text-search.ts';
import type { Edition } from './edition.ts';
import type { Loans } from './loans.ts';
import type { Publication } from './publication.ts';

const HITS_SHOWN = 3;

/** Search over the books that are served. The library's index names candidates, and no more. */
export class ServedText {
  readonly #library: Library;
  readonly #loans: Loans;
  /** By publication's id. Null for one that would not open. */
  readonly #identities = new Map<string, string | null>();
  #reading: Promise<void> = Promise.resolve();
  #isClosed = false;

  constructor(library: Library, loans: Loans) {
    this.#library = library;
    this.#loans = loans;
  }

  /** Indexes the books that are new, one at a time. */
  catchUp({ publications }: Edition): Promise<void> {
    return (this.#reading = this.#reading.then(async () => {
      for (const publication of publications) {
        if (this.#isClosed || !publication.hasText || this.#identities.has(publication.id))
          continue;
        this.#identities.set(publication.id, await this.#read(publication).catch(() => null));
      }
    }));
  }

  async search(
    edition: Edition,
    query: Query,
    skip: number,
    limit: number,
  ): Promise<{ found: ItemHits[]; hasMore: boolean }> {
    const matching = new Set(this.#library.shelf.search.identities(query));
    const books = edition.publications.filter(({ id }) =>
      matching.has(this.#identities.get(id) ?? ''),
    );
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

  async #read(publication: Publication): Promise<string> {
    const loaded = await this.#loans.get(publication);
    await loaded.text.read();
    return loaded.identity;
  }
}
