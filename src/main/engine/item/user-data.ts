/** What the user made of one item. No file can give it again, and it follows the item's identity. */
import type { Bookmark, ItemView, Rotation } from '../../../shared/model/item.ts';
import type { Item } from '../../items/item.ts';
import type { Connection } from '../db/connection.ts';

/** How a page is stored. The name finds it after pages were added, and the index among equal names. */
interface PageRef {
  pageName: string;
  pageIndex: number;
}

type StoredView = Omit<ItemView, 'rotations' | 'shifts'> & {
  rotations?: [PageRef, Rotation][];
  shifts?: PageRef[];
};

type StoredBookmark = PageRef & { id: number; note: string };

export class UserData {
  readonly #db: Connection;
  readonly #item: Pick<Item, 'pages' | 'isEncrypted'>;
  readonly #identity: string;

  constructor(db: Connection, item: Pick<Item, 'pages' | 'isEncrypted'>, identity: string) {
    this.#db = db;
    this.#item = item;
    this.#identity = identity;
  }

  progress(): { position: number; view: ItemView } | undefined {
    const row = this.#db
      .prepare<[string], PageRef & { view: string }>(
        'SELECT page_name AS pageName, page_index AS pageIndex, json(view) AS view FROM progress WHERE identity = ?',
      )
      .get(this.#identity);
    if (!row) return undefined;
    const { rotations, shifts, ...view } = JSON.parse(row.view) as StoredView;
    const turned = rotations?.flatMap(([page, rotation]): [number, Rotation][] => {
      const index = this.#find(page);
      return index === undefined ? [] : [[index, rotation]];
    });
    return {
      position: this.#nearest(row),
      view: {
        ...view,
        ...(turned && { rotations: turned }),
        ...(shifts && { shifts: shifts.flatMap((page) => this.#find(page) ?? []) }),
      },
    };
  }

  saveProgress(index: number, { rotations, shifts, ...rest }: ItemView): void {
    const view: StoredView = {
      ...rest,
      rotations: rotations?.map(([page, rotation]) => [this.#refTo(page), rotation]),
      shifts: shifts?.map((page) => this.#refTo(page)),
    };
    this.#db
      .prepare(
        `INSERT OR REPLACE INTO progress (identity, page_name, page_index, view, updated_at)
         VALUES (?, ?, ?, ?, ?)`,
      )
      .run(this.#identity, this.#refTo(index).pageName, index, JSON.stringify(view), Date.now());
  }

  /** If a bookmark's page is gone, it moves to the page now at that index, and notes there are joined. */
  bookmarks(): Bookmark[] {
    return [...Map.groupBy(this.#storedBookmarks(), (bookmark) => this.#nearest(bookmark))]
      .map(([index, here]) => ({ index, note: here.flatMap(({ note }) => note || []).join('\n') }))
      .sort((a, b) => a.index - b.index);
  }

  /** Without a note, not even an empty one, it removes the page's bookmark. */
  setBookmark(index: number, note?: string): void {
    this.#db.change(() => {
      for (const old of this.#storedBookmarks())
        if (this.#nearest(old) === index)
          this.#db.prepare('DELETE FROM bookmarks WHERE id = ?').run(old.id);
      if (note === undefined) return;
      this.#db
        .prepare(
          'INSERT INTO bookmarks (identity, page_name, page_index, note) VALUES (?, ?, ?, ?)',
        )
        .run(this.#identity, this.#refTo(index).pageName, index, note);
    });
  }

  #storedBookmarks(): StoredBookmark[] {
    return this.#db
      .prepare<[string], StoredBookmark>(
        `SELECT id, page_name AS pageName, page_index AS pageIndex, note FROM bookmarks
         WHERE identity = ? ORDER BY id`,
      )
      .all(this.#identity);
  }

  #refTo(pageIndex: number): PageRef {
    // An encrypted archive's file names may be secret too.
    const name = this.#item.isEncrypted ? '' : this.#item.pages[pageIndex]?.entry.name;
    return { pageName: name ?? '', pageIndex };
  }

  #find({ pageName, pageIndex }: PageRef): number | undefined {
    const { pages } = this.#item;
    const there = pages[pageIndex]?.entry.name;
    if (there !== undefined && (there === pageName || pageName === '')) return pageIndex;
    const index = pages.findIndex(({ entry }) => entry.name === pageName);
    return index === -1 ? undefined : index;
  }

  /** If the page is gone, the one that now has its index. */
  #nearest(page: PageRef): number {
    return this.#find(page) ?? Math.min(page.pageIndex, this.#item.pages.length - 1);
  }
}
