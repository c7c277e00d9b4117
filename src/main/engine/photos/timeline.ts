/** The photos of the whole shelf, or of one export, as a list. It holds their ids, and asks the index for the rest. */
import type { BriefPhoto, PhotoPictures } from '../../../shared/contract/photos.ts';
import { baseName } from '../../../shared/files/names.ts';
import { exportKey } from '../../../shared/files/part-names.ts';
import type { RecordedTime } from '../../../shared/model/item.ts';
import type { Entry } from '../../containers/container.ts';
import type { Item } from '../../items/item.ts';
import type { ListedFile, MarkedPicture, PictureList } from '../../items/picture-list.ts';
import type { Connection } from '../db/connection.ts';
import { bestFirst, mergeCopies, type PhotoRecord } from '../db/photo-record.ts';
import { MAX_COPIES } from '../db/photo-store.ts';
import { type ItemSource, SOURCE } from '../item/item-store.ts';
import type { Shelf } from '../shelf/shelf.ts';

export interface TimelineParts {
  db: Connection;
  /** Only the albums with this `exportKey`. */
  scope?: string;
  list: (source: ItemSource) => Promise<Item>;
  shelf: Pick<Shelf, 'photosRevision' | 'isIndexing' | 'isOffline'>;
}

interface CopyRow extends ItemSource, Pick<Entry, 'name' | 'stamp'> {
  itemId: number;
  identity: string;
  index: number;
  record: string;
}

interface PhotoRow extends Pick<RecordedTime, 'taken'> {
  hash: string;
  utcOffset: number | null;
  borrows: number;
}

/** The photos that are in the list now, the newest first and the undated last. */
interface ByTime {
  ids: number[];
  days: string[];
  towns: (string | null)[];
}

export class Timeline implements PictureList {
  byTime: ByTime = { ids: [], days: [], towns: [] };
  /** Of the albums that it draws on. */
  albumPaths: string[] = [];
  readonly #parts: TimelineParts;
  readonly #ids: number[] = [];
  /** By id, counted from 1. Negative for a photo that has left the shelf, which keeps its place in the list. */
  #places = new Int32Array();
  #items = new Set<number>();
  #revision = '';

  constructor(parts: TimelineParts) {
    this.#parts = parts;
  }

  get length(): number {
    return this.#ids.length;
  }

  get isGrowing(): boolean {
    return this.#parts.shelf.isIndexing;
  }

  get isStale(): boolean {
    return this.#revision !== this.#revisionNow();
  }

