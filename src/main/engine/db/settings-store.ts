import { BookmarkStore, type PagePlace, type StoredView } from '../item/user-data.ts';
import type { Connection } from './connection.ts';

export interface Progress extends PagePlace {
  view: StoredView;
}

/** What the user made. Unlike the index, none of it can be rebuilt from the files. */
export class UserStore {
  readonly bookmarks: BookmarkStore;
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
    this.bookmarks = new BookmarkStore(db);
  }

  progress(identity: string): Progress | undefined {
    const row = this.#db
      .prepare<[string], Omit<Progress, 'view'> & { view: string }>(
        'SELECT page_name AS pageName, page_index AS pageIndex, json(view) AS view FROM progress WHERE identity = ?',
      )
      .get(identity);
    return row && { ...row, view: JSON.parse(row.view) as StoredView };
  }

  saveProgress(identity: string, { pageName, pageIndex, view }: Progress): void {
    this.#db
      .prepare(
        `INSERT OR REPLACE INTO progress (identity, page_name, page_index, view, updated_at)
         VALUES (?, ?, ?, ?, ?)`,
      )
      .run(identity, pageName, pageIndex, JSON.stringify(view), Date.now());
  }

  setFinished(identity: string, isFinished: boolean): void {
    if (isFinished)
      this.#db.prepare('INSERT OR REPLACE INTO finished VALUES (?, ?)').run(identity, Date.now());
    else this.#db.prepare('DELETE FROM finished WHERE identity = ?').run(identity);
  }

  settings(): Record<string, unknown> {
    const rows = this.#db
      .prepare<[], { name: string; value: string }>(
        'SELECT name, value FROM settings WHERE json_valid(value)',
      )
      .all();
    return Object.fromEntries(rows.map(({ name, value }) => [name, JSON.parse(value) as unknown]));
  }

  saveSettings(changes: Record<string, unknown>): void {
    const upsert = this.#db.prepare('INSERT OR REPLACE INTO settings (name, value) VALUES (?, ?)');
    for (const [name, value] of Object.entries(changes)) {
      if (value !== undefined) upsert.run(name, JSON.stringify(value));
    }
  }
}
