import type { Database } from 'better-sqlite3';
import type { RecentItem } from '../../shared/model.ts';
import type { Query } from '../../shared/text/search.ts';
import type { Item } from '../items/item.ts';
import { continues, type Fingerprint, pictureId } from './fingerprint.ts';
import { matchExpression } from './text-store.ts';

/** The items that the library knows, and the identities that the user's own data hangs from. */
export class ItemStore {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
  }

  /** The same for an item that was moved or renamed, or that gained or lost pages in place. */
  identify({ path, volume }: Item, fingerprint: Fingerprint): string {
    const known = this.#db
      .prepare<[string], string>('SELECT identity FROM fingerprints WHERE fingerprint = ?')
      .pluck()
      .get(fingerprint.whole);
    if (known) return known;

    const before = this.#db
      .prepare<[string, string], { identity: string; sample: string }>(
        'SELECT identity, sample FROM items WHERE path = ? AND volume = ?',
      )
      .get(path, volume ?? '');
    const isSameItem = before && continues(fingerprint, JSON.parse(before.sample) as string[]);
    const identity = isSameItem ? before.identity : fingerprint.whole;
    this.#db
      .prepare('INSERT OR IGNORE INTO fingerprints (fingerprint, identity) VALUES (?, ?)')
      .run(fingerprint.whole, identity);
    return identity;
  }

  /** Adds or updates an item, and returns its row's id. */
  save(item: Item, identity: string, { sample }: Fingerprint): number {
    const cover = item.pages[0];
    return this.#db
      .prepare(
        `INSERT INTO items (path, volume, identity, sample, title, kind, metadata, page_count, cover)
         VALUES (@path, @volume, @identity, @sample, @title, @kind, @metadata, @pageCount, @cover)
         ON CONFLICT DO UPDATE SET identity = @identity, sample = @sample, title = @title,
           kind = @kind, metadata = @metadata, page_count = @pageCount, cover = @cover
         RETURNING id`,
      )
      .pluck()
      .get({
        path: item.path,
        volume: item.volume ?? '',
        identity,
        sample: JSON.stringify(sample),
        title: item.title,
        kind: item.kind,
        metadata: JSON.stringify(item.metadata),
        pageCount: item.pages.length,
        cover: cover ? pictureId(cover.entry) : '',
      }) as number;
  }

  markOpened(id: number): void {
    this.#db.prepare('UPDATE items SET opened_at = ? WHERE id = ?').run(Date.now(), id);
  }

  /** The items with a page that matches. Of several copies, the one that was found last. */
  matching(query: Query): Pick<RecentItem, 'path' | 'volume'>[] {
    if (query.length === 0) return [];
    return this.#db
      .prepare<[string], Pick<RecentItem, 'path' | 'volume'>>(
        `SELECT path, nullif(volume, '') AS volume, max(id) FROM items
         WHERE identity IN (SELECT identity FROM texts WHERE id IN (SELECT rowid FROM text_search(?)))
         GROUP BY identity ORDER BY path, volume`,
      )
      .all(matchExpression(query));
  }

  /** The latest first. An item that has moved is listed once, where it was last seen. */
  recent(limit: number): RecentItem[] {
    return this.#db
      .prepare<[number], RecentItem>(
        `SELECT path, nullif(volume, '') AS volume, title, kind, page_count AS pageCount, cover,
           min(coalesce(page_index, 0), page_count - 1) AS position
         FROM (SELECT *, max(opened_at) AS latest FROM items WHERE opened_at GROUP BY identity)
         LEFT JOIN progress USING (identity)
         ORDER BY latest DESC LIMIT ?`,
      )
      .all(limit);
  }
}
