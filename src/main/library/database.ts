import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { naming, ZipleafError } from '../../shared/errors.ts';
import { diskError } from '../containers/disk.ts';
import { MIGRATIONS } from './migrations.ts';

export function schemaVersion(db: Database): number {
  return db.pragma('user_version', { simple: true }) as number;
}

function migrate(db: Database, migrations: readonly string[]): void {
  const applyNext = db.transaction(() => {
    // Read again under the lock: another process may have got here first.
    const version = schemaVersion(db);
    const migration = migrations[version];
    if (migration === undefined) return;
    db.exec(migration);
    db.pragma(`user_version = ${version + 1}`);
  });
  while (schemaVersion(db) < migrations.length) applyNext.immediate();
}

/** Opens library.db, creating or upgrading it. One from a newer release is left untouched. */
export function openDatabase(path: string, migrations: readonly string[] = MIGRATIONS): Database {
  let db: Database | undefined;
  try {
    mkdirSync(dirname(path), { recursive: true });
    db = new Sqlite(path);
    if (schemaVersion(db) > migrations.length) {
      throw new ZipleafError('unsupported', 'it was written by a newer Zipleaf; update to open it');
    }
    db.pragma('journal_mode = WAL');
    db.pragma('synchronous = NORMAL');
    db.pragma('foreign_keys = ON');
    migrate(db, migrations);
    return db;
  } catch (error) {
    db?.close();
    throw naming(path, diskError(error));
  }
}
