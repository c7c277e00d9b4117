import type { Connection } from './connection.ts';
import type { PageRef } from './marks.ts';

export interface RecognisedPage {
  /** The item in which it was recognised. */
  identity: string;
  page: PageRef;
  language: string;
  /** As `pack` makes them. */
  words: Buffer;
}

/** The text that Zipleaf has recognised, by the hash of its picture. A picture may have several languages. */
export class RecognisedStore {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  get isEmpty(): boolean {
    return !this.#db.prepare('SELECT 1 FROM recognised').get();
  }

  /** The one to show comes first. */
  languagesOf(hash: string): string[] {
    return this.#db
      .prepare<[string], string>(
        'SELECT language FROM recognised WHERE hash = ? ORDER BY chosen_at DESC, id',
      )
      .pluck()
      .all(hash);
  }

  words(hash: string, language: string): Buffer | undefined {
    return this.#db
      .prepare<[string, string], Buffer>(
        'SELECT words FROM recognised WHERE hash = ? AND language = ?',
      )
      .pluck()
      .get(hash, language);
  }

  /** It replaces nothing, and is not shown in place of another language until it is chosen. */
  add({ identity, page, language, words }: RecognisedPage): void {
    this.#db
      .prepare(
        `INSERT OR IGNORE INTO recognised SELECT NULL, @hash, @language, 0, @identity, @page, @words
         WHERE NOT EXISTS (SELECT 1 FROM recognised WHERE identity = @identity AND @hash IS NULL AND page = @page)`,
      )
      .run({ hash: page.hash, language, identity, page: JSON.stringify(page), words });
  }

  choose(hashes: readonly string[], language: string): void {
    this.#db
      .prepare(
        'UPDATE recognised SET chosen_at = ? WHERE language = ? AND hash IN (SELECT value FROM json_each(?))',
      )
      .run(Date.now(), language, JSON.stringify(hashes));
  }

  /** Those that the file of a recognised page had. */
  sizesAmong(sizes: readonly number[]): Set<number> {
    const had = this.#db.prepare<[string], number>(
      "SELECT value FROM json_each(?) WHERE EXISTS (SELECT 1 FROM recognised WHERE page ->> 'size' = +value)",
    );
    return new Set(had.pluck().all(JSON.stringify(sizes)));
  }

  /** The pages that were recognised in an item or in those that it inherits from. */
  pagesOf(identity: string): { id: number; page: PageRef }[] {
    return this.#db
      .prepare<{ identity: string }, { id: number; page: string }>(
        `SELECT id, json(page) AS page FROM recognised
         WHERE identity IN (SELECT @identity UNION SELECT source FROM heirs WHERE identity = @identity)`,
      )
      .all({ identity })
      .map(({ id, page }) => ({ id, page: JSON.parse(page) as PageRef }));
  }

  /** For one that was stored without a hash. */
  setPage(id: number, page: PageRef): void {
    this.#db
      .prepare('UPDATE OR REPLACE recognised SET hash = ?, page = ? WHERE id = ? AND hash IS NULL')
      .run(page.hash, JSON.stringify(page), id);
  }

  /** Of one picture's, the one that is shown comes first. */
  madeIn(identity: string): RecognisedPage[] {
    return this.#db
      .prepare<[string], Omit<RecognisedPage, 'page'> & { page: string }>(
        `SELECT identity, json(page) AS page, language, words FROM recognised WHERE identity = ?
         ORDER BY chosen_at DESC, id`,
      )
      .all(identity)
      .map((row) => ({ ...row, page: JSON.parse(row.page) as PageRef }));
  }
}
