import Sqlite, { type Database } from 'better-sqlite3';
import {
  closing,
  IN_MEMORY,
  migrate,
  openForReading,
  refuseNewer,
  schemaVersion,
} from './database.ts';
import { isDamage } from './errors.ts';
import { gather } from './restore.ts';
import { USER_DATA_TABLES } from './schema.ts';
import { copyAllRecognised, putRow, type Row, rowsOf } from './user-tables.ts';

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

/** A library in memory, for when the file cannot be written. It records what the user changes. */
export class MemoryFallback {
  readonly db: Database;
  /** Whether it has the search index too. */
  readonly isWhole: boolean;

  constructor(path: string, isDamaged: boolean) {
    const whole = isDamaged ? undefined : ifSound(path, wholeCopy);
    this.isWhole = whole !== undefined;
    this.db = whole ?? migrate(new Sqlite(IN_MEMORY));
    if (!whole) gather(path, this.db);
    if (!whole && !isDamaged) ifSound(path, (stored) => copyShelf(stored, this.db));
    this.#noteChanges();
  }

  /** Stores what the user has changed since, and leaves alone what other processes have. */
  writeBack(file: Database): void {
    const write = file.transaction(() => {
      for (const { name, key, owner = key } of USER_DATA_TABLES) {
        const owners = this.db.prepare('SELECT DISTINCT owner FROM changed WHERE name = ?').pluck();
        const rows = this.db.prepare<[unknown], Row>(`SELECT * FROM ${name} WHERE ${owner} = ?`);
        for (const value of owners.all(name)) {
          file.prepare(`DELETE FROM ${name} WHERE ${owner} = ?`).run(value);
          for (const row of rows.all(value))
            putRow(file, name, owner === key ? row : { ...row, [key]: null });
        }
      }
      copyAllRecognised(this.db, file);
    });
    write.immediate();
    this.db.exec('DELETE FROM changed');
  }

  #noteChanges(): void {
    this.db.exec('PRAGMA temp_store = MEMORY; CREATE TEMP TABLE changed (name, owner)');
    for (const { name, key, owner = key } of USER_DATA_TABLES) {
      for (const [event, row] of Object.entries({ INSERT: 'new', UPDATE: 'new', DELETE: 'old' })) {
        this.db.exec(`CREATE TEMP TRIGGER ${name}_${event} AFTER ${event} ON ${name}
          BEGIN INSERT INTO changed VALUES ('${name}', ${row}.${owner}); END`);
      }
    }
  }
}
