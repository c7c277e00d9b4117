import Sqlite, { type Database } from 'better-sqlite3';
import { Connection } from './connection.ts';
import {
  closing,
  IN_MEMORY,
  migrate,
  openForReading,
  refuseNewer,
  schemaVersion,
} from './database.ts';
import { isDamage } from './errors.ts';
import { MemoryChanges } from './memory-changes.ts';
import { gather } from './restore.ts';
import { putRow, rowsOf } from './user-tables.ts';

/** Of a larger library, only what the user made and the shelf are taken into memory. */
const MAX_WHOLE_BYTES = 64 * 2 ** 20;
/** The two bytes of SQLite's header that say WAL, which a database in memory cannot use. */
const LOG_FLAGS = [18, 20] as const;
const SHELF_TABLES = [
  { name: 'items', key: 'id' },
  { name: 'finds', key: 'path' },
];

function wholeCopy(stored: Database): Database | undefined {
  refuseNewer(schemaVersion(stored));
  const size = (name: string): number => stored.pragma(name, { simple: true }) as number;
  const bytes = size('page_count') * size('page_size');
  if (schemaVersion(stored) === 0 || bytes > MAX_WHOLE_BYTES) return undefined;
  return migrate(new Sqlite(stored.serialize().fill(1, ...LOG_FLAGS)));
}

function copyShelf(stored: Database, to: Database): void {
  if (schemaVersion(stored) !== schemaVersion(to)) return;
  for (const table of SHELF_TABLES)
    for (const row of rowsOf(stored, table)) putRow(to, table.name, row);
}

function ifSound<T>(path: string, read: (stored: Database) => T): T | undefined {
  const stored = openForReading(path);
  try {
    return stored && closing(stored, read);
  } catch (error) {
    if (isDamage(error)) return undefined;
    throw error;
  }
}

/** A library in memory, for when the file cannot be written. It knows what has changed in it. */
export class MemoryFallback {
  readonly db: Database;
  /** Whether it has the search index too. */
  readonly isWhole: boolean;
  readonly changes: MemoryChanges;

  constructor(path: string, isDamaged: boolean) {
    const whole = isDamaged ? undefined : ifSound(path, wholeCopy);
    this.isWhole = whole !== undefined;
    this.db = whole ?? gather(path, new Sqlite(IN_MEMORY));
    if (!whole && !isDamaged) ifSound(path, (stored) => copyShelf(stored, this.db));
    this.changes = new MemoryChanges(this.db);
  }

  /** Stores all that has changed since, and leaves alone what other processes have. */
  writeBack(file: Database): void {
    Connection.to(file).commit(() => {
      // This fails on a file that cannot be written, even if nothing has changed.
      file.pragma(`user_version = ${schemaVersion(file)}`);
      this.changes.applyTo(file);
    });
  }
}
