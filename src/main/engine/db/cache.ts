import { rmSync } from 'node:fs';
import type { Database } from 'better-sqlite3';
import { about, type Cause } from '../../../shared/causes.ts';
import { DEFAULT_SETTINGS } from '../../../shared/contract/settings.ts';
import { withFileName } from '../../../shared/errors.ts';
import type { Picture } from '../../imaging/jobs.ts';
import { FILE_SUFFIXES, IN_MEMORY, openFile, prepared } from './database.ts';
import { databaseError, isBusy, isDamage, writeFailureCause } from './errors.ts';

const DEFAULT_CACHE_BYTES = DEFAULT_SETTINGS.cacheBytes;
/** Raise it when pictures come to be drawn differently. Those of another version are dropped. */
const RENDER_VERSION = 3;
const MAX_BYTES_IN_MEMORY = 64 * 2 ** 20;
/** Of the cap. Facts are small, and must never crowd the pictures out. */
const FACTS_SHARE = 1 / 8;

// The bytes have a table of their own, so that marking a picture as used does not rewrite them.
// The total is kept by triggers, so that it is right whichever process writes.
const SCHEMA = `
  CREATE TABLE IF NOT EXISTS renders (
    id INTEGER PRIMARY KEY,
    key TEXT NOT NULL UNIQUE,
    type TEXT NOT NULL,
    size INTEGER NOT NULL,
    last_use INTEGER NOT NULL
  );
  CREATE INDEX IF NOT EXISTS renders_by_use ON renders (last_use);
  CREATE TABLE IF NOT EXISTS contents (id INTEGER PRIMARY KEY, bytes BLOB NOT NULL);
  CREATE TABLE IF NOT EXISTS total (id INTEGER PRIMARY KEY, size INTEGER NOT NULL);
  INSERT OR IGNORE INTO total VALUES (1, 0);
  CREATE TRIGGER IF NOT EXISTS render_added AFTER INSERT ON renders BEGIN
    UPDATE total SET size = size + new.size;
  END;
  CREATE TRIGGER IF NOT EXISTS render_removed AFTER DELETE ON renders BEGIN
    UPDATE total SET size = size - old.size;
    DELETE FROM contents WHERE id = old.id;
  END;
  -- Each fact's place in a log of them all, in bytes. Their size is known without adding them up.
  CREATE TABLE IF NOT EXISTS facts (
    start INTEGER PRIMARY KEY,
    size INTEGER NOT NULL,
    key TEXT NOT NULL UNIQUE,
    value TEXT NOT NULL
  );
`;
const NEXT_USE = '(SELECT coalesce(max(last_use), 0) + 1 FROM renders)';

const END_OF_FACTS = 'coalesce((SELECT start + size FROM facts ORDER BY start DESC LIMIT 1), 0)';

function totalSize(db: Database): number {
  const sql = `SELECT size + ${END_OF_FACTS} - (SELECT coalesce(min(start), 0) FROM facts) FROM total`;
  return prepared<[], number>(db, sql).pluck().get() ?? 0;
}

function evictFacts(db: Database, maxBytes: number): void {
  prepared(db, `DELETE FROM facts WHERE start < ${END_OF_FACTS} - ?`).run(maxBytes * FACTS_SHARE);
}

function evictDownTo(db: Database, bytes: number): void {
  if (totalSize(db) <= bytes) return;
  const evict = prepared(
    db,
    'DELETE FROM renders WHERE last_use = (SELECT min(last_use) FROM renders)',
  );
  while (totalSize(db) > bytes) if (evict.run().changes === 0) return;
}

/**
 * cache.db, capped in bytes. Thumbnails and costly renders go least recently used first. Facts that
 * took a file's reading to learn, such as its hash or its listing, go oldest first.
 * Only `clear` and `shrink` throw. Any other failure is a miss, and a damaged file is started afresh.
 * One that cannot be written gives way to a small cache in memory, as covers are served from here.
 */
export class Cache {
  readonly #onWarning: ((warning: Cause) => void) | undefined;
  #path: string;
  #maxBytes: () => number;
  #db: Database | null = null;
  #isClosed = false;

  /** A cap that is a function is asked at each write, so that another process can change it. */
  constructor(
    path: string,
    maxBytes: number | (() => number) = DEFAULT_CACHE_BYTES,
    onWarning?: (warning: Cause) => void,
  ) {
    this.#onWarning = onWarning;
    this.#path = path;
    this.#maxBytes = typeof maxBytes === 'number' ? () => maxBytes : maxBytes;
  }

  has(key: string): boolean {
    return !!this.#attempt((db) => prepared(db, 'SELECT 1 FROM renders WHERE key = ?').get(key));
  }

