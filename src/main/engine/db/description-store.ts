import { descriptionTokens } from '../../../shared/text/descriptions.ts';
import type { Query } from '../../../shared/text/search.ts';
import type { Connection } from './connection.ts';
import { matchExpression } from './text-store.ts';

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
    const compare = this.#db
      .prepare(`SELECT page = @page AND label IS @label AND note = @text FROM notes WHERE ${place}`)
      .pluck();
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
        const isSame = compare.get(row);
        if (isSame) continue;
        if (isSame !== undefined) remove.run(row);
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
