import type { Database, Statement } from 'better-sqlite3';

/** Lives and dies with each connection, so it is no state of this module's. */
const STATEMENTS = Symbol('statements');

/** Compiles a statement once. Each holds memory that the collector does not see, and so frees late. */
export function prepared<Parameters extends unknown[] = unknown[], Row = unknown>(
  db: Database & { [STATEMENTS]?: Map<string, Statement> },
  sql: string,
): Statement<Parameters, Row> {
  const statements = (db[STATEMENTS] ??= new Map<string, Statement>());
  if (!statements.has(sql)) statements.set(sql, db.prepare(sql));
  return statements.get(sql) as Statement<Parameters, Row>;
}
