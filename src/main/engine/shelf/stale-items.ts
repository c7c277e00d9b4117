import type { Connection } from '../db/connection.ts';
import { type ItemRow, type ItemSource, SOURCE } from '../item/item-store.ts';

export interface StaleItem extends ItemSource {
  /** Whether it lies in an added folder. */
  isFound: boolean;
  isKept: boolean;
  /** An album on the shelf. */
  isInPhotos: boolean;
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
      .prepare<[], ItemSource & Record<'isFound' | 'isKept' | 'isInPhotos', number>>(
        `SELECT ${SOURCE}, path IN (SELECT path FROM finds) AS isFound, is_kept AS isKept,
          kind = 'album' AND EXISTS (SELECT 1 FROM shelved WHERE id = item.id) AS isInPhotos
        FROM ${among} AS item WHERE staleness OR isInPhotos AND NOT EXISTS (
          SELECT 1 FROM photo_readings WHERE item_id = id AND version = item.version AND stamp != '')
        ORDER BY opened_at DESC, id`,
      )
      .all()
      .map((row) => ({
        ...row,
        isFound: !!row.isFound,
        isKept: !!row.isKept,
        isInPhotos: !!row.isInPhotos,
      }));
  }

  /** The albums on the shelf whose photos have been read, each with its `photoStamp` at that time. */
  readAlbums(): (ItemRow & { stamp: string; isFound: number })[] {
    return this.#db
      .prepare<[], ItemRow & { stamp: string; isFound: number }>(
        `SELECT id, identity, ${SOURCE}, stamp, path IN (SELECT path FROM finds) AS isFound
        FROM shelved JOIN photo_readings ON item_id = id WHERE NOT staleness`,
      )
      .all();
  }
}
