/** Deletes items from the library and its backup, so that no byte of them stays in either file. */
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import Sqlite from 'better-sqlite3';
import { withFileName, ZipleafError } from '../../../shared/errors.ts';
import { backupPath } from './backup.ts';
import { Connection } from './connection.ts';
import { closing, FILE_SUFFIXES, migrate } from './database.ts';
import { databaseError, isDamage } from './errors.ts';
import { SavedItemStore } from './saved-item-store.ts';

export interface Traces {
  identities: readonly string[];
  paths: readonly string[];
  /** The names of the settings that are about them. */
  settings: readonly string[];
}

/** An album takes in its subfolders, so it has indexed the erased item's pictures as its own. */
function scrubEnclosingItems(db: Connection, path: string): void {
  const rowsAt = db.prepare<[string], { id: number; identity: string }>(
    'SELECT id, identity FROM items WHERE path = ?',
  );
  for (let inner = path, folder; (folder = dirname(inner)) !== inner; inner = folder) {
    const prefix = `${relative(folder, path).replaceAll(sep, '/')}/`;
    for (const { id, identity } of rowsAt.all(folder)) {
      db.prepare('DELETE FROM pages WHERE item_id = ? AND instr(name, ?) = 1').run(id, prefix);
      // A page's key is its size, a space and its name.
      db.prepare(
        "DELETE FROM notes WHERE identity = ? AND instr(page, ' ' || ?) = instr(page, ' ')",
      ).run(identity, prefix);
      db.prepare("UPDATE items SET sample = '[]' WHERE id = ? AND fingerprint NOT NULL").run(id);
    }
  }
}

function scrub(db: Connection, { identities, paths, settings }: Traces): void {
  const remove = (rows: string, values: readonly string[]): unknown =>
    db
      .prepare(`DELETE FROM ${rows} IN (SELECT value FROM json_each(?))`)
      .run(JSON.stringify(values));
  db.change(() => {
    for (const identity of identities) new SavedItemStore(db, identity).delete();
    for (const path of paths) scrubEnclosingItems(db, path);
    remove('finds WHERE path', paths);
    remove('folders WHERE path', paths);
    remove('settings WHERE name', settings);
    // FTS5 only marks words as deleted, until it merges its segments.
    for (const index of ['text_search', 'note_search'])
      db.prepare(`INSERT INTO ${index} (${index}) VALUES ('optimize')`).run();
  });
  db.prepare('VACUUM').run();
}

function scrubBackup(path: string, traces: Traces): void {
  try {
    closing(new Sqlite(path), (db) => scrub(Connection.to(migrate(db)), traces));
  } catch (error) {
    if (!isDamage(error)) throw withFileName(path, databaseError(error));
    for (const suffix of FILE_SUFFIXES) rmSync(path + suffix, { force: true });
  }
}

export function eraseFromLibrary(db: Connection, path: string, traces: Traces): void {
  // The backup first: once the library has forgotten the items, a second try could not name them.
  if (existsSync(backupPath(path))) scrubBackup(backupPath(path), traces);
  scrub(db, traces);
  // The copy in memory has no log, and says so with -1.
  const { busy = 0, log = 0 } =
    db.prepare<[], { busy: number; log: number }>('PRAGMA wal_checkpoint(TRUNCATE)').get() ?? {};
  if (busy || log < 0)
    throw new ZipleafError(
      'unreadable',
      'it is in use or cannot be written, so traces may remain',
      path,
    );
  // Nothing can be deleted from these row by row.
  for (const name of readdirSync(dirname(path)))
    if (name.startsWith('library-damaged-')) rmSync(join(dirname(path), name), { force: true });
}
