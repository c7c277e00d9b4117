import { join, sep } from 'node:path';
import type { Connection } from './connection.ts';
import type { PageRef } from './marks.ts';

/** An item as it was last seen at one place. */
export interface Sighting {
  /** See `placeOf`. */
  place: string;
  identity: string;
  /** Null if it is not known. That of an encrypted item is locked, as its notes are. */
  path: string | null;
  isSecret: number;
  /** The drive that it was on. */
  device: number | null;
  fingerprint: string;
  version: string;
  seenAt: number;
  /** 0 if it came from an import, was seen only in part, or has given way to another item. */
  isPlaced: number;
}

export const UNPLACED = {
  path: null,
  isSecret: 0,
  device: null,
  version: '',
  seenAt: 0,
  isPlaced: 0,
};

/** A few pages of an item, by which it is recognised after a change. */
export interface Samples {
  /** 0 if only a part of it was seen. */
  pageCount: number;
  samples: PageRef[];
}

const MAX_CANDIDATES = 6;
const DISPLACED = "is_placed = 0, seen_at = 0, path = NULL, version = ''";

/** What items are recognised by. None of it is the user's own work, but without it that is not found. */
export class Sightings {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  /** The one that is placed comes first, and then the latest. */
  where(column: 'place' | 'identity' | 'fingerprint', value: string): Sighting[] {
    return this.#db
      .prepare<[string], Sighting>(
        `SELECT place, identity, path, is_secret AS isSecret, device, fingerprint, version, seen_at AS seenAt, is_placed AS isPlaced
         FROM sightings WHERE ${column} = ? ORDER BY is_placed DESC, seen_at DESC, id DESC`,
      )
      .all(value);
  }

  /** The items that were seen at a path or below it. */
  atOrBelow(path: string): string[] {
    return this.#db
      .prepare<[string, string], string>(
        'SELECT identity FROM sightings WHERE path = ? OR instr(path, ?) = 1',
      )
      .pluck()
      .all(path, join(path, sep));
  }

  /** An item with none is waiting for its file. */
  placesOf(identity: string): Sighting[] {
    return this.where('identity', identity).filter(({ isPlaced }) => isPlaced);
  }

  /** Whether a waiting record is listed just as an item is that is here, besides this one. */
  hasTwin(identity: string, besides: string): boolean {
    return this.where('identity', identity)
      .flatMap(({ fingerprint }) => this.where('fingerprint', fingerprint))
      .some((twin) => twin.isPlaced && twin.identity !== besides);
  }

  /** When a record last came without its file. */
  latestArrival(): number {
    const latest = this.#db.prepare<[], number>(
      'SELECT seen_at FROM sightings WHERE NOT is_placed ORDER BY seen_at DESC LIMIT 1',
    );
    return latest.pluck().get() ?? 0;
  }

  /** It takes the place from any other item, and the identity from copies that differ from it. */
  record(sighting: Sighting): void {
    if (sighting.isPlaced)
      this.#db
        .prepare(
          `UPDATE sightings SET ${DISPLACED}
           WHERE is_placed AND (place = @place OR identity = @identity AND fingerprint != @fingerprint)`,
        )
        .run(sighting);
    this.#db
      .prepare(
        `INSERT OR REPLACE INTO sightings
         VALUES (NULL, @place, @identity, @path, @isSecret, @device, @fingerprint, @version, @seenAt, @isPlaced)`,
      )
      .run(sighting);
  }

  forget(place: string, identity: string): void {
    this.#db.prepare('DELETE FROM sightings WHERE place = ? AND identity = ?').run(place, identity);
  }

  /** Leaves a record waiting. The rows of the paths that it had moved from go with its heir's tile. */
  retire(identity: string, heir: string, heirsPath: string): void {
    this.#db.prepare(`UPDATE sightings SET ${DISPLACED} WHERE identity = ?`).run(identity);
    this.#db
      .prepare('UPDATE items SET identity = ? WHERE identity = ? AND path != ?')
      .run(heir, identity, heirsPath);
  }

  samplesOf(identity: string): Samples {
    const pageCount = this.#db
      .prepare<[string], number>('SELECT page_count FROM samples WHERE identity = ?')
      .pluck()
      .get(identity);
    const samples = this.#db
      .prepare<[string], PageRef>(
        `SELECT page_name AS pageName, page_index AS pageIndex, size, checksum, hash
         FROM samples WHERE identity = ? ORDER BY page_index`,
      )
      .all(identity);
    return { pageCount: pageCount ?? 0, samples };
  }

  setSamples(identity: string, { pageCount, samples }: Samples): void {
    const insert = this.#db.prepare('INSERT INTO samples VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)');
    this.#db.change(() => {
      this.#db.prepare('DELETE FROM samples WHERE identity = ?').run(identity);
      for (const { pageName, pageIndex, size, checksum, hash } of samples)
        insert.run(identity, pageCount, pageName, pageIndex, size, checksum, hash);
    });
  }

  addHashes(identity: string, samples: readonly PageRef[]): void {
    const update = this.#db.prepare(
      'UPDATE samples SET hash = ? WHERE identity = ? AND page_index = ? AND size IS ? AND hash IS NULL',
    );
    this.#db.change(() => {
      for (const { hash, pageIndex, size } of samples) update.run(hash, identity, pageIndex, size);
    });
  }

  /** The items of such a length that have at least so many samples with one of these values. */
  withSamples(
    column: 'size' | 'hash',
    values: unknown[],
    lengths: [number, number],
    atLeast: number,
  ): string[] {
    return this.#db
      .prepare<unknown[], string>(
        `SELECT identity FROM samples WHERE ${column} IN (SELECT value FROM json_each(?))
         AND +page_count BETWEEN ? AND ? GROUP BY identity HAVING count(*) >= ?
         ORDER BY count(*) DESC LIMIT ${MAX_CANDIDATES}`,
      )
      .pluck()
      .all(JSON.stringify(values), ...lengths, atLeast);
  }

  hasLength(pageCount: number): boolean {
    return !!this.#db.prepare('SELECT 1 FROM samples WHERE page_count = ?').get(pageCount);
  }

  /** Whether an item of such a length begins or ends with a page of this name. */
  hasEnd(name: string, lengths: [number, number]): boolean {
    const ends = this.#db.prepare(
      `SELECT 1 FROM samples WHERE page_name = ? AND page_index IN (0, page_count - 1)
       AND +page_count BETWEEN ? AND ?`,
    );
    return !!ends.get(name, ...lengths);
  }
}
