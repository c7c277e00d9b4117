import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite, { type Database } from 'better-sqlite3';
import { naming, ZipleafError } from '../../shared/errors.ts';
import { MIGRATIONS } from './migrations.ts';
import { databaseError, isBusy } from './storage/trouble.ts';

export const IN_MEMORY = ':memory:';
/** The files that make up a database. */
export const FILE_SUFFIXES = ['', '-wal', '-shm', '-journal'] as const;

const LOG_PATIENCE_MS = 2000;
const LOG_PAUSE_MS = 10;

export function schemaVersion(db: Database): number {
  return db.pragma('user_version', { simple: true }) as number;
}

export function refuseNewer(version: number, migrations: readonly string[] = MIGRATIONS): void {
  if (version > migrations.length)
    throw new ZipleafError('unsupported', 'it was written by a newer Zipleaf; update to open it');
}

export function migrate(db: Database, migrations: readonly string[] = MIGRATIONS): Database {
  const applyNext = db.transaction(() => {
    // Read again under the lock: another process may have got here first.
    const version = schemaVersion(db);
    const migration = migrations[version];
    if (migration === undefined) return;
    db.exec(migration);
    db.pragma(`user_version = ${version + 1}`);
  });
  while (schemaVersion(db) < migrations.length) applyNext.immediate();
  return db;
}

/** Of two processes that switch a new file to WAL at once, SQLite fails one without waiting. */
function useLog(db: Database): void {
  const deadline = Date.now() + LOG_PATIENCE_MS;
  for (;;) {
    try {
      db.pragma('journal_mode = WAL');
      return;
    } catch (error) {
      if (!isBusy(error) || Date.now() > deadline) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, LOG_PAUSE_MS);
    }
  }
}

export function openFile(path: string): Database {
  // For `openForReading`. The addon looks at this once, when the first database loads it.
  process.env.SQLITE_USE_URI = '1';
  mkdirSync(dirname(path), { recursive: true });
  return new Sqlite(path);
}

/** Creates or upgrades the schema. A file from a newer release is left untouched. */
export function makeReady(db: Database, migrations: readonly string[] = MIGRATIONS): Database {
  refuseNewer(schemaVersion(db), migrations);
  useLog(db);
  db.pragma('synchronous = NORMAL');
  db.pragma('foreign_keys = ON');
  return migrate(db, migrations);
}

/** Opens a library with no remedy for its faults, which `LibraryFile` adds. */
export function openDatabase(path: string, migrations: readonly string[] = MIGRATIONS): Database {
  let db: Database | undefined;
  try {
    return makeReady((db = openFile(path)), migrations);
  } catch (error) {
    db?.close();
    throw naming(path, databaseError(error));
  }
}

export function closing<T>(db: Database, use: (db: Database) => T): T {
  try {
    return use(db);
  } finally {
    db.close();
  }
}
