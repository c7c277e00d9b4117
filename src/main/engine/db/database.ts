import { writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import Sqlite, { type Database, type Statement } from 'better-sqlite3';
import { withFileName, ZipleafError } from '../../../shared/errors.ts';
import { makeFolderSync } from '../../containers/disk-writes.ts';
import { PRIVATE_MODE } from '../../system/home.ts';
import { databaseError, isBusy } from './errors.ts';
import { type Migration, MIGRATIONS } from './migrations/schemas.ts';

// For `openForReading`. The addon looks at this once, when the first database loads it. It is set
// before any work starts, since adding a variable can crash a thread that is reading another.
process.env.SQLITE_USE_URI = '1';

export const IN_MEMORY = ':memory:';
/** SQLite keeps such a database in a private file with no name, which goes with the process. */
export const TEMPORARY = '';
/** The files that make up a database. */
export const FILE_SUFFIXES = ['', '-wal', '-shm', '-journal'] as const;

export type Mode = 'pluck' | 'raw' | 'safeIntegers';

const LOCK_TIMEOUT_MS = 5000;
const WAL_TIMEOUT_MS = 2000;
const WAL_RETRY_MS = 10;

export function schemaVersion(db: Database): number {
  return db.pragma('user_version', { simple: true }) as number;
}

export function refuseNewer(version: number, migrations: readonly Migration[] = MIGRATIONS): void {
  if (version > migrations.length) throw new ZipleafError('unsupported', { key: 'newerLibrary' });
}

export function migrate(db: Database, migrations: readonly Migration[] = MIGRATIONS): Database {
  const applyNext = db.transaction(() => {
    // Read again under the lock: another process may have got here first.
    const version = schemaVersion(db);
    const migration = migrations[version];
    if (migration === undefined) return;
    if (typeof migration === 'string') db.exec(migration);
    else migration(db);
    db.pragma(`user_version = ${version + 1}`);
  });
  while (schemaVersion(db) < migrations.length) applyNext.immediate();
  return db;
}

/** Of two processes that switch a new file to WAL at once, SQLite fails one without waiting. */
function enableWal(db: Database): void {
  const deadline = Date.now() + WAL_TIMEOUT_MS;
  for (;;) {
    try {
      db.pragma('journal_mode = WAL');
      return;
    } catch (error) {
      if (!isBusy(error) || Date.now() > deadline) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, WAL_RETRY_MS);
    }
  }
}

/** SQLite would let other accounts read a new file. Its log gets the file's own permissions. */
function createPrivately(path: string): void {
  makeFolderSync(dirname(path), 0o700);
  try {
    writeFileSync(path, '', { flag: 'wx', mode: PRIVATE_MODE });
  } catch {
    // It exists, or SQLite is about to say why it cannot.
  }
}

export function openFile(path: string, lockTimeoutMs = LOCK_TIMEOUT_MS): Database {
  if (path !== IN_MEMORY && path !== TEMPORARY) createPrivately(path);
  return new Sqlite(path, { timeout: lockTimeoutMs });
}

/** Creates or upgrades the schema. A file from a newer release is left untouched. */
export function makeReady(db: Database, migrations: readonly Migration[] = MIGRATIONS): Database {
  refuseNewer(schemaVersion(db), migrations);
  enableWal(db);
  db.pragma('synchronous = NORMAL');
  // On macOS, a plain sync stops at the drive's own cache.
  db.pragma('fullfsync = ON');
  db.pragma('foreign_keys = ON');
  return migrate(db, migrations);
}

/** Opens and migrates a database. `LibraryFile` adds recovery from faults. */
export function openDatabase(
  path: string,
  migrations: readonly Migration[] = MIGRATIONS,
): Database {
  let db: Database | undefined;
  try {
    return makeReady((db = openFile(path)), migrations);
  } catch (error) {
    db?.close();
    throw withFileName(path, databaseError(error));
  }
}

export function closing<T>(db: Database, use: (db: Database) => T): T {
  try {
    return use(db);
  } finally {
    db.close();
  }
}

/** The cache of statements is kept on each connection, and goes with it. */
const STATEMENTS = Symbol('statements');

/**
 * Compiles a statement only once. Statements hold native memory, which the garbage collector frees
 * late.
 */
export function prepared<Parameters extends unknown[] = unknown[], Row = unknown>(
  db: Database & { [STATEMENTS]?: Map<string, Statement> },
  sql: string,
  modes: readonly Mode[] = [],
): Statement<Parameters, Row> {
  const statements = (db[STATEMENTS] ??= new Map<string, Statement>());
  const key = modes.join() + sql;
  let statement = statements.get(key);
  if (!statement) {
    statements.set(key, (statement = db.prepare(sql)));
    for (const mode of modes) statement[mode]();
  }
  return statement as Statement<Parameters, Row>;
}

const OPTIONS = { fileMustExist: true, timeout: 1000 };

/**
 * Reading a WAL file takes a second file to share its index in. Where none can be made, the index
 * is kept in memory under a lock; where not even that can be had, the log is passed over.
 */
const WAYS: readonly ((path: string) => Database)[] = [
  (path) => new Sqlite(path, { ...OPTIONS, readonly: true }),
  (path) => new Sqlite(path, OPTIONS).exec('PRAGMA locking_mode = EXCLUSIVE'),
  (path) => new Sqlite(`${pathToFileURL(path).href}?immutable=1`, { ...OPTIONS, readonly: true }),
];

/** Opens a library on a full or read-only disk, or a damaged one, if there is any way to. */
export function openForReading(path: string): Database | undefined {
  for (const open of WAYS) {
    let db: Database | undefined;
    try {
      db = open(path);
      // So that SQLite reads on in a file that is cut short, or whose schema is partly lost.
      db.unsafeMode().pragma('writable_schema = ON');
      db.prepare('SELECT count(*) FROM sqlite_schema').get();
      return db;
    } catch {
      db?.close();
    }
  }
  return undefined;
}
