/** The index of photos: every file of every album on the shelf, and one row for each picture among them. */
import { baseName } from '../../../shared/files/names.ts';
import type { RecordedTime } from '../../../shared/model/item.ts';
import { instantOf, localTimes } from '../../../shared/model/local-times.ts';
import { townAndCountry } from '../../../shared/model/place.ts';
import { descriptionOf, descriptionTokens } from '../../../shared/text/descriptions.ts';
import type { Entry } from '../../containers/container.ts';
import { shownVersion } from '../../items/versions.ts';
import type { Connection } from './connection.ts';
import { bestFirst, mergeCopies, type PhotoCopy, type PhotoRecord } from './photo-record.ts';

export interface PhotoFile extends Pick<Entry, 'name' | 'stamp'> {
  pageIndex: number;
  version: string;
  hash: string;
  record: PhotoRecord;
}

export type StoredPhotoFile = PhotoFile & { id: number };

interface FileRow {
  photo: number;
  name: string;
  family: string;
  record: string;
}

/** `time` is what its own file says. */
type Version = Pick<PhotoCopy, 'name' | 'motion'> & {
  photo: number;
  time: PhotoRecord['own']['time'];
  merged: RecordedTime;
};

type TimeRow = Pick<RecordedTime, 'taken'> & { utcOffset: number | null; timeZone: string | null };

/** Few enough that a page never waits long behind them. */
const PHOTOS_PER_STEP = 250;
export const MAX_COPIES = 64;
const LENDER = `SELECT taken, utc_offset AS utcOffset, time_zone AS timeZone FROM photos
  WHERE utc_offset NOT NULL AND NOT borrows AND instant`;

function toCopy({ name, family, record }: FileRow): PhotoCopy {
  return { ...(JSON.parse(record) as PhotoRecord), name, scope: family.split(' ', 1)[0] };
}

/** An editor may have dropped the date. */
function originalTime(id: number, families: readonly Version[][]): RecordedTime | undefined {
  return families.flatMap((versions) =>
    versions.filter((each) => each.merged.taken && shownVersion(each, versions).photo === id),
  )[0]?.merged;
}

export class PhotoStore {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  filesOf(item: number): StoredPhotoFile[] {
    return this.#db
      .prepare<[number], Omit<StoredPhotoFile, 'record'> & { record: string }>(
        `SELECT photo_files.id, page_index AS pageIndex, photo_files.name, stamp, version, hash, record
        FROM photo_files JOIN photos ON photos.id = photo WHERE item_id = ?`,
      )
      .all(item)
      .map((row) => ({ ...row, record: JSON.parse(row.record) as PhotoRecord }));
  }

  /** Stores nothing, and returns false, if the item has been dropped meanwhile. */
  save(item: number, files: readonly (PhotoFile & { family: string })[]): boolean {
    const db = this.#db;
    const remove = db.prepare(
      'DELETE FROM photo_files INDEXED BY photo_files_by_family WHERE family = @family AND item_id = @item AND name = @name AND stamp = @stamp',
    );
    const addPhoto = db
      .prepare<[string], number>(
        'INSERT INTO photos (hash) VALUES (?) ON CONFLICT DO UPDATE SET is_settled = 0 RETURNING id',
      )
      .pluck();
    const unsettleFamily = db.prepare(
      'UPDATE photos SET is_settled = 0 WHERE id IN (SELECT photo FROM photo_files WHERE family = ?)',
    );
    const add = db.prepare(
      `INSERT INTO photo_files (item_id, photo, page_index, name, stamp, version, family, record)
      VALUES (@item, @photo, @pageIndex, @name, @stamp, @version, @family, @record)`,
    );
    return db.change(() => {
      if (!db.prepare('SELECT 1 FROM items WHERE id = ?').get(item)) return false;
      for (const { hash, record, ...file } of files) {
        remove.run({ ...file, item });
        unsettleFamily.run(file.family);
        add.run({ ...file, item, photo: addPhoto.get(hash), record: JSON.stringify(record) });
      }
      this.settle(2 * files.length);
      return true;
    });
  }

  /** Ends the reading of an item: drops the files that it no longer has, and notes where the rest now are. */
  finish(
    item: number,
    stamp: string,
    gone: readonly number[],
    moved: ReadonlyMap<number, number>,
  ): void {
    const db = this.#db;
    db.change(() => {
      db.prepare('DELETE FROM photo_files WHERE id IN (SELECT value FROM json_each(?))').run(
        JSON.stringify(gone),
      );
      for (const [id, index] of moved)
        db.prepare('UPDATE photo_files SET page_index = ? WHERE id = ?').run(index, id);
      db.prepare(
        'INSERT OR REPLACE INTO photo_readings SELECT id, version, ? FROM items WHERE id = ?',
      ).run(stamp, item);
    });
  }

  /** Works out again the photos whose files have changed. Returns whether there were any. */
  settle(limit = PHOTOS_PER_STEP): boolean {
    const unsettled = this.#db
      .prepare<[number], number>('SELECT id FROM photos WHERE NOT is_settled LIMIT ?')
      .pluck();
    if (unsettled.get(1) === undefined) return false;
    this.#db.change(() => this.#lendZones(unsettled.all(limit).filter((id) => this.#settle(id))));
    return true;
  }

