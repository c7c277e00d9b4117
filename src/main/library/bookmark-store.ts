import type { Connection } from './storage/connection.ts';

/** The name finds a page again when others were added; the index, among equal names. */
export interface PagePlace {
  pageName: string;
  pageIndex: number;
}

export type StoredBookmark = PagePlace & { id: number; note: string };

/** The user's bookmarks. They hang from an item's identity, so they follow it when it moves. */
export class BookmarkStore {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  list(identity: string): StoredBookmark[] {
    return this.#db
      .prepare<[string], StoredBookmark>(
        `SELECT id, page_name AS pageName, page_index AS pageIndex, note FROM bookmarks
         WHERE identity = ? ORDER BY id`,
      )
      .all(identity);
  }

  /** Takes some away and adds at most one, as one change. */
  replace(
    identity: string,
    old: readonly StoredBookmark[],
    added?: PagePlace & { note: string },
  ): void {
    this.#db.change(() => {
      for (const { id } of old) this.#db.prepare('DELETE FROM bookmarks WHERE id = ?').run(id);
      if (!added) return;
      this.#db
        .prepare(
          'INSERT INTO bookmarks (identity, page_name, page_index, note) VALUES (?, ?, ?, ?)',
        )
        .run(identity, added.pageName, added.pageIndex, added.note);
    });
  }
}
