import type { ItemHits } from '../../../shared/model/shelf.ts';
import { flowOf } from '../../../shared/text/flow.ts';
import type { Query } from '../../../shared/text/search.ts';
import type { Connection } from '../db/connection.ts';
import { DescriptionStore } from '../db/description-store.ts';
import { matchExpression, TextStore } from '../db/text-store.ts';
import { pageSnippet } from './item-search.ts';

export const HITS_SHOWN = 3;
const TEXTS = { table: 'texts', search: 'text_search' } as const;
const SOURCES = [{ table: 'notes', search: 'note_search' }, TEXTS] as const;

/** Searches every item from the index alone, so that no file need be readable. */
export class LibrarySearch {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  /**
   * The items with a page whose text or description holds every term. The two indexes are read in
   * turn.
   */
  *identities(query: Query): Generator<string> {
    if (query.length === 0) return;
    const seen = new Set<string>();
    const scans = new Set(SOURCES.map((source) => this.#scan(source, query)));
    while (scans.size > 0) {
      for (const scan of scans) {
        const next = scan.next();
        if (next.done) scans.delete(scan);
        else if (!seen.has(next.value)) {
          seen.add(next.value);
          yield next.value;
        }
      }
    }
  }

  /** The items with a page whose text holds every term. One may come more than once. */
  *withText(query: Query): Generator<string> {
    if (query.length > 0) yield* this.#scan(TEXTS, query);
  }

  /** The items that hold every term, on any pages. Only these can have a page that holds them all. */
  candidates(query: Query): Set<string> {
    const [first = new Set<string>(), ...rest] = query.map(
      (term) => new Set(this.identities([term])),
    );
    return rest.reduce((common, each) => common.intersection(each), first);
  }

  hits(identity: string, query: Query): ItemHits {
    const [descriptions, texts] = [
      new DescriptionStore(this.#db, identity),
      new TextStore(this.#db, identity),
    ];
    const [first = new Set<number>(), ...rest] = query.map(
      (term) => new Set(descriptions.pagesWith(term)),
    );
    const indexes = [...rest.reduce((common, each) => common.intersection(each), first)];
    const shown = indexes
      .sort((a, b) => a - b)
      .slice(0, HITS_SHOWN)
      .flatMap((index) => descriptions.at(index) ?? []);
    return {
      id: identity,
      count: indexes.length,
      first: shown.map(({ page, index, label, text: description }) => {
        const text = texts.text(page);
        return { index, label, snippet: pageSnippet(text ? flowOf(text) : [], description, query) };
      }),
    };
  }

  /**
   * An item's rows lie together, so after one hit the rest of that run is skipped. A word that is
   * on every page then costs one step an item, and only for the items that are asked for.
   */
  *#scan({ table, search }: (typeof SOURCES)[number], query: Query): Generator<string> {
    const nextHit = this.#db
      .prepare<[string, bigint], bigint>(
        `SELECT rowid FROM ${search}(?) WHERE rowid <= ? ORDER BY rowid DESC LIMIT 1`,
      )
      .pluck()
      // FTS5 seeks only to an integer, and a plain number would be bound as a real.
      .safeIntegers();
    const owner = this.#db
      .prepare<[bigint], string>(`SELECT identity FROM ${table} WHERE id = ?`)
      .pluck();
    const beforeRun = this.#db
      .prepare<[bigint, string], bigint>(
        `SELECT id FROM ${table} INDEXED BY ${table}_in_order
         WHERE id < ? AND identity != ? ORDER BY id DESC LIMIT 1`,
      )
      .pluck()
      .safeIntegers();

    const match = matchExpression(query);
    for (let from: bigint | undefined = 2n ** 62n; from !== undefined;) {
      const hit: bigint | undefined = nextHit.get(match, from);
      const identity = hit === undefined ? undefined : owner.get(hit);
      if (hit === undefined || identity === undefined) return;
      yield identity;
      from = beforeRun.get(hit, identity);
    }
  }
}
