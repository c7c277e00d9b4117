/** The parts of a photo service's export are indexed as albums, and stand on the shelf as one. */
import { inReadingOrder } from '../../../shared/files/order.ts';
import { exportKey, exportTitle } from '../../../shared/files/part-names.ts';
import type { ShelfItem } from '../../../shared/model/shelf.ts';
import type { Entry } from '../../containers/container.ts';
import type { Connection } from '../db/connection.ts';
import { pictureId } from '../ids.ts';
import type { ItemSource } from '../item/item-store.ts';

export interface CoverSource extends ItemSource {
  index?: number;
}

interface Summary {
  /** Tells whether the rest still holds. */
  state: string;
  pageCount: number;
  cover: string;
  source?: CoverSource;
}

const OF_PARTS =
  'item_id IN (SELECT id FROM items WHERE path IN (SELECT value FROM json_each(@paths)))';
const IS_SHOWN = 'is_settled AND NOT is_hidden AND shown_as IS NULL';

export class ExportTiles {
  readonly #db: Connection;
  readonly #summaries = new Map<string, Summary>();

  constructor(db: Connection) {
    this.#db = db;
  }

  /** Each export takes the place and the id of its first part. A part that was renamed names them all. */
  join(items: readonly (ShelfItem & { isRenamed: boolean })[], locale?: string): ShelfItem[] {
    const groups = Map.groupBy(
      items,
      (item) => (item.kind === 'album' && exportKey(item.path)) || item,
    );
    return [...groups].flatMap(([key, group]) => {
      const parts = inReadingOrder(group, ({ path }) => path);
      const first = parts.find(({ isOffline }) => !isOffline) ?? parts[0];
      if (!first) return [];
      const { isRenamed, ...item } = first;
      if (typeof key !== 'string') return item;
      const { pageCount, cover } = this.#summary(
        key,
        parts.map(({ path }) => path),
      );
      const renamed = isRenamed ? first : parts.find((part) => part.isRenamed);
      return {
        ...{ ...item, pageCount, cover, position: 0, series: null, hasOnlyFilms: undefined },
        title: renamed?.title ?? exportTitle(item.path, locale) ?? '',
        openedAt: Math.max(...parts.map(({ openedAt }) => openedAt ?? 0)) || null,
      };
    });
  }

  /** These items, and the other parts of any exports among them. */
  withParts(identities: readonly string[]): string[] {
    const albums = this.#db
      .prepare<[], { identity: string; path: string }>(
        "SELECT identity, path FROM items WHERE kind = 'album'",
      )
      .all();
    const given = new Set(identities);
    const keys = new Set(
      albums.flatMap(({ identity, path }) => (given.has(identity) && exportKey(path)) || []),
    );
    for (const { identity, path } of albums)
      if (keys.has(exportKey(path) ?? '')) given.add(identity);
    return [...given];
  }

  withCover(cover: string): CoverSource | undefined {
    return this.#summaries.values().find((summary) => summary.cover === cover)?.source;
  }

  /** A part's own first picture may be one that is kept apart, so the cover is the newest photo. */
  #summary(key: string, parts: readonly string[]): Summary {
    const [db, paths] = [this.#db, JSON.stringify(parts)];
    const state = paths + String(db.prepare('SELECT max(id) FROM photo_files').pluck().get());
    const known = this.#summaries.get(key);
    if (known?.state === state) return known;

    const { pageCount = 0, id } =
      db
        .prepare<{ paths: string }, { pageCount: number; id: number | null }>(
          `SELECT count(*) AS pageCount, id, max(iif(motion ->> 'codec' IS NULL, coalesce(taken, ''), NULL)) FROM photos
          WHERE id IN (SELECT photo FROM photo_files WHERE ${OF_PARTS}) AND ${IS_SHOWN}`,
        )
        .get({ paths }) ?? {};
    const newest = db
      .prepare<
        { paths: string; id: unknown },
        Pick<Entry, 'file' | 'stamp'> & { path: string; index: number }
      >(
        `SELECT path, page_index AS "index", record ->> 'file' AS file, stamp
        FROM photo_files JOIN items ON items.id = item_id WHERE photo = @id AND +${OF_PARTS}`,
      )
      .get({ paths, id });
    const summary = {
      ...{ state, pageCount, cover: newest ? pictureId(newest) : '' },
      source: newest && { path: newest.path, index: newest.index, volume: null, picture: null },
    };
    this.#summaries.set(key, summary);
    return summary;
  }
}
