import { setTimeout } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { EngineEvent, Output } from '../../../shared/contract/index.ts';
import type { ItemHits } from '../../../shared/model/shelf.ts';
import { descriptionOf, descriptionTokens, holdsTerm } from '../../../shared/text/descriptions.ts';
import { flowOf } from '../../../shared/text/flow.ts';
import type { Query } from '../../../shared/text/search.ts';
import { type Engine, HITS_SHOWN, type ItemHandle, pageSnippet } from '../../engine/engine.ts';
import type { ServedItem } from './served-item.ts';
import type { CatalogProvider } from './catalog-builder.ts';
import type { JoinedAlbum } from './joined-album.ts';

/** After this, a search answers from what has been read so far. */
const READING_WAIT_MS = 3000;

interface Searched {
  catalogs: CatalogProvider;
  load: (served: ServedItem) => Promise<ItemHandle>;
  announce: (event: EngineEvent) => void;
}

/** What is said about each page of an item. */
interface Descriptions {
  texts: string[];
  tokens: string[];
}

function fromNames({ card, pageNames }: ServedItem): Descriptions {
  // A book's leaves are all named after the book.
  const texts = card.kind === 'book' ? [] : pageNames.map((name) => descriptionOf(name, {}));
  return { texts, tokens: texts.map(descriptionTokens) };
}

async function readWords(loaded: ItemHandle): Promise<void> {
  await loaded.readText();
  await loaded.readCaptions({ urgency: 'background', andFilms: true });
}

function endsSoon(reading: Promise<unknown>): Promise<boolean> {
  return Promise.race([
    reading.then(() => true),
    setTimeout(READING_WAIT_MS, false, { ref: false }),
  ]);
}

/** Search for visitors, in an index of their own. The owner's may hold a copy or a sidecar that is not served. */
export class ServedSearch {
  readonly #engine: Engine;
  readonly #library: Searched;
  /** These three go by the items' ids. */
  readonly #descriptions = new Map<string, Descriptions>();
  readonly #read = new Set<string>();
  readonly #opened = new Set<string>();
  readonly #inTurn = pLimit(1);
  #isClosed = false;

  constructor(engine: Engine, library: Searched) {
    this.#engine = engine;
    this.#library = library;
  }

  /** A comic's pages rarely have captions, so as for the owner they count once it has been opened. */
  noteOpened({ id }: ServedItem): void {
    this.#opened.add(id);
  }

  /** Gets the books' text ready. Captions wait until someone searches. */
  async indexText(): Promise<void> {
    const { items } = await this.#library.catalogs.current();
    const ids = new Set(items.map(({ id }) => id));
    for (const known of [this.#descriptions, this.#read, this.#opened])
      for (const id of known.keys()) if (!ids.has(id)) known.delete(id);
    await this.#readAll(items.filter(({ hasText }) => hasText));
  }

  async shelf(query: Query, skip: number, limit: number): Promise<Output<'shelf.search'>> {
    const { items } = await this.#library.catalogs.current();
    // Behind a proxy, this may be the first that this process hears of the visitor.
    const isWhole = await endsSoon(this.#readAll(items));
    const matches = [];
    for await (const match of this.#matches(items, query))
      if (matches.push(match) > skip + limit) break;
    const found = matches
      .slice(skip, skip + limit)
      .map(({ served, indexes, loaded }) => this.#hits(served, indexes, loaded, query));
    return { found, hasMore: matches.length > skip + limit, isPartial: !isWhole };
  }

  async inItem(loaded: ItemHandle, query: Query): Promise<number[]> {
    await this.#waitFor(readWords(loaded), loaded.id);
    return loaded.search(query);
  }

  async inJoined(album: JoinedAlbum, query: Query): Promise<number[]> {
    await this.#waitFor(this.#readAll(album.items), album.id);
    const found: number[][] = [];
    for await (const { served, indexes } of this.#matches(album.items, query)) {
      const start = album.startOf(served);
      // Films are shown in their own album only.
      found.push(indexes.filter((at) => at < served.pageNames.length).map((at) => start + at));
    }
    return found.flat();
  }

  close(): void {
    this.#isClosed = true;
  }

  /** If that takes long, its end is announced, and the visitor's page then asks again. */
  async #waitFor(reading: Promise<unknown>, item: string): Promise<void> {
    if (await endsSoon(reading)) return;
    const payload = { item, done: 1, total: 1 };
    reading.then(
      () => this.#library.announce({ name: 'index.progress', payload }),
      () => undefined,
    );
  }

  async #readAll(items: readonly ServedItem[]): Promise<void> {
    const isDue = ({ id, hasText, card }: ServedItem): boolean =>
      !this.#read.has(id) && (hasText || card.kind === 'album' || this.#opened.has(id));
    // Each takes its turn anew, so that a search of a few items need not wait for all the others.
    for (const served of items.filter(isDue))
      await this.#inTurn(async () => {
        // One that does not open is tried again the next time.
        if (!this.#isClosed && isDue(served)) await this.#readOne(served).catch(() => undefined);
      });
  }

  async #readOne(served: ServedItem): Promise<void> {
    const loaded = await this.#library.load(served);
    await readWords(loaded);
    this.#descriptions.set(served.id, await loaded.descriptions());
    if (!loaded.hasMissingPages) this.#read.add(served.id);
  }

  #descriptionsOf(served: ServedItem): Descriptions {
    const known = this.#descriptions.get(served.id) ?? fromNames(served);
    this.#descriptions.set(served.id, known);
    return known;
  }

  /** The items with a page whose text or description holds every term. Only text needs them loaded. */
  async *#matches(
    items: readonly ServedItem[],
    query: Query,
  ): AsyncGenerator<{ served: ServedItem; indexes: number[]; loaded: ItemHandle | undefined }> {
    if (query.length === 0) return;
    const mayHaveText = this.#engine.textMatcher(query);
    for (const served of items) {
      const loaded = mayHaveText(served.place) ? await this.#withOwnText(served) : undefined;
      const described = this.#descriptionsOf(served).tokens.flatMap((tokens, index) =>
        query.every((term) => holdsTerm(tokens, term)) ? index : [],
      );
      const indexes = [...new Set([...described, ...(loaded?.searchText(query) ?? [])])];
      if (indexes.length > 0) yield { served, loaded, indexes: indexes.sort((a, b) => a - b) };
    }
  }

  /** Undefined for an item that does not open, which must not fail the search of the others. */
  async #withOwnText(served: ServedItem): Promise<ItemHandle | undefined> {
    const loaded = await this.#library.load(served).catch(() => undefined);
    await loaded?.readText();
    return loaded;
  }

  #hits(
    served: ServedItem,
    indexes: number[],
    loaded: ItemHandle | undefined,
    query: Query,
  ): ItemHits {
    const { texts } = this.#descriptionsOf(served);
    const first = indexes.slice(0, HITS_SHOWN).map((index) => {
      const text = loaded?.storedText(index);
      const snippet = pageSnippet(text ? flowOf(text) : [], texts[index] ?? '', query);
      return { index, label: loaded?.item.pages[index]?.label ?? null, snippet };
    });
    return { id: served.id, count: indexes.length, first };
  }
}
