import type { ExifGroups, Fields, ItemKind, RecentItem } from '../../../shared/model/item.ts';
import type { ShelfItem } from '../../../shared/model/shelf.ts';
import { SAMPLED_PHOTOS, type SampledPage, seriesOf } from '../../items/series/series.ts';
import type { Connection } from '../db/connection.ts';
import { type Mark, MARK_FIELDS, type MarkName, type MarkRow, Marks, toMark } from '../db/marks.ts';
import { type ItemSource, SOURCE } from '../item/item-store.ts';

type Row = Pick<
  ShelfItem,
  'id' | 'path' | 'volume' | 'title' | 'kind' | 'cover' | 'pageCount' | 'author' | 'addedAt'
> & {
  picture: string | null;
  hasOnlyFilms: number;
  seriesFields: string;
  rowId: number;
};

const RECENT_ITEMS = 12;

/** Which items are on the shelf, and what the user has done to them there. */
export class ShelfStore {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  /** An item that is in several places is listed once: where it was last seen, if that is online. */
  list(isOffline: (path: string) => boolean): (ShelfItem & { isRenamed: boolean })[] {
    const rows = this.#db
      .prepare<[], Row>(
        `SELECT identity AS id, shelved.id AS rowId, path, nullif(volume, '') AS volume, title, kind, cover, picture,
           has_only_films AS hasOnlyFilms, page_count AS pageCount,
           metadata ->> '$.creator[0]' AS author, addedAt,
           json_object('series', metadata -> 'series', 'volume', metadata -> 'volume',
             'number', metadata -> 'number', 'year', metadata -> 'year') AS seriesFields
         FROM shelved
         JOIN (SELECT identity, min(added_at) AS addedAt FROM items GROUP BY identity) USING (identity)
         ORDER BY opened_at, shelved.id`,
      )
      .all();
    const [titles, positions] = [this.#latest('title'), this.#latest('position')];
    const [opened, finished] = [this.#latest('opened'), this.#latest('finished')];
    const items = new Map<string, ShelfItem & { isRenamed: boolean }>();
    for (const { seriesFields, rowId, ...row } of rows) {
      const { id, path } = row;
      if (isOffline(path) && items.has(id)) continue;
      items.set(id, {
        ...row,
        picture: row.picture ?? undefined,
        hasOnlyFilms: row.hasOnlyFilms === 1 || undefined,
        title: (titles.get(id)?.value as string | undefined) ?? row.title,
        position: Math.min(positions.get(id)?.page?.pageIndex ?? 0, row.pageCount - 1),
        depth: positions.get(id)?.depth,
        openedAt: opened.get(id)?.madeAt ?? null,
        series: seriesOf({ ...row, metadata: JSON.parse(seriesFields) as Fields }, () =>
          this.#firstPages(rowId),
        ),
        isRenamed: titles.has(id),
        isFinished: finished.has(id),
        isOffline: isOffline(path),
      });
    }
    return [...items.values()];
  }

  #firstPages(rowId: number): SampledPage[] {
    return this.#db
      .prepare<[number, number], { name: string; exif: string }>(
        'SELECT name, exif FROM pages WHERE item_id = ? ORDER BY name LIMIT ?',
      )
      .all(rowId, SAMPLED_PHOTOS)
      .map(({ name, exif }) => ({ name, exif: JSON.parse(exif) as ExifGroups }));
  }

  /** Undefined for an item that is not on the shelf. */
  kindOf(identity: string): ItemKind | undefined {
    return this.#db
      .prepare<[string], ItemKind>('SELECT kind FROM shelved WHERE identity = ?')
      .pluck()
      .get(identity);
  }

  /** The title that the user gave to any of the items at these paths. */
  chosenTitle(isAt: (path: string) => boolean): string | undefined {
    return this.#db
      .prepare<[], { path: string; title: string }>(
        "SELECT path, value ->> '$' AS title FROM item_marks JOIN items USING (identity) WHERE name = 'title' ORDER BY made_at",
      )
      .all()
      .findLast(({ path }) => isAt(path))?.title;
  }

  /** The latest first. A moved item is listed where it was last seen, and a picture by its own path. */
  recent(): RecentItem[] {
    return this.#db
      .prepare<[number], Omit<RecentItem, 'position'> & { identity: string }>(
        `SELECT identity, coalesce(picture, path) AS path, nullif(volume, '') AS volume, title, kind,
           page_count AS pageCount, cover
         FROM (SELECT *, max(coalesce(opened_at, 0)) FROM shelved GROUP BY identity)
         JOIN (SELECT identity, max(made_at) AS latest FROM item_marks WHERE name = 'opened'
               GROUP BY identity) USING (identity)
         ORDER BY latest DESC LIMIT ?`,
      )
      .all(RECENT_ITEMS)
      .map(({ identity, ...item }) => {
        const marks = new Marks(this.#db, identity);
        const title = (marks.latest('title')?.value as string | undefined) ?? item.title;
        const index = marks.latest('position')?.page?.pageIndex ?? 0;
        return { ...item, title, position: Math.min(index, item.pageCount - 1) };
      });
  }

  /** Those of every item in the index. */
  covers(): string[] {
    return this.#db.prepare<[], string>('SELECT cover FROM items').pluck().all();
  }

  withCover(cover: string): ItemSource | undefined {
    return this.#db
      .prepare<[string], ItemSource>(`SELECT ${SOURCE} FROM shelved WHERE cover = ?`)
      .get(cover);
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

  /** Sets a mark of each item, or with undefined removes it. Returns the function that undoes that. */
  set(identities: readonly string[], values: Partial<Record<MarkName, unknown>>): () => void {
    const names = Object.keys(values) as MarkName[];
    const all = identities.map((identity) => new Marks(this.#db, identity));
    const before = this.#db.commit(() =>
      all.map((marks) => {
        const old = marks.read(...names);
        for (const name of names) marks.set(name, values[name]);
        return old;
      }),
    );
    return () =>
      this.#db.commit(() => all.forEach((marks, at) => marks.edit(names, () => before[at] ?? [])));
  }

  /** By identity. */
  #latest(name: MarkName): Map<string, Mark> {
    const rows = this.#db.prepare<[string], MarkRow & { identity: string }>(
      `SELECT identity, ${MARK_FIELDS} FROM item_marks WHERE name = ? ORDER BY made_at, id`,
    );
    return new Map(rows.all(name).map((row) => [row.identity, toMark(row)]));
  }
}
