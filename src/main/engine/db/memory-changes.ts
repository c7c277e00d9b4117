/** Finds what has changed in a copy of the library, and makes the same changes in the file. */
import { isDeepStrictEqual } from 'node:util';
import type { Database } from 'better-sqlite3';
import { pack, unpack } from '../../text/jobs.ts';
import { Connection } from './connection.ts';
import { prepared } from './database.ts';
import { applyChange, findRow, type RowChange, type Table } from './row-changes.ts';
import { USER_DATA_TABLES } from './schema.ts';
import { TextStore, type TextSource } from './text-store.ts';
import { columnsOf, putRow, type Row } from './user-tables.ts';

/** One with a blob is compared by its keys alone. */
type Compared = Table & { hasBlob?: boolean };

const ITEMS: Table = { name: 'items', keys: ['path', 'volume'] };
const FINDS: Table = { name: 'finds', keys: ['path', 'folder'] };
const READINGS: Table = { name: 'text_readings', keys: ['identity'] };
const TEXTS = {
  name: 'texts',
  keys: ['identity', 'page', 'origin', 'detail', 'stamp'],
  hasBlob: true,
};

function rowsByKey(db: Database, { name, keys, hasBlob }: Compared): Map<string, Row> {
  const rows = db.prepare<[], Row>(`SELECT ${hasBlob ? keys.join() : '*'} FROM ${name}`).all();
  return new Map(rows.map((row) => [JSON.stringify(keys.map((key) => row[key])), row]));
}

export class MemoryChanges {
  readonly #db: Database;
  readonly #lasting: Compared[];
  readonly #before: Map<Table, Map<string, Row>>;
  /** Pages are too many to compare, and are only ever added or measured again. */
  readonly #lastPage: number;

  /** Changes count from now. */
  constructor(db: Database) {
    const user = USER_DATA_TABLES.map((table) => ({
      name: table.name,
      keys: table.key === 'id' ? columnsOf(db, table).filter((name) => name !== 'id') : [table.key],
      hasBlob: Boolean(table.blob),
    }));
    this.#db = db;
    this.#lasting = [...user, ITEMS, FINDS];
    this.#before = new Map(
      [...this.#lasting, TEXTS, READINGS].map((table) => [table, rowsByKey(db, table)]),
    );
    this.#lastPage = db.prepare<[], number>('SELECT max(id) FROM pages').pluck().get() ?? 0;
  }

  get exist(): boolean {
    return (
      this.#before.keys().some((table) => this.#of(table).length > 0) ||
      this.#itemsWithNewPages().length > 0
    );
  }

  /** Those to what the user made, and to the shelf. The rest can be worked out again. */
  lasting(): RowChange[] {
    return this.#lasting.flatMap((table) =>
      this.#of(table).map(({ before, after }) => {
        const whole = after && table.hasBlob ? findRow(this.#db, table, after) : after;
        // The search of descriptions cannot be copied, so the next scan makes it again.
        const isStale = whole && table === ITEMS;
        return { table, before, after: isStale ? { ...whole, staleness: Date.now() } : whole };
      }),
    );
  }

  /** The caller runs it in a transaction. */
  applyTo(file: Database): void {
    for (const change of [...this.lasting(), ...this.#of(READINGS)]) applyChange(file, change);
    for (const change of this.#of(TEXTS)) {
      if (change.after) this.#copyText(file, change.after);
      else applyChange(file, change);
    }
    for (const item of this.#itemsWithNewPages()) this.#copyPages(file, item);
  }

  /** Deletions come first, to make way for the rows that replace them. */
  #of(table: Table): RowChange[] {
    const [before, after] = [this.#before.get(table), rowsByKey(this.#db, table)];
    const deleted = [...(before ?? [])].filter(([key]) => !after.has(key));
    const written = [...after].filter(([key, row]) => !isDeepStrictEqual(row, before?.get(key)));
    return [
      ...deleted.map(([, row]) => ({ table, before: row })),
      ...written.map(([key, row]) => ({ table, before: before?.get(key), after: row })),
    ];
  }

  #itemsWithNewPages(): Row[] {
    return this.#db
      .prepare<[number], Row>(
        'SELECT * FROM items WHERE id IN (SELECT item_id FROM pages WHERE id > ?)',
      )
      .all(this.#lastPage);
  }

  #copyPages(file: Database, item: Row): void {
    const stored = findRow(file, ITEMS, item);
    if (!stored) return;
    const pages = prepared<unknown[], Row>(
      this.#db,
      'SELECT * FROM pages WHERE item_id = ? AND id > ?',
    );
    for (const page of pages.all(item.id, this.#lastPage))
      putRow(file, 'pages', { ...page, id: null, item_id: stored.id });
    prepared(file, 'UPDATE items SET staleness = staleness + 1 WHERE id = ?').run(stored.id);
  }

  /** Through the store, which also adds it to the search. */
  #copyText(file: Database, row: Row): void {
    if (findRow(file, TEXTS, row)) return;
    const { identity, page, words, ...source } = findRow(this.#db, TEXTS, row) as Row &
      TextSource & { identity: string; page: string; words: Buffer };
    new TextStore(Connection.to(file), identity).save(source, [[page, pack(unpack(words))]]);
  }
}
