/** Changes to rows as plain data, which can be made in another library beside that one's own. */
import { isDeepStrictEqual } from 'node:util';
import type { Database } from 'better-sqlite3';
import { prepared } from './database.ts';
import { putRow, type Row } from './user-tables.ts';

export interface Table {
  name: string;
  /** The columns that tell a row in any library. Its `id` means nothing in another. */
  keys: string[];
}

/** A new row has no `before`, and a deleted one no `after`. */
export interface RowChange {
  table: Table;
  before?: Row;
  after?: Row;
}

function matching({ keys }: Table): string {
  return keys.map((key) => `${key} IS @${key}`).join(' AND ');
}

export function findRow(db: Database, table: Table, row: Row): Row | undefined {
  return prepared<[Row], Row>(db, `SELECT * FROM ${table.name} WHERE ${matching(table)}`).get(row);
}

/** It keeps its row number if that is free, as an open item may hold it. */
function insert(db: Database, { name }: Table, row: Row): void {
  const isTaken = 'id' in row && findRow(db, { name, keys: ['id'] }, row);
  try {
    putRow(db, name, isTaken ? { ...row, id: null } : row);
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
export function applyChange(db: Database, { table, before, after }: RowChange): void {
  if (!after)
    return void prepared(db, `DELETE FROM ${table.name} WHERE ${matching(table)}`).run(before);
  if (!findRow(db, table, after)) return insert(db, table, after);
  const earlier = before ?? defaultsOf(db, table);
  const settings = Object.keys(after)
    .filter((column) => column !== 'id' && !isDeepStrictEqual(after[column], earlier[column]))
    .map((column) => `${column} = @${column}`);
  if (settings.length > 0)
    prepared(db, `UPDATE ${table.name} SET ${settings.join()} WHERE ${matching(table)}`).run(after);
}
