import type { Cause } from '../../../shared/causes.ts';
import type {
  ExifGroups,
  Fields,
  Motion,
  PageMetadata,
  PageShape,
} from '../../../shared/model/item.ts';
import type { Entry } from '../../containers/container.ts';
import { exifCaption } from '../../imaging/metadata/captions.ts';
import type { Connection } from '../db/connection.ts';

export type PageRecord = PageShape & PageMetadata;
type PageKey = Pick<Entry, 'name' | 'stamp'>;
type MetadataRow = Record<'exif' | 'iptc', string> & {
  taken: string | null;
  utcOffset: number | null;
};

type ShapeRow = PageKey &
  Omit<PageShape, 'motion' | 'reason' | 'time'> &
  Pick<MetadataRow, 'taken' | 'utcOffset'> &
  Record<'motion' | 'reason', string | null> & { id: number };

function shapeOf(
  { width, height, problem, reason, motion, taken, utcOffset }: ShapeRow,
  withTime: boolean,
): PageShape {
  const shape = {
    width,
    height,
    problem,
    reason: reason ? (JSON.parse(reason) as Cause) : null,
    ...(withTime && { time: { taken, utcOffset: utcOffset ?? undefined } }),
  };
  return motion ? { ...shape, motion: JSON.parse(motion) as Motion } : shape;
}

function keyOf({ name, stamp }: PageKey): string {
  return `${stamp} ${name}`;
}

/** One item's rows in the index: each page's size, EXIF and IPTC. */
export class PageStore {
  readonly #db: Connection;
  readonly #itemId: number;
  /** The stored stamps of the pages that have changed, by name. */
  readonly #changed = new Map<string, string>();

  constructor(db: Connection, itemId: number) {
    this.#db = db;
    this.#itemId = itemId;
  }

  /**
   * The stored shape of each entry, or `changed` if its file has since been written. Such a row stays
   * until the page is measured again, and those of pages that have gone are deleted.
   */
  reconcile(entries: readonly Entry[], withTimes = false): (PageShape | 'changed' | undefined)[] {
    const rows = this.#db
      .prepare<[number], ShapeRow>(
        `SELECT id, name, stamp, width, height, problem, reason, motion, taken, utc_offset AS utcOffset
         FROM pages WHERE item_id = ?`,
      )
      .all(this.#itemId);
    if (rows.length === 0) return [];

    const unmatched = new Map(rows.map((row) => [keyOf(row), row]));
    const shapes = entries.map((entry) => {
      const row = unmatched.get(keyOf(entry));
      unmatched.delete(keyOf(entry));
      return row && shapeOf(row, withTimes);
    });
    if (unmatched.size === 0) return shapes;

    const unmeasured = new Set(entries.filter((_, at) => !shapes[at]).map(({ name }) => name));
    const gone = [];
    for (const { id, name, stamp } of unmatched.values()) {
      if (unmeasured.has(name) && !this.#changed.has(name)) this.#changed.set(name, stamp);
      else gone.push(id);
    }
    if (gone.length > 0) {
      const ids = JSON.stringify(gone);
      this.#db.prepare('DELETE FROM pages WHERE id IN (SELECT value FROM json_each(?))').run(ids);
    }
    return entries.map(
      ({ name }, at) => shapes[at] ?? (this.#changed.has(name) ? 'changed' : undefined),
    );
  }

  metadata({ name, stamp }: PageKey): PageMetadata | undefined {
    const row = this.#db
      .prepare<[number, string, string], MetadataRow>(
        `SELECT taken, utc_offset AS utcOffset, exif, iptc
         FROM pages WHERE item_id = ? AND name = ? AND stamp = ?`,
      )
      .get(this.#itemId, name, stamp);
    if (!row) return undefined;
    const [exif, iptc] = [JSON.parse(row.exif) as ExifGroups, JSON.parse(row.iptc) as Fields];
    return { taken: row.taken, utcOffset: row.utcOffset ?? undefined, exif, iptc };
  }

  /** Stores nothing, and returns false, if another process has dropped the item meanwhile. */
  save(pages: ReadonlyMap<PageKey, PageRecord>): boolean {
    const insert = this.#db.prepare(
      `INSERT OR REPLACE INTO pages
         (item_id, name, stamp, width, height, problem, reason, taken, utc_offset, exif, iptc, motion)
       VALUES (@itemId, @name, @stamp, @width, @height, @problem, @reason, @taken, @utcOffset, @exif,
         @iptc, @motion)`,
    );
    const remove = this.#db.prepare(
      'DELETE FROM pages WHERE item_id = ? AND name = ? AND stamp = ?',
    );
    const markStale = this.#db.prepare('UPDATE items SET staleness = staleness + 1 WHERE id = ?');
    return this.#db.change(() => {
      if (!this.#db.prepare('SELECT 1 FROM items WHERE id = ?').get(this.#itemId)) return false;
      for (const [{ name, stamp }, record] of pages) {
        const [exif, iptc] = [JSON.stringify(record.exif), JSON.stringify(record.iptc)];
        const { utcOffset = null } = record;
        const motion = record.motion ? JSON.stringify(record.motion) : null;
        const reason = record.reason && JSON.stringify(record.reason);
        const itemId = this.#itemId;
        if (this.#changed.has(name)) remove.run(itemId, name, this.#changed.get(name));
        insert.run({ ...record, itemId, name, stamp, reason, utcOffset, exif, iptc, motion });
        // The library's search has yet to learn of this caption or place.
        if (iptc !== '{}' || record.exif.gps || exifCaption(record.exif))
          markStale.run(this.#itemId);
      }
      return true;
    });
  }
}
