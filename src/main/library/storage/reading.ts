import { pathToFileURL } from 'node:url';
import Sqlite, { type Database } from 'better-sqlite3';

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
