import { isFilmName } from '../../../shared/model/films.ts';
import type { Fields } from '../../../shared/model/item.ts';
import type { ShelfItem } from '../../../shared/model/shelf.ts';
import { seriesOf } from '../../items/series.ts';
import type { Connection } from '../db/connection.ts';
import { SavedItemStore } from '../db/saved-item-store.ts';

type Row = Omit<ShelfItem, 'picture' | 'depth' | 'series' | 'isFinished' | 'isOffline'> & {
  picture: string | null;
  depth: number | null;
  chosenTitle: string | null;
  firstPage: string | null;
  isFinished: number;
  seriesFields: string;
};

/** Which items are on the shelf, and what the user has done to them there. */
export class ShelfStore {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  /** An item that is in several places is listed once: where it was last seen, if that is online. */
  list(isOffline: (path: string) => boolean): ShelfItem[] {
    const rows = this.#db
      .prepare<[], Row>(
        `SELECT identity AS id, path, nullif(volume, '') AS volume, shelved.title, kind, cover, picture,
           sample ->> 0 AS firstPage,
           page_count AS pageCount, min(coalesce(page_index, 0), page_count - 1) AS position, depth,
           shelf_marks.title AS chosenTitle, finished_at IS NOT NULL AS isFinished,
           metadata ->> '$.creator[0]' AS author, addedAt, openedAt,
           json_object('series', metadata -> 'series', 'volume', metadata -> 'volume',
             'number', metadata -> 'number', 'year', metadata -> 'year') AS seriesFields
         FROM shelved
         JOIN (SELECT identity, min(added_at) AS addedAt, max(opened_at) AS openedAt
               FROM items GROUP BY identity) USING (identity)
         LEFT JOIN progress USING (identity)
         LEFT JOIN finished USING (identity)
         LEFT JOIN shelf_marks USING (identity)
         ORDER BY shelved.opened_at, shelved.id`,
      )
      .all();
    const items = new Map<string, ShelfItem>();
    for (const row of rows) {
      const { id, path, volume, kind, cover, pageCount, position, author, addedAt, openedAt } = row;
      if (isOffline(path) && items.has(id)) continue;
      items.set(id, {
        ...{ id, path, volume, kind, cover, pageCount, position, author, addedAt, openedAt },
        picture: row.picture ?? undefined,
        depth: row.depth ?? undefined,
        hasOnlyFilms: isFilmName(row.firstPage ?? undefined) || undefined,
        title: row.chosenTitle ?? row.title,
        series: seriesOf({ ...row, metadata: JSON.parse(row.seriesFields) as Fields }),
        isFinished: row.isFinished === 1,
        isOffline: isOffline(path),
      });
    }
    return [...items.values()];
  }

  has(identity: string): boolean {
    return !!this.#db.prepare('SELECT 1 FROM shelved WHERE identity = ?').get(identity);
  }

  /** The paths of the items that no added folder accounts for. */
  loosePaths(): string[] {
    return this.#db
      .prepare<[], string>(
        'SELECT DISTINCT path FROM shelved WHERE path NOT IN (SELECT path FROM finds) ORDER BY opened_at DESC',
      )
      .pluck()
      .all();
  }

  /** An unread item is read from its start again. */
  setFinished(identity: string, isFinished: boolean): void {
    if (isFinished)
      this.#db.prepare('INSERT OR REPLACE INTO finished VALUES (?, ?)').run(identity, Date.now());
    else
      this.#db.change(() => {
        this.#db.prepare('DELETE FROM finished WHERE identity = ?').run(identity);
        new SavedItemStore(this.#db, identity).rewind();
      });
  }

  remove(identities: readonly string[]): void {
    this.#db
      .prepare(
        `INSERT INTO shelf_marks (identity, is_removed) SELECT value, 1 FROM json_each(?) WHERE true
         ON CONFLICT DO UPDATE SET is_removed = 1`,
      )
      .run(JSON.stringify(identities));
  }

  /** An empty title undoes the renaming. */
  rename(identity: string, title: string): void {
    this.#db
      .prepare(
        `INSERT INTO shelf_marks (identity, title) VALUES (?, nullif(?, ''))
         ON CONFLICT DO UPDATE SET title = excluded.title`,
      )
      .run(identity, title.trim());
  }
}
