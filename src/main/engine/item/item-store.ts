import { existsSync } from 'node:fs';
import { sep } from 'node:path';
import type { RecentItem } from '../../../shared/model/item.ts';
import { asRecognised, pagesAndFilms } from '../../items/films.ts';
import type { Item } from '../../items/item.ts';
import { TEXT_EDITION } from '../../text/jobs.ts';
import type { Connection } from '../db/connection.ts';
import { digest, pageKey, pictureId, sampleIndexes, versionOf } from '../ids.ts';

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

export interface ItemRow {
  id: number;
  path: string;
  volume: string | null;
  identity: string;
  fingerprint: string | null;
  pageCount: number;
  /** The keys of a few pages, which stand in until its samples have been hashed. */
  sample: string[];
  version: string;
  /** Whether it lies in an added folder. */
  isFound: boolean;
}

const RECENT_ITEMS = 12;
const SOURCE = "path, nullif(volume, '') AS volume, picture";

function versionWithSidecars(item: Item): string {
  const sidecars = item.pages.flatMap((page) => page.sidecars ?? []).concat(item.otherParts ?? []);
  return digest(versionOf(item), sidecars.map(({ stamp }) => stamp).join());
}

/** The items table, which has a row for each path and volume in the index. */
export class ItemStore {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  /** `isCurrent` says that none of its files has changed since the row was written. */
  rowOf(item: Item): (ItemRow & { isCurrent: boolean }) | undefined {
    const [row] = this.#rows('path = ? AND volume = ?', item.path, item.volume ?? '');
    return row && { ...row, isCurrent: row.version === versionWithSidecars(item) };
  }

  /** The identity last recorded for a fingerprint or a `pathKey`. */
  identityOf(key: string): string | undefined {
    return this.#db
      .prepare<[string], string>('SELECT identity FROM fingerprints WHERE fingerprint = ?')
      .pluck()
      .get(key);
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

  /** Drops the rows of the items that the user has removed, and of those at `paths` that left the shelf. */
  purge(paths: readonly string[] = []): void {
    const rows = this.#rows(
      `identity IN (SELECT identity FROM shelf_marks WHERE is_removed)
       OR path IN (SELECT value FROM json_each(?)) AND id NOT IN (SELECT id FROM shelved)`,
      JSON.stringify(paths),
    );
    this.delete(rows.map(({ id }) => id));
  }

  /** Adds or updates an item, and returns its row's id. */
  save(item: Item, identity: string, fingerprint: string | null): number {
    return this.#db.change(() => {
      const [before] = this.#rows('path = ? AND volume = ?', item.path, item.volume ?? '');
      const id = this.#upsert(asRecognised(item), identity, fingerprint);
      if (before?.identity !== identity) this.#purgeIfUnused(before?.identity);
      return id;
    });
  }

  #upsert(item: Item, identity: string, fingerprint: string | null): number {
    const cover = item.pages[item.cover ?? 0];
    const sampled = sampleIndexes(item).flatMap((index) => item.pages[index] ?? []);
    return this.#db
      .prepare(
        `INSERT INTO items (path, volume, identity, sample, title, kind, metadata, page_count, cover,
           picture, version, added_at, fingerprint)
         VALUES (@path, @volume, @identity, @sample, @title, @kind, @metadata, @pageCount, @cover,
           @picture, @version, @now, @fingerprint)
         ON CONFLICT DO UPDATE SET identity = @identity, sample = @sample, title = @title,
           kind = @kind, metadata = @metadata, page_count = @pageCount, cover = @cover,
           picture = @picture, version = @version, fingerprint = @fingerprint,
           staleness = staleness + (version != @version OR identity != @identity)
         RETURNING id`,
      )
      .pluck()
      .get({
        path: item.path,
        volume: item.volume ?? '',
        identity,
        fingerprint,
        sample: JSON.stringify(sampled.map(({ entry }) => pageKey(entry))),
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

  covers(): string[] {
    return this.#db.prepare<[], string>('SELECT cover FROM items').pluck().all();
  }

  /** Of a set's volumes, the one that was opened last: at its path, else at one that it has left. */
  lastVolume(path: string, volumes: readonly string[]): string | undefined {
    const opened = this.#db
      .prepare<[string, string], { path: string; volume: string }>(
        `SELECT path, volume FROM items WHERE volume IN (SELECT value FROM json_each(?)) AND opened_at
         ORDER BY path = ? DESC, opened_at DESC`,
      )
      .all(JSON.stringify(volumes), path);
    return opened.find((row) => row.path === path || !existsSync(row.path))?.volume;
  }

  markOpened(id: number, at = Date.now()): void {
    this.#db
      .prepare('UPDATE items SET opened_at = max(coalesce(opened_at, 0), ?) WHERE id = ?')
      .run(at, id);
  }

  /** Drops the volumes that a path no longer holds. What the user made of them is kept. */
  forgetOtherVolumes(path: string, kept: readonly number[]): void {
    const ids = this.#rows('path = ?', path).map(({ id }) => id);
    this.delete(ids.filter((id) => !kept.includes(id)));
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

  /** The last opened first. Text that was read in another edition counts as a change. */
  stale(among: 'items' | 'shelved'): StaleItem[] {
    return this.#db
      .prepare<[], ItemSource & { isFound: number; isKept: number }>(
        `SELECT ${SOURCE}, path IN (SELECT path FROM finds) AS isFound, is_kept AS isKept
         FROM ${among} WHERE staleness OR (isFound OR isKept) AND identity IN (
           SELECT identity FROM text_readings WHERE version NOT LIKE '%/${TEXT_EDITION}'
         ) ORDER BY opened_at DESC, id`,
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

  /** The latest first. A moved item is listed where it was last seen, and a picture by its own path. */
  recent(): RecentItem[] {
    return this.#db
      .prepare<[number], RecentItem>(
        `SELECT coalesce(picture, path) AS path, nullif(volume, '') AS volume, kind, page_count AS pageCount, cover,
           coalesce(shelf_marks.title, opened.title) AS title,
           min(coalesce(page_index, 0), page_count - 1) AS position
         FROM (SELECT *, max(opened_at) AS latest FROM items WHERE opened_at GROUP BY identity) AS opened
         LEFT JOIN progress USING (identity)
         LEFT JOIN shelf_marks USING (identity)
         WHERE is_removed IS NOT 1 ORDER BY latest DESC LIMIT ?`,
      )
      .all(RECENT_ITEMS);
  }

  #rows(condition: string, ...values: string[]): ItemRow[] {
    return this.#db
      .prepare<string[], Omit<ItemRow, 'sample' | 'isFound'> & { sample: string; isFound: number }>(
        `SELECT id, path, nullif(volume, '') AS volume, identity, fingerprint, version,
           page_count AS pageCount, json(sample) AS sample, path IN (SELECT path FROM finds) AS isFound
         FROM items WHERE ${condition}`,
      )
      .all(...values)
      .map((row) => ({
        ...row,
        sample: JSON.parse(row.sample) as string[],
        isFound: row.isFound === 1,
      }));
  }

  /** Captions and the text of OCR files are stored by identity, so they outlast a row. */
  #purgeIfUnused(identity: string | undefined): void {
    if (!identity || this.rowsOf(identity).length > 0) return;
    for (const rows of ['notes WHERE', 'text_readings WHERE', "texts WHERE origin = 'file' AND"])
      this.#db.prepare(`DELETE FROM ${rows} identity = ?`).run(identity);
  }
}
