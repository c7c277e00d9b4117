import { setImmediate } from 'node:timers/promises';
import { descriptionOf, descriptionTokens } from '../../../shared/text/descriptions.ts';
import type { Query } from '../../../shared/text/search.ts';
import { pagesAndFilms } from '../../items/films.ts';
import type { Item, Page } from '../../items/item.ts';
import type { Towns } from '../../places/towns.ts';
import type { Connection } from '../db/connection.ts';
import { matchExpression } from '../db/text-store.ts';
import { pageKey } from '../ids.ts';
import { NO_METADATA, type PageIndex } from '../pages/page-index.ts';
import { withSidecars } from '../pages/sidecar-metadata.ts';

export interface StoredDescription {
  /** A `pageKey`. */
  page: string;
  index: number;
  label: string | null;
  text: string;
}

/** One item's page descriptions, in the table `notes`, so that it can be searched without its file. */
export class DescriptionStore {
  readonly #db: Connection;
  readonly #identity: string;

  constructor(db: Connection, identity: string) {
    this.#db = db;
    this.#identity = identity;
  }

  /** Writes only those that have changed. */
  save(descriptions: readonly StoredDescription[]): void {
    const place = 'identity = @identity AND page_index = @index';
    const isSame = this.#db.prepare(
      `SELECT 1 FROM notes WHERE ${place} AND page = @page AND label IS @label AND note = @text`,
    );
    const remove = this.#db.prepare(`DELETE FROM notes WHERE ${place}`);
    const insert = this.#db.prepare(
      `INSERT INTO notes (identity, page, page_index, label, note)
       VALUES (@identity, @page, @index, @label, @text)`,
    );
    const index = this.#db.prepare(
      'INSERT INTO note_search (rowid, identity, tokens) VALUES (?, ?, ?)',
    );
    this.#db.change(() => {
      for (const description of descriptions) {
        const row = { ...description, identity: this.#identity };
        if (isSame.get(row)) continue;
        remove.run(row);
        const { lastInsertRowid } = insert.run(row);
        if (description.text)
          index.run(lastInsertRowid, this.#identity, descriptionTokens(description.text));
      }
    });
  }

  truncate(pageCount: number): void {
    this.#db
      .prepare('DELETE FROM notes WHERE identity = ? AND page_index >= ?')
      .run(this.#identity, pageCount);
  }

  at(index: number): StoredDescription | undefined {
    return this.#db
      .prepare<[string, number], StoredDescription>(
        'SELECT page, page_index AS "index", label, note AS text FROM notes WHERE identity = ? AND page_index = ?',
      )
      .get(this.#identity, index);
  }

  /** The indexes of the pages whose description or text holds a term. */
  pagesWith(term: Query[number]): number[] {
    return this.#db
      .prepare<{ match: string }, number>(
        `SELECT page_index FROM note_search(@match) CROSS JOIN notes ON notes.id = note_search.rowid
         UNION ALL
         SELECT page_index FROM text_search(@match)
         CROSS JOIN texts ON texts.id = text_search.rowid CROSS JOIN notes INDEXED BY notes_by_page
           ON notes.identity = texts.identity AND notes.page = texts.page`,
      )
      .pluck()
      .all({ match: `identity: "${this.#identity}" AND ${matchExpression([term])}` });
  }
}

/** Few enough to be done within a frame. */
const PAGES_PER_STEP = 200;

interface Description {
  text: string;
  tokens: string;
  /** Until the page has been measured, its own caption and keywords are missing. */
  isWhole: boolean;
}

/** The names, captions, keywords and places of one item's pages and films, as far as they are known. */
export class PageDescriptions {
  readonly #item: Item;
  readonly #pages: readonly Page[];
  readonly #index: PageIndex;
  readonly #towns: Towns;
  readonly #known: (Description | undefined)[] = [];

  constructor(item: Item, index: PageIndex, towns: Towns) {
    this.#towns = towns;
    this.#item = item;
    this.#pages = pagesAndFilms(item);
    this.#index = index;
  }

  /** A book's leaves are all named after the book, so its title would match every page. */
  get exist(): boolean {
    return this.#item.kind !== 'book';
  }

  async text(index: number): Promise<string> {
    return (await this.#describe(index)).text;
  }

  /** As `descriptionTokens` has them, for every page. */
  async tokens(): Promise<string[]> {
    const tokens: string[] = [];
    for (const index of this.#pages.keys()) {
      tokens.push((await this.#describe(index)).tokens);
      if (tokens.length % PAGES_PER_STEP === 0) await setImmediate();
    }
    return tokens;
  }

  async saveTo(store: DescriptionStore): Promise<void> {
    const pages = this.#pages;
    for (let from = 0; from < pages.length; from += PAGES_PER_STEP) {
      const batch = [];
      for (const [offset, { entry, label }] of pages.slice(from, from + PAGES_PER_STEP).entries()) {
        const index = from + offset;
        batch.push({ page: pageKey(entry), index, label, text: await this.text(index) });
      }
      store.save(batch);
      await setImmediate();
    }
    store.truncate(pages.length);
  }

  async #describe(index: number): Promise<Description> {
    if (!this.exist) return { text: '', tokens: '', isWhole: true };
    const isWhole = this.#index.known(index) !== undefined;
    const before = this.#known[index];
    if (before?.isWhole === isWhole) return before;
    const own = isWhole ? await this.#index.metadata(index) : NO_METADATA;
    const { iptc, town } = await withSidecars(own, this.#pages[index], this.#towns);
    const text = descriptionOf(this.#index.entry(index).name, iptc, town);
    return (this.#known[index] = { text, tokens: descriptionTokens(text), isWhole });
  }
}
