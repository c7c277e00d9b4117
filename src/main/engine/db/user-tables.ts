/** Copies user data between databases, for the backup, for restoring, and for the copy in memory. */
import type { Database } from 'better-sqlite3';
import { ZipleafError } from '../../../shared/errors.ts';
import { unpack } from '../../text/jobs.ts';
import { prepared } from './database.ts';
import type { UserTable } from './schema.ts';

export type Row = Record<string, unknown>;

/** Without its blob. */
export function columnsOf(db: Database, { name, blob }: UserTable): string[] {
  const all = db
    .prepare<[string], string>('SELECT name FROM pragma_table_info(?)')
    .pluck()
    .all(name);
  return all.filter((column) => column !== blob);
}

export function rowsOf(db: Database, table: UserTable, order = 'ASC'): Iterable<Row> {
  const columns = columnsOf(db, table);
  const { name, key, only = 'true', sound = 'true' } = table;
  return db
    .prepare<[], Row>(
      `SELECT ${columns.join()} FROM ${name} WHERE (${only}) AND ${sound} ORDER BY ${key} ${order}`,
    )
    .iterate();
}

export function withBlob(db: Database, { name, key, blob }: UserTable, row: Row): Row {
  if (!blob) return row;
  const select = prepared<[unknown], Buffer>(db, `SELECT ${blob} FROM ${name} WHERE ${key} = ?`, [
    'pluck',
  ]);
  const words = select.get(row[key]);
  try {
    unpack(words ?? Buffer.of());
  } catch {
    throw new ZipleafError('damaged', { key: 'storedTextDamaged' });
  }
  return { ...row, [blob]: words };
}

export function putRow(db: Database, table: string, row: Row): void {
  const columns = Object.keys(row);
  const values = columns.map(() => '?');
  prepared(db, `INSERT OR REPLACE INTO ${table} (${columns.join()}) VALUES (${values.join()})`).run(
    Object.values(row),
  );
}

/** Checks one table for damage that a plain query would not notice. One with a blob is too large. */
export function checkTable(db: Database, table: UserTable): void {
  const { name, sound = 'true', blob } = table;
  if (blob) return;
  if (
    db.pragma(`quick_check(${name})`, { simple: true }) !== 'ok' ||
    db.prepare(`SELECT 1 FROM ${name} WHERE NOT (${sound})`).get()
  )
    throw new ZipleafError('damaged', { key: 'tableDamaged', name });
}

/** Makes a table's rows those of `from`. Only what differs is written. */
export function mirrorTable(from: Database, to: Database, table: UserTable): void {
  const unmatched = new Map<unknown, string>();
  for (const row of rowsOf(to, table)) unmatched.set(row[table.key], JSON.stringify(row));
  for (const row of rowsOf(from, table)) {
    if (unmatched.get(row[table.key]) !== JSON.stringify(row))
      putRow(to, table.name, withBlob(from, table, row));
    unmatched.delete(row[table.key]);
  }
  const remove = to.prepare(`DELETE FROM ${table.name} WHERE ${table.key} = ?`);
  for (const key of unmatched.keys()) remove.run(key);
}
