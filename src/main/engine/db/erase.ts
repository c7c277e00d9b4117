/** Deletes from the library and its backup so that no byte stays in either file. */
import { readdirSync, rmSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import type { Database } from 'better-sqlite3';
import { backUp, backupPath } from './backup.ts';
import type { Connection } from './connection.ts';
import { closing, openFile } from './database.ts';
import { Marks } from './marks.ts';
import { PhotoStore } from './photo-store.ts';
import { IDENTITY_TABLES } from './schema.ts';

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
      for (const table of ['pages', 'photo_files'])
        db.prepare(`DELETE FROM ${table} WHERE item_id = ? AND instr(name, ?) = 1`).run(id, prefix);
      // A page's key is its size, a space and its name.
      for (const table of ['notes', 'texts'])
        db.prepare(
          `DELETE FROM ${table} WHERE identity = ? AND instr(page, ' ' || ?) = instr(page, ' ')`,
        ).run(identity, prefix);
    }
  }
}

/** Gives each star and each place in an album to an item that has its picture: to one that stays, if there is one. */
function handOverPictures(db: Connection, erased: readonly string[]): void {
  for (const table of ['stars', 'album_pictures'])
    db.prepare(
      `UPDATE ${table} SET identity = coalesce((
        SELECT items.identity FROM photos JOIN photo_files ON photo = photos.id JOIN items ON items.id = item_id
        WHERE photos.hash = ${table}.hash ORDER BY items.identity IN (SELECT value FROM json_each(@erased))
            ), identity)
      -- An item whose photos have not been read may still have the picture.
      WHERE identity IN (SELECT value FROM json_each(@erased)
        UNION SELECT identity FROM items JOIN photo_readings ON item_id = id)`,
    ).run({ erased: JSON.stringify(erased) });
}

/** Other items keep what they show: their copies of the marks, and what belongs to pictures that they have too. */
export function deleteRows(db: Connection, { identities, paths, settings }: Traces): void {
  const remove = (rows: string, values: readonly string[]): unknown =>
    db
      .prepare(`DELETE FROM ${rows} IN (SELECT value FROM json_each(?))`)
      .run(JSON.stringify(values));
  db.change(() => {
    const all = identities.flatMap((identity) => [
      identity,
      ...new Marks(db, identity).waitingSources(),
    ]);
    for (const identity of all) new Marks(db, identity).settle();
    for (const path of paths) scrubEnclosingItems(db, path);
    for (const table of ['texts', 'unindexed']) {
      remove(`${table} WHERE identity`, all);
      db.prepare(
        `UPDATE recognised SET identity = other.identity, page = json_set(recognised.page, '$.pageName', '')
         FROM ${table} AS other WHERE other.hash = recognised.hash
         AND recognised.identity IN (SELECT value FROM json_each(?))`,
      ).run(JSON.stringify(all));
    }
    handOverPictures(db, all);
    for (const table of IDENTITY_TABLES) remove(`${table} WHERE identity`, all);
    for (const photos = new PhotoStore(db); photos.settle(););
    remove('heirs WHERE source', all);
    remove('finds WHERE path', paths);
    remove('folders WHERE path', paths);
    remove('settings WHERE name', settings);
  });
}

function compact(db: Database): void {
  // FTS5 only marks words as deleted, until it merges its segments.
  for (const index of ['text_search', 'note_search'])
    db.exec(`INSERT INTO ${index} (${index}) VALUES ('optimize')`);
  db.exec('VACUUM');
}

/** Rewrites both files without what has been deleted. Returns false if another process is in the way. */
export function wipeTraces(library: Database): boolean {
  const folder = dirname(library.name);
  backUp(library);
  closing(openFile(backupPath(library.name)), compact);
  compact(library);
  // Nothing can be deleted from these row by row.
  for (const name of readdirSync(folder))
    if (name.startsWith('library-damaged-')) rmSync(join(folder, name), { force: true });
  return library.pragma('wal_checkpoint(TRUNCATE)', { simple: true }) === 0;
}
