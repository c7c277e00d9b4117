import type { RecentItem } from '../../../shared/model/item.ts';
import type { Item } from '../../items/item.ts';
import type { Connection } from '../db/connection.ts';
import { continues, digest, type Fingerprint, pictureId, versionOf } from '../ids.ts';

/** What it takes to list an item again. */
export interface ItemSource {
  path: string;
  volume: string | null;
  picture: string | null;
}

export interface StaleItem extends ItemSource {
  /** Whether it lies in an added folder. */
  isFound: boolean;
  isKept: boolean;
}

const RECENT_ITEMS = 12;
const SOURCE = "path, nullif(volume, '') AS volume, picture";

function versionWithSidecars(item: Item): string {
  const sidecars = item.pages.flatMap((page) => page.sidecars ?? []);
  return digest(versionOf(item), sidecars.map(({ stamp }) => stamp).join());
}

/** The items table, and the identity under which each item's user data is stored. */
export class ItemStore {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  /**
   * Returns the same identity after a move or a rename, or after pages were added or removed in
   * place.
   */
  identify({ path, volume }: Item, fingerprint: Fingerprint): string {
    const known = this.#db
      .prepare<[string], string>('SELECT identity FROM fingerprints WHERE fingerprint = ?')
      .pluck()
      .get(fingerprint.whole);
    if (known) return known;

    const before = this.#db
      .prepare<[string, string], { identity: string; sample: string }>(
        'SELECT identity, json(sample) AS sample FROM items WHERE path = ? AND volume = ?',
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
        `INSERT INTO items (path, volume, identity, sample, title, kind, metadata, page_count, cover,
           picture, version, added_at)
         VALUES (@path, @volume, @identity, @sample, @title, @kind, @metadata, @pageCount, @cover,
           @picture, @version, @now)
         ON CONFLICT DO UPDATE SET identity = @identity, sample = @sample, title = @title,
           kind = @kind, metadata = @metadata, page_count = @pageCount, cover = @cover,
           picture = @picture, version = @version, staleness = staleness + (version != @version)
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
        picture: (item.openedAtPicture && item.pages[item.start]?.entry.file) || null,
        version: versionWithSidecars(item),
        now: Date.now(),
      }) as number;
  }

  /** Puts an item on the shelf, whether or not an added folder holds it or the user once removed it. */
  keep(row: number, identity: string): void {
    this.#db.prepare('UPDATE items SET is_kept = 1 WHERE id = ?').run(row);
    this.#db.prepare('UPDATE shelf_marks SET is_removed = 0 WHERE identity = ?').run(identity);
  }

  /** The title that the user gave it on the shelf. */
  chosenTitle(identity: string): string | undefined {
    const statement = this.#db.prepare<[string], string | null>(
      'SELECT title FROM shelf_marks WHERE identity = ?',
    );
    return statement.pluck().get(identity) ?? undefined;
  }

  markOpened(id: number): void {
    this.#db.prepare('UPDATE items SET opened_at = ? WHERE id = ?').run(Date.now(), id);
  }

  /** Drops the volumes that a path no longer holds. What the user made of them is kept. */
  forgetOtherVolumes(path: string, kept: readonly number[]): void {
    this.#db
      .prepare('DELETE FROM items WHERE path = ? AND id NOT IN (SELECT value FROM json_each(?))')
      .run(path, JSON.stringify(kept));
  }

  markStale(id: number): void {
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
  stale(among: 'items' | 'shelved'): StaleItem[] {
    return this.#db
      .prepare<[], ItemSource & { isFound: number; isKept: number }>(
        `SELECT ${SOURCE}, path IN (SELECT path FROM finds) AS isFound, is_kept AS isKept
         FROM ${among} WHERE staleness ORDER BY opened_at DESC, id`,
      )
      .all()
      .map((row) => ({ ...row, isFound: row.isFound === 1, isKept: row.isKept === 1 }));
  }

  withCover(cover: string): ItemSource | undefined {
    return this.#db
      .prepare<[string], ItemSource>(`SELECT ${SOURCE} FROM shelved WHERE cover = ?`)
      .get(cover);
  }

  /** Of several copies of an item, the one that was found last. */
  sourcesOf(identities: Iterable<string>): ItemSource[] {
    return this.#db
      .prepare<[string], ItemSource>(
        `SELECT ${SOURCE}, max(id) FROM items WHERE identity IN (SELECT value FROM json_each(?))
         GROUP BY identity ORDER BY path, volume`,
      )
      .all(JSON.stringify([...identities]));
  }

  /** The latest first. An item that has moved is listed once, where it was last seen. */
  recent(): RecentItem[] {
    return this.#db
      .prepare<[number], RecentItem>(
        `SELECT path, nullif(volume, '') AS volume, kind, page_count AS pageCount, cover,
           coalesce(shelf_marks.title, opened.title) AS title,
           min(coalesce(page_index, 0), page_count - 1) AS position
         FROM (SELECT *, max(opened_at) AS latest FROM items WHERE opened_at GROUP BY identity) AS opened
         LEFT JOIN progress USING (identity)
         LEFT JOIN shelf_marks USING (identity)
         WHERE is_removed IS NOT 1 ORDER BY latest DESC LIMIT ?`,
      )
      .all(RECENT_ITEMS);
  }
}
