import type { Connection } from '../db/connection.ts';
import { type ItemSource, SOURCE } from '../item/item-store.ts';

export interface StaleItem extends ItemSource {
  /** Whether it lies in an added folder. */
  isFound: boolean;
  isKept: boolean;
}

/** Which items have changed since their words were made searchable. */
export class StaleItems {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  mark(id: number): void {
    this.#db.prepare('UPDATE items SET staleness = staleness + 1 WHERE id = ?').run(id);
  }

  /** Marks an item as searchable once `saveDescriptions` is done, unless it has changed again meanwhile. */
  async markFreshAfter(id: number, saveDescriptions: () => Promise<void>): Promise<void> {
    const before = this.#db.prepare('SELECT staleness FROM items WHERE id = ?').pluck().get(id);
    await saveDescriptions();
    this.#db
      .prepare('UPDATE items SET staleness = 0 WHERE id = ? AND staleness = ?')
      .run(id, before);
  }

  /** The last opened first. */
  list(among: 'items' | 'shelved'): StaleItem[] {
    return this.#db
      .prepare<[], ItemSource & { isFound: number; isKept: number }>(
        `SELECT ${SOURCE}, path IN (SELECT path FROM finds) AS isFound, is_kept AS isKept
         FROM ${among} WHERE staleness ORDER BY opened_at DESC, id`,
      )
      .all()
      .map((row) => ({ ...row, isFound: row.isFound === 1, isKept: row.isKept === 1 }));
  }
}