  /** Takes in the photos that have come, the newest first. With `only`, it takes in no others. */
  refresh(only?: readonly number[]): void {
    const { db, scope } = this.#parts;
    this.#revision = this.#revisionNow();
    const albums = db
      .prepare<[], { id: number; path: string }>(
        "SELECT id, path FROM shelved WHERE kind = 'album'",
      )
      .all()
      .filter(({ path }) => !scope || exportKey(path) === scope);
    this.albumPaths = albums.map(({ path }) => path);
    this.#items = new Set(albums.map(({ id }) => id));
    this.byTime = only ? { ids: [...only], days: [], towns: [] } : this.#readByTime();
    const { ids } = this.byTime;
    const places = new Int32Array(
      ids.reduce((most, id) => Math.max(most, id + 1), this.#places.length),
    );
    this.#ids.forEach((id, index) => (places[id] = -(index + 1)));
    for (const id of ids) places[id] = -(places[id] ?? 0) || this.#ids.push(id);
    this.#places = places;
  }

  /** No id in the list is as high. */
  get idLimit(): number {
    return this.#places.length;
  }

  /** Undefined for a photo that is not in the list now. */
  indexOfId(id: number): number | undefined {
    const place = this.#places[id] ?? 0;
    return place > 0 ? place - 1 : undefined;
  }

  indexOf({ hash }: Pick<MarkedPicture, 'hash'>): number | undefined {
    const id = this.#parts.db.prepare<[unknown], number>('SELECT id FROM photos WHERE hash = ?');
    return this.indexOfId(id.pluck().get(hash ?? null) ?? -1);
  }

  /** Those from one index on. */
  brief(from: number): BriefPhoto[] {
    return this.#parts.db
      .prepare<[string], BriefPhoto>(
        `SELECT coalesce(name, ''), width, height, motion
        FROM json_each(?) AS listed LEFT JOIN photos ON photos.id = listed.value`,
      )
      .raw()
      .all(JSON.stringify(this.#ids.slice(from)));
  }

  companions(): PhotoPictures['companions'] {
    const pairs: PhotoPictures['companions'] = [];
    for (const [id, shownAs] of this.#companions()) {
      const [own, shown] = [this.indexOfId(id), this.indexOfId(shownAs)];
      if (own !== undefined && shown !== undefined) pairs.push([own, shown]);
    }
    return pairs;
  }

  /** The hashes of a photo and of those that it is shown for. */
  hashesOf(index: number): string[] {
    return this.#parts.db
      .prepare<{ id: number }, string>(
        'SELECT hash FROM photos WHERE id = @id OR shown_as = @id ORDER BY id != @id',
      )
      .pluck()
      .all({ id: this.#ids[index] ?? -1 });
  }

  filesOf(index: number): ListedFile[] {
    const [{ db, list, shelf }, id] = [this.#parts, this.#ids[index] ?? -1];
    const photo = db
      .prepare<[number], PhotoRow>(
        'SELECT hash, taken, utc_offset AS utcOffset, borrows FROM photos WHERE id = ?',
      )
      .get(id);
    if (!photo) return [];
    const rows = db
      .prepare<[number], CopyRow>(
        `SELECT ${SOURCE}, item_id AS itemId, identity, page_index AS "index", name, stamp, record
        FROM photo_files JOIN items ON items.id = item_id WHERE photo = ? LIMIT ${MAX_COPIES}`,
      )
      .all(id);
    const copies = bestFirst(
      rows.map((row) => ({ ...row, ...(JSON.parse(row.record) as PhotoRecord) })),
    );
    const { iptc, position, people } = mergeCopies(copies);
    const isUtc = photo.borrows === 1 && photo.utcOffset === null;
    const utcOffset = isUtc ? 0 : (photo.utcOffset ?? undefined);
    const supplement = { iptc, position, people, taken: photo.taken, utcOffset, isUtc };
    const rank = ({ itemId, path, location }: (typeof copies)[number]): number =>
      (shelf.isOffline(path) ? 4 : 0) + (this.#items.has(itemId) ? 0 : 2) + (location ? 0 : 1);
    return copies
      .sort((a, b) => rank(a) - rank(b))
      .map(
        ({
          path,
          volume,
          picture,
          identity,
          name,
          index,
          size,
          file,
          stamp,
          location,
          width,
          height,
          motion,
        }) => ({
          member: { path, identity, list: () => list({ path, volume, picture }) },
          ...{ name, index, size, supplement, shownName: baseName(name), hash: photo.hash },
          stored: { file, stamp, location },
          shape: width ? { width, height, motion, problem: null, reason: null } : undefined,
        }),
      );
  }

  #companions(): [id: number, shownAs: number][] {
    return this.#parts.db
      .prepare<[], [number, number]>('SELECT id, shown_as FROM photos WHERE shown_as NOT NULL')
      .raw()
      .all();
  }

  /** Another process may have added photos. */
  #revisionNow(): string {
    const last = this.#parts.db
      .prepare<[], number>('SELECT max(id) FROM photo_files')
      .pluck()
      .get();
    return `${this.#parts.shelf.photosRevision} ${last}`;
  }

  #readByTime(): ByTime {
    const { db } = this.#parts;
    const last = db.prepare<[], number | null>('SELECT max(id) FROM photos').pluck().get() ?? 0;
    const isHeld = new Uint8Array(last + 1);
    const held =
      'SELECT photo AS id FROM photo_files WHERE item_id IN (SELECT value FROM json_each(?))';
    for (const id of idsFrom(db, held, JSON.stringify([...this.#items]))) isHeld[id] = 1;
    // Another export may have the edit of one of this one's photos.
    for (const [id, shownAs] of this.#companions()) if (isHeld[id]) isHeld[shownAs] = 1;

    const columns = db
      .prepare<[], string[]>(
        `SELECT json_group_array(id), json_group_array(coalesce(substr(taken, 1, 10), '')), json_group_array(town)
        FROM (SELECT id, taken, town FROM photos ORDER BY taken DESC)`,
      )
      .raw()
      .get();
    const [ids, days, towns] = columns?.map((json): unknown => JSON.parse(json)) as [
      number[],
      string[],
      (string | null)[],
    ];
    // The undated go in the order in which they were read, which is that of their names.
    const undated = days.indexOf('');
    const places = [...ids.keys()];
    if (undated !== -1)
      for (const at of places.splice(undated).sort((a, b) => (ids[a] ?? 0) - (ids[b] ?? 0)))
        places.push(at);
    const kept = places.filter((at) => isHeld[ids[at] ?? 0]);
    return {
      ids: kept.map((at) => ids[at] ?? 0),
      days: kept.map((at) => days[at] ?? ''),
      towns: kept.map((at) => towns[at] ?? null),
    };
  }
}

/** `select` gives a column `id`. One JSON array of them comes several times as fast as a row for each. */
export function idsFrom(db: Connection, select: string, ...values: string[]): number[] {
  const json = db
    .prepare<string[], string>(`SELECT json_group_array(id) FROM (${select})`)
    .pluck()
    .get(...values);
  return JSON.parse(json ?? '[]') as number[];
}
