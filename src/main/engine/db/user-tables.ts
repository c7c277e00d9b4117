/** Copies user data between databases, for the backup, for restoring, and for the copy in memory. */
import type { Database } from 'better-sqlite3';
import { ZipleafError } from '../../../shared/errors.ts';
import { pack, type PackedText, unpack } from '../../text/jobs.ts';
import { Connection } from './connection.ts';
import { prepared } from './database.ts';
import type { PageRef } from './saved-item.ts';
import type { UserTable } from './schema.ts';
import { TextStore } from './text-store.ts';

export type Row = Record<string, unknown>;

/** An earlier schema lacks some tables. */
export function columnsOf(db: Database, { name }: UserTable): string[] {
  return db.prepare<[string], string>('SELECT name FROM pragma_table_info(?)').pluck().all(name);
}

export function rowsOf(db: Database, table: UserTable, order = 'ASC'): Iterable<Row> {
  const columns = columnsOf(db, table);
  if (columns.length === 0) return [];
  const only = table.only && columns.includes('is_kept') ? table.only : 'true';
  const { name, key, sound = 'true' } = table;
  return db
    .prepare<[], Row>(`SELECT * FROM ${name} WHERE (${only}) AND ${sound} ORDER BY ${key} ${order}`)
    .iterate();
}

export function putRow(db: Database, table: string, row: Row): void {
  const columns = Object.keys(row);
  const values = columns.map(() => '?');
  prepared(db, `INSERT OR REPLACE INTO ${table} (${columns.join()}) VALUES (${values.join()})`).run(
    Object.values(row),
  );
}

/** Checks one table for damage that a plain query would not notice. */
export function checkTable(db: Database, table: UserTable): void {
  if (columnsOf(db, table).length === 0) return;
  const { name, sound = 'true' } = table;
  if (
    db.pragma(`quick_check(${name})`, { simple: true }) !== 'ok' ||
    db.prepare(`SELECT 1 FROM ${name} WHERE NOT (${sound})`).get()
  )
    throw new ZipleafError('damaged', `its table ${name} is damaged`);
}

/** Makes a table's rows those of `from`. Only what differs is written. */
export function mirrorTable(from: Database, to: Database, table: UserTable): void {
  if (columnsOf(from, table).length === 0) return;
  const unmatched = new Map<unknown, string>();
  for (const row of rowsOf(to, table)) unmatched.set(row[table.key], JSON.stringify(row));
  for (const row of rowsOf(from, table)) {
    if (unmatched.get(row[table.key]) !== JSON.stringify(row)) putRow(to, table.name, row);
    unmatched.delete(row[table.key]);
  }
  const remove = to.prepare(`DELETE FROM ${table.name} WHERE ${table.key} = ?`);
  for (const key of unmatched.keys()) remove.run(key);
}

export interface RecognisedPage {
  id: number;
  identity: string;
  page: string;
  detail: string;
  ref: string | null;
}

/** Schema 4 lacks the column, and its backup is still made and read. */
function refColumn(db: Database): string {
  const has = prepared(db, "SELECT 1 FROM pragma_table_info('texts') WHERE name = 'ref'").get();
  return has ? 'ref' : 'NULL';
}

/** Read from an index of their own, so the text of OCR files costs nothing here. */
export function recognisedPages(db: Database): Iterable<RecognisedPage> {
  return db
    .prepare<[], RecognisedPage>(
      `SELECT id, identity, page, detail, ${refColumn(db)} AS ref FROM texts WHERE origin = 'recognised'`,
    )
    .iterate();
}

function repacked(words: Buffer | undefined): PackedText {
  try {
    return pack(unpack(words ?? Buffer.of()));
  } catch {
    throw new ZipleafError('damaged', 'the text of a page is damaged');
  }
}

/** Copies a page's text, ready to be searched, unless `to` has it already. */
export function copyRecognised(from: Database, to: Database, recognised: RecognisedPage): void {
  const { id, identity, page, detail, ref } = recognised;
  const has = prepared(
    to,
    `SELECT 1 FROM texts WHERE identity = ? AND page = ? AND detail = ? AND ${refColumn(to)} IS ?
     AND origin = 'recognised'`,
  );
  if (has.get(identity, page, detail, ref)) return;
  const words = prepared<[number], Buffer>(from, 'SELECT words FROM texts WHERE id = ?').pluck();
  new TextStore(Connection.to(to), identity).saveRecognised(
    { key: page, page: JSON.parse(ref ?? 'null') as PageRef | null, language: detail },
    repacked(words.get(id)),
  );
}

export function copyAllRecognised(from: Database, to: Database): void {
  for (const page of recognisedPages(from)) copyRecognised(from, to, page);
}