  /** A new photo may be the nearest to any of those whose time is in UTC. It yields between steps. */
  *lendZonesAgain(): Generator<void> {
    const borrowers = this.#db
      .prepare<[], number>('SELECT id FROM photos WHERE borrows')
      .pluck()
      .all();
    while (borrowers.length > 0)
      yield this.#db.change(() => this.#lendZones(borrowers.splice(0, PHOTOS_PER_STEP)));
  }

  /** Returns whether it borrows its time zone. */
  #settle(id: number): boolean {
    const db = this.#db;
    const rows = this.#files('photo', id);
    const copies = bestFirst(rows.map(toCopy));
    const [best] = copies;
    db.prepare('DELETE FROM photo_labels WHERE photo = ?').run(id);
    if (!best) {
      db.prepare('DELETE FROM photos WHERE id = ?').run(id);
      return false;
    }

    const { iptc, town, people, albums, isFavourite, isHidden, ...merged } = mergeCopies(copies);
    const families = this.#families(id, rows);
    const time = merged.time.taken ? merged.time : (originalTime(id, families) ?? merged.time);
    const lines = copies.flatMap((copy) =>
      descriptionOf(copy.name, copy.iptc, copy.town).split('\n'),
    );
    db.prepare(
      `UPDATE photos SET is_settled = 1, shown_as = @shownAs, is_hidden = @isHidden,
        is_favourite = @isFavourite, taken = @taken, utc_offset = @utcOffset, time_zone = @timeZone,
        instant = @instant, borrows = @borrows, town = @town, country = @country, name = @name,
        width = @width, height = @height, size = @size, motion = @motion, tokens = @tokens
      WHERE id = @id`,
    ).run({
      ...{
        id,
        shownAs: this.#shownAs(id, families),
        isHidden: +isHidden,
        isFavourite: +isFavourite,
      },
      ...{ taken: time.taken, timeZone: time.timeZone ?? null, borrows: time.isUtc ? 1 : 0 },
      utcOffset: time.isUtc ? null : (time.utcOffset ?? null),
      instant: time.taken && instantOf(time),
      ...townAndCountry(iptc, town),
      ...{ name: baseName(best.name), width: best.width, height: best.height, size: best.size },
      motion: best.motion ? JSON.stringify({ ...best.motion, liveId: undefined }) : null,
      tokens: descriptionTokens([...new Set([...lines, ...albums])].join('\n')),
    });
    const label = db.prepare('INSERT INTO photo_labels (kind, name, photo) VALUES (?, ?, ?)');
    for (const name of people) label.run('person', name, id);
    for (const name of albums) label.run('album', name, id);
    return Boolean(time.isUtc);
  }

  /** Those of a photo's families that have other photos too. */
  #families(id: number, copies: readonly FileRow[]): Version[][] {
    const others = this.#db.prepare('SELECT 1 FROM photo_files WHERE family = ? AND photo != ?');
    return copies
      .filter(({ family }) => others.get(family, id))
      .map(({ family }) =>
        this.#files('family', family).map((row) => {
          const { name, motion, own, time } = toCopy(row);
          return { photo: row.photo, name, motion, time: own.time, merged: time };
        }),
      );
  }

  #shownAs(id: number, families: readonly Version[][]): number | null {
    for (const versions of families) {
      const own = versions.find(({ photo }) => photo === id);
      const shown = own && shownVersion(own, versions).photo;
      // Two archives may disagree on which is the edit, and one of the two must be shown.
      const isCircular = this.#db.prepare('SELECT 1 FROM photos WHERE id = ? AND shown_as = ?');
      if (shown && shown !== id && !isCircular.get(shown, id)) return shown;
    }
    return null;
  }

  /** A blank picture may have any number of copies, and a few of them say all there is. */
  #files(column: 'photo' | 'family', value: number | string): FileRow[] {
    return this.#db
      .prepare<[number | string], FileRow>(
        `SELECT photo, name, family, record FROM photo_files WHERE ${column} = ? LIMIT ${MAX_COPIES}`,
      )
      .all(value);
  }

  #lendZones(borrowers: readonly number[]): void {
    const db = this.#db;
    const instantAt = db
      .prepare<[number], number>('SELECT instant FROM photos WHERE id = ? AND borrows')
      .pluck();
    const found = borrowers.flatMap((id) => {
      const instant = instantAt.get(id);
      return instant === undefined ? [] : { id, instant };
    });
    const lenders = found.flatMap(({ instant }) =>
      ['<= ? ORDER BY instant DESC', '> ? ORDER BY instant'].flatMap(
        (side) => db.prepare<[number], TimeRow>(`${LENDER} ${side} LIMIT 1`).get(instant) ?? [],
      ),
    );
    const times = localTimes<RecordedTime>([
      ...found.map(({ instant }) => ({
        taken: new Date(instant).toISOString().slice(0, 19),
        utcOffset: 0,
        isUtc: true,
      })),
      ...lenders.map(({ taken, utcOffset, timeZone }) => ({
        taken,
        utcOffset: utcOffset ?? 0,
        timeZone: timeZone ?? undefined,
      })),
    ]);
    const update = db.prepare(
      'UPDATE photos SET taken = @taken, utc_offset = @offset WHERE id = @id AND utc_offset IS NOT @offset',
    );
    for (const [at, { id }] of found.entries()) {
      const { taken, utcOffset, isUtc } = times[at] ?? {};
      update.run({ id, taken, offset: isUtc ? null : utcOffset });
    }
  }
}
