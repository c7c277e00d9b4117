/** Finds what has changed in a copy of the library, and makes the same changes in the file. */
import { isDeepStrictEqual } from 'node:util';
import type { Database } from 'better-sqlite3';
import { pack, unpack } from '../../text/jobs.ts';
import { Connection } from './connection.ts';
import { prepared } from './database.ts';
import type { PageRef } from './saved-item.ts';
import { USER_DATA_TABLES, type UserTable } from './schema.ts';
import { TextStore, type TextSource } from './text-store.ts';
import { columnsOf, putRow, type Row } from './user-tables.ts';

interface Table {
  name: string;
  /** The columns that tell a row in any library. */
  keys: string[];
  /** The column of its row number, which means nothing in another library. */
  rowId?: string;
  /** The columns to compare, if not all. */
  columns?: string[];
}

/** A new row has no `before`, and a deleted one no `after`. */
interface Change {
  before?: Row;
  after?: Row;
}

const ITEMS: Table = { name: 'items', keys: ['path', 'volume'], rowId: 'id' };
const FINDS: Table = { name: 'finds', keys: ['path', 'folder'] };
const READINGS: Table = { name: 'text_readings', keys: ['identity'] };
const TEXT_KEYS = ['identity', 'page', 'origin', 'detail', 'ref'];
const TEXTS: Table = { name: 'texts', keys: TEXT_KEYS, columns: TEXT_KEYS };

function userTable(db: Database, table: UserTable): Table {
  const { name, key, owner } = table;
  if (!owner) return { name, keys: [key] };
  return { name, keys: columnsOf(db, table).filter((column) => column !== key), rowId: key };
}

function rowsByKey(db: Database, { name, keys, columns = ['*'] }: Table): Map<string, Row> {
  const rows = db.prepare<[], Row>(`SELECT ${columns.join()} FROM ${name}`).all();
  return new Map(rows.map((row) => [JSON.stringify(keys.map((key) => row[key])), row]));
}

function matching({ keys }: Table): string {
  return keys.map((key) => `${key} IS @${key}`).join(' AND ');
}

function find(db: Database, table: Table, row: Row): Row | undefined {
  return prepared<[Row], Row>(db, `SELECT * FROM ${table.name} WHERE ${matching(table)}`).get(row);
}

function remove(db: Database, table: Table, row: Row): void {
  prepared(db, `DELETE FROM ${table.name} WHERE ${matching(table)}`).run(row);
}

/** It keeps its row number if that is free, as an open item may hold it. */
function insert(db: Database, { name, rowId }: Table, row: Row): void {
  const isTaken = rowId && find(db, { name, keys: [rowId] }, row);
  try {
    putRow(db, name, isTaken ? { ...row, [rowId]: null } : row);
  } catch (error) {
    // Another process has deleted what the row belongs to.
    if ((error as { code?: unknown }).code !== 'SQLITE_CONSTRAINT_FOREIGNKEY') throw error;
  }
}

function defaultsOf(db: Database, { name }: Table): Row {
  const columns = prepared<[string], { name: string; value: string | null }>(
    db,
    'SELECT name, dflt_value AS value FROM pragma_table_info(?)',
  ).all(name);
  const values = columns.map((column) => `${column.value ?? 'NULL'} AS ${column.name}`);
  return prepared<[], Row>(db, `SELECT ${values.join()}`).get() ?? {};
}

/** Only the columns that changed are written, so another process's changes to the rest stay. */
function apply(file: Database, table: Table, { before, after }: Change): void {
  if (!after) return before && remove(file, table, before);
  if (!find(file, table, after)) return insert(file, table, after);
  const earlier = before ?? defaultsOf(file, table);
  const settings = Object.keys(after)
    .filter((column) => column !== table.rowId)
    .filter((column) => !isDeepStrictEqual(after[column], earlier[column]))
    .map((column) => `${column} = @${column}`);
  if (settings.length === 0) return;
  prepared(file, `UPDATE ${table.name} SET ${settings.join()} WHERE ${matching(table)}`).run(after);
}

export class MemoryChanges {
  readonly #db: Database;
  readonly #before: Map<Table, Map<string, Row>>;
  /** Pages are too many to compare, and are only ever added or measured again. */
  readonly #lastPage: number;

  /** Changes count from now. */
  constructor(db: Database) {
    const user = USER_DATA_TABLES.map((table) => userTable(db, table));
    const tables = [...user, ITEMS, FINDS, TEXTS, READINGS];
    this.#db = db;
    this.#before = new Map(tables.map((table) => [table, rowsByKey(db, table)]));
    this.#lastPage = db.prepare<[], number>('SELECT max(id) FROM pages').pluck().get() ?? 0;
  }

  get exist(): boolean {
    return (
      this.#before.keys().some((table) => this.#of(table).length > 0) ||
      this.#itemsWithNewPages().length > 0
    );
  }

  /** The caller runs it in a transaction. */
  applyTo(file: Database): void {
    for (const table of this.#before.keys()) {
      for (const change of this.#of(table)) {
        if (table === TEXTS && change.after) this.#copyText(file, change.after);
        else apply(file, table, change);
      }
    }
    const measured = this.#itemsWithNewPages();
    for (const item of measured) this.#copyPages(file, item);
    // The search of descriptions cannot be copied, so the next scan makes it again.
    const markStale = `UPDATE items SET staleness = staleness + 1 WHERE ${matching(ITEMS)}`;
    for (const item of [...this.#of(ITEMS).flatMap(({ after }) => after ?? []), ...measured])
      prepared(file, markStale).run(item);
  }

  /** Deletions come first, to make way for the rows that replace them. */
  #of(table: Table): Change[] {
    const [before, after] = [this.#before.get(table), rowsByKey(this.#db, table)];
    const deleted = [...(before ?? [])].filter(([key]) => !after.has(key));
    const written = [...after].filter(([key, row]) => !isDeepStrictEqual(row, before?.get(key)));
    return [
      ...deleted.map(([, row]) => ({ before: row })),
      ...written.map(([key, row]) => ({ before: before?.get(key), after: row })),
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
    const stored = find(file, ITEMS, item);
    if (!stored) return;
    const pages = prepared<unknown[], Row>(
      this.#db,
      'SELECT * FROM pages WHERE item_id = ? AND id > ?',
    );
    for (const page of pages.all(item.id, this.#lastPage))
      putRow(file, 'pages', { ...page, id: null, item_id: stored.id });
  }

  /** Through the store, which also adds it to the search. */
  #copyText(file: Database, row: Row): void {
    if (find(file, TEXTS, row)) return;
    const { identity, page, words, origin, detail, ref } = find(this.#db, TEXTS, row) as Row &
      TextSource & { identity: string; page: string; words: Buffer; ref: string | null };
    const store = new TextStore(Connection.to(file), identity);
    store.save({ origin, detail }, [[page, pack(unpack(words))]]);
    if (ref) store.setRef(page, JSON.parse(ref) as PageRef);
  }
}
