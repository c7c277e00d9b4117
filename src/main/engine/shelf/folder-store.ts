import type { Cause } from '../../../shared/causes.ts';
import type { FoundItem } from '../../items/find-items.ts';
import type { Connection } from '../db/connection.ts';

export interface AddedFolder {
  path: string;
  /** The device that it was on when it last held anything. */
  device: number | null;
}

/** The folders that were added to the shelf, and what the last scan found in each. */
export class FolderStore {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  list(): AddedFolder[] {
    return this.#db
      .prepare<[], AddedFolder>('SELECT path, device FROM folders ORDER BY path')
      .all();
  }

  add(path: string): void {
    this.#db.prepare('INSERT OR IGNORE INTO folders (path) VALUES (?)').run(path);
  }

  /** Its items leave the shelf, but for those that were opened. Returns whether it was there. */
  forget(folder: string): boolean {
    return this.#db.change(() => {
      this.#db
        .prepare(
          `UPDATE items SET is_kept = 1 WHERE path IN (SELECT path FROM finds WHERE folder = ?)
           AND identity IN (SELECT identity FROM item_marks WHERE name = 'opened')`,
        )
        .run(folder);
      return this.#db.prepare('DELETE FROM folders WHERE path = ?').run(folder).changes > 0;
    });
  }

  noteDevice(folder: string, device: number): void {
    this.#db.prepare('UPDATE folders SET device = ? WHERE path = ?').run(device, folder);
  }

  /** By path. */
  stamps(folder: string): Map<string, string> {
    const statement = this.#db.prepare<[string], [string, string]>(
      'SELECT path, stamp FROM finds WHERE folder = ?',
    );
    return new Map(statement.raw().all(folder));
  }

  failures(folder: string): Cause[] {
    return this.#db
      .prepare<[string], string>(
        'SELECT failure FROM finds WHERE folder = ? AND failure NOT NULL ORDER BY path',
      )
      .pluck()
      .all(folder)
      .map((failure) => JSON.parse(failure) as Cause);
  }

  /** Does nothing if the folder has been forgotten meanwhile. */
  record(folder: string, { path, stamp }: FoundItem, failure: Cause | null): void {
    this.#db
      .prepare(
        `INSERT OR REPLACE INTO finds (folder, path, stamp, failure)
         SELECT path, ?, ?, ? FROM folders WHERE path = ?`,
      )
      .run(path, stamp, failure && JSON.stringify(failure), folder);
  }

  /** Takes missing files off the shelf. Their user data is kept in case they return. */
  lose(folder: string, paths: readonly string[]): void {
    const inList = 'path IN (SELECT value FROM json_each(?))';
    const list = JSON.stringify(paths);
    this.#db.change(() => {
      this.#db.prepare(`DELETE FROM finds WHERE folder = ? AND ${inList}`).run(folder, list);
      this.#db.prepare(`UPDATE items SET is_kept = 0 WHERE ${inList}`).run(list);
    });
  }
}
