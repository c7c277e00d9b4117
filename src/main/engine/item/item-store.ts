import { existsSync } from 'node:fs';
import { sep } from 'node:path';
import { asRecognised, pagesAndFilms } from '../../items/films.ts';
import type { Item } from '../../items/item.ts';
import type { Connection } from '../db/connection.ts';
import { Marks } from '../db/marks.ts';
import { pictureId, versionWithSidecars } from '../ids.ts';

/** What it takes to list an item again. */
export interface ItemSource {
  path: string;
  volume: string | null;
  picture: string | null;
}

export interface ItemRow extends ItemSource {
  id: number;
  identity: string;
}

/** The columns of an `ItemSource`. */
export const SOURCE = "path, nullif(volume, '') AS volume, picture";

/** The items table, which has a row for each path and volume in the index. */
export class ItemStore {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  rowOf({ path, volume }: Pick<Item, 'path' | 'volume'>): ItemRow | undefined {
    return this.#rows('path = ? AND volume = ?', path, volume ?? '')[0];
  }

  has(path: string): boolean {
    return this.#rows('path = ?', path).length > 0;
  }

  rowsOf(identity: string): ItemRow[] {
    return this.#rows('identity = ?', identity);
  }

  rowsAtOrBelow(path: string): ItemRow[] {
    const folder = path.endsWith(sep) ? path : path + sep;
    return this.#rows('path = ? OR instr(path, ?) = 1', path, folder);
  }

  /** Drops rows with all that was indexed for them. What the user made of the items is kept. */
  delete(ids: readonly number[]): void {
    const remove = this.#db.prepare<[number], string>(
      'DELETE FROM items WHERE id = ? RETURNING identity',
    );
    this.#db.change(() => {
      for (const id of ids) this.#purgeIfUnused(remove.pluck().get(id));
    });
  }

  /** As `delete`, for all their copies. Returns the function that puts them back, to be indexed again. */
  takeOut(identities: readonly string[]): () => void {
    const rows = this.#db
      .prepare<[string], { id: number }>(
        'SELECT * FROM items WHERE identity IN (SELECT value FROM json_each(?))',
      )
      .all(JSON.stringify(identities));
    this.delete(rows.map(({ id }) => id));
    return () =>
      this.#db.change(() => {
        for (const row of rows) {
          const values = Object.keys(row).map((column) => `@${column}`);
          const insert = this.#db.prepare(`INSERT OR IGNORE INTO items VALUES (${values.join()})`);
          insert.run({ ...row, id: null, staleness: 1 });
        }
      });
  }

  /** Drops the rows of the items that the user has removed, and of those at `paths` that left the shelf. */
  purge(paths: readonly string[] = []): void {
    const rows = this.#rows(
      `identity IN removed
       OR path IN (SELECT value FROM json_each(?)) AND id NOT IN (SELECT id FROM shelved)`,
      JSON.stringify(paths),
    );
    this.delete(rows.map(({ id }) => id));
  }

  /** Adds or updates an item, and returns its row's id. */
  save(item: Item, identity: string): number {
    return this.#db.change(() => {
      const before = this.rowOf(item);
      const id = this.#upsert(asRecognised(item), identity, item.pages.length === 0);
      if (before?.identity !== identity) this.#purgeIfUnused(before?.identity);
      return id;
    });
  }

  #upsert(item: Item, identity: string, hasOnlyFilms: boolean): number {
    const cover = item.pages[item.cover ?? 0];
    return this.#db
      .prepare(
        `INSERT INTO items (path, volume, identity, title, kind, metadata, page_count, cover,
           picture, version, added_at, has_only_films)
         VALUES (@path, @volume, @identity, @title, @kind, @metadata, @pageCount, @cover,
           @picture, @version, @now, @hasOnlyFilms)
         ON CONFLICT DO UPDATE SET identity = @identity, title = @title, kind = @kind,
           metadata = @metadata, page_count = @pageCount, cover = @cover, picture = @picture,
           version = @version, has_only_films = @hasOnlyFilms,
           staleness = staleness + (version != @version OR identity != @identity)
         RETURNING id`,
      )
      .pluck()
      .get({
        path: item.path,
        volume: item.volume ?? '',
        identity,
        hasOnlyFilms: Number(hasOnlyFilms),
        title: item.title,
        kind: item.kind,
        metadata: JSON.stringify(item.metadata),
        pageCount: item.pages.length,
        cover: cover ? pictureId(cover.entry) : '',
        picture: (item.openedAtPicture && pagesAndFilms(item)[item.start]?.entry.file) || null,
        version: versionWithSidecars(item),
        now: Date.now(),
      }) as number;
  }

  /** Holds a row on the shelf without an added folder. Of several copies, the last opened is shown. */
  keep(row: number, openedAt: number | null = null): void {
    this.#db
      .prepare(
        'UPDATE items SET is_kept = 1, opened_at = nullif(max(coalesce(?, 0), coalesce(opened_at, 0)), 0) WHERE id = ?',
      )
      .run(openedAt, row);
  }

  /** The user's own act, which also brings back an item that they once removed. */
  shelve(row: number, identity: string, isOpened = false): void {
    const marks = new Marks(this.#db, identity);
    this.#db.change(() => {
      this.keep(row, isOpened ? Date.now() : null);
      if (isOpened) marks.set('opened', true);
      if (marks.latest('removed')) marks.set('removed', undefined);
    });
  }

  /** Of a set's volumes, the one that was opened last: at its path, else at one that it has left. */
  lastVolume(path: string, volumes: readonly string[]): string | undefined {
    const opened = this.#db
      .prepare<[string, string], { path: string; volume: string }>(
        `SELECT path, volume FROM items JOIN item_marks USING (identity)
         WHERE name = 'opened' AND volume IN (SELECT value FROM json_each(?))
         ORDER BY path = ? DESC, made_at DESC`,
      )
      .all(JSON.stringify(volumes), path);
    return opened.find((row) => row.path === path || !existsSync(row.path))?.volume;
  }

  /** For an item that needs a password. It may have been indexed before it was given one. */
  forgetLocked(item: Pick<Item, 'path' | 'volume'>): void {
    const row = this.rowOf(item);
    if (row) this.delete([row.id]);
  }

  /** Drops the volumes that a path no longer holds. What the user made of them is kept. */
  forgetOtherVolumes(path: string, kept: readonly number[]): void {
    const ids = this.#rows('path = ?', path).map(({ id }) => id);
    this.delete(ids.filter((id) => !kept.includes(id)));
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

  #rows(condition: string, ...values: string[]): ItemRow[] {
    return this.#db
      .prepare<string[], ItemRow>(`SELECT id, identity, ${SOURCE} FROM items WHERE ${condition}`)
      .all(...values);
  }

  /** Captions and text are indexed by identity, so they outlast a row. */
  #purgeIfUnused(identity: string | undefined): void {
    if (!identity || this.rowsOf(identity).length > 0) return;
    this.#db
      .prepare(
        `INSERT OR IGNORE INTO unindexed SELECT hash, identity FROM texts
         WHERE identity = ? AND hash NOT NULL AND identity IN placed`,
      )
      .run(identity);
    for (const table of ['notes', 'text_readings', 'texts'])
      this.#db.prepare(`DELETE FROM ${table} WHERE identity = ?`).run(identity);
  }
}