  get(key: string): Picture | undefined {
    return this.#attempt((db) => {
      const picture = prepared<[string], Picture>(
        db,
        'SELECT type, bytes FROM renders JOIN contents USING (id) WHERE key = ?',
      ).get(key);
      if (picture) prepared(db, `UPDATE renders SET last_use = ${NEXT_USE} WHERE key = ?`).run(key);
      return picture;
    });
  }

  put(key: string, { type, bytes }: Picture): void {
    const store = (db: Database): void => {
      const room = this.#maxBytes() - bytes.length;
      if (room < 0) return;
      prepared(db, 'DELETE FROM renders WHERE key = ?').run(key);
      evictDownTo(db, room);
      const { lastInsertRowid } = prepared(
        db,
        `INSERT INTO renders (key, type, size, last_use) VALUES (?, ?, ?, ${NEXT_USE})`,
      ).run(key, type, bytes.length);
      prepared(db, 'INSERT INTO contents (id, bytes) VALUES (?, ?)').run(lastInsertRowid, bytes);
    };
    this.#attempt((db) => db.transaction(store).immediate(db));
  }

  fact(key: string): string | undefined {
    return this.#attempt((db) =>
      prepared<[string], string>(db, 'SELECT value FROM facts WHERE key = ?', ['pluck']).get(key),
    );
  }

  putFact(key: string, value: string): void {
    const store = (db: Database): void => {
      const [size, maxBytes] = [Buffer.byteLength(key + value), this.#maxBytes()];
      if (size > maxBytes * FACTS_SHARE) return;
      prepared(db, `REPLACE INTO facts VALUES (${END_OF_FACTS}, ?, ?, ?)`).run(size, key, value);
      evictFacts(db, maxBytes);
      evictDownTo(db, maxBytes);
    };
    this.#attempt((db) => db.transaction(store).immediate(db));
  }

  /** In bytes. */
  size(): number {
    return this.#attempt(totalSize) ?? 0;
  }

  /** Obeys a cap that has been lowered, and gives the space back to the disk. */
  shrink(): void {
    const maxBytes = this.#maxBytes();
    if (this.size() <= maxBytes) return;
    this.#release((db) => {
      evictFacts(db, maxBytes);
      evictDownTo(db, maxBytes);
    });
  }

  /**
   * Keeps only the pictures with these ids. It does not delete the file, which another process
   * would go on filling unseen.
   */
  clear(kept: readonly string[] = []): void {
    this.#release((db) =>
      db
        .exec('DELETE FROM facts')
        .prepare(
          `DELETE FROM renders
           WHERE substr(key, 1, instr(key, '/') - 1) NOT IN (SELECT value FROM json_each(?))`,
        )
        .run(JSON.stringify(kept)),
    );
  }

  /** Work that ends later gets misses, and does not open the file again. */
  close(): void {
    this.#isClosed = true;
    this.#disconnect();
  }

  #disconnect(): void {
    this.#db?.close();
    this.#db = null;
  }

  #release(remove: (db: Database) => void): void {
    try {
      const db = (this.#db ??= this.#open());
      db.transaction(remove).immediate(db);
      // Deleting rows only marks their pages as free, in the file and in its log.
      db.exec('VACUUM').pragma('wal_checkpoint(TRUNCATE)');
    } catch (error) {
      if (!isDamage(error)) throw withFileName(this.#path, databaseError(error));
      this.#discard();
    }
  }

  #open(): Database {
    const db = openFile(this.#path, 1000);
    try {
      db.pragma('journal_mode = WAL');
      // A power cut may damage the file; that loses nothing, and waiting for the disk slows turns.
      db.pragma('synchronous = OFF');
      db.exec(SCHEMA);
      if (db.pragma('user_version', { simple: true }) !== RENDER_VERSION)
        db.exec(`DELETE FROM renders; PRAGMA user_version = ${RENDER_VERSION}`);
      return db;
    } catch (error) {
      db.close();
      throw error;
    }
  }

  #attempt<T>(use: (db: Database) => T, isRetry = false): T | undefined {
    if (this.#isClosed) return undefined;
    try {
      return use((this.#db ??= this.#open()));
    } catch (error) {
      if (isRetry) return undefined;
      if (isDamage(error)) this.#discard();
      else if (writeFailureCause(error) && !isBusy(error)) this.#moveToMemory(error);
      else return undefined;
      return this.#attempt(use, true);
    }
  }

  #moveToMemory(error: unknown): void {
    const cause = about(this.#path, databaseError(error).cause);
    const maxBytes = this.#maxBytes;
    this.#disconnect();
    this.#path = IN_MEMORY;
    this.#maxBytes = () => Math.min(maxBytes(), MAX_BYTES_IN_MEMORY);
    this.#onWarning?.({ key: 'cacheInMemory', cause });
  }

  #discard(): void {
    this.#disconnect();
    if (this.#path === IN_MEMORY) return;
    try {
      for (const suffix of FILE_SUFFIXES) rmSync(this.#path + suffix, { force: true });
    } catch {
      // Windows refuses while another process has it open; the next failure tries again.
    }
  }
}
