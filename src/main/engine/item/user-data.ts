import type { Bookmark, ItemView, Rotation } from '../../../shared/model/item.ts';
import type { Item } from '../../items/item.ts';
import type { Connection } from '../db/connection.ts';
import type { UserStore } from '../db/settings-store.ts';

/** A view as it is stored: where it points at pages, it names them. */
export type StoredView = Omit<ItemView, 'rotations' | 'shifts'> & {
  rotations?: [PagePlace, Rotation][];
  shifts?: PagePlace[];
};

/** What the user has made of one item: place, view and bookmarks, between indexes and names. */
export class UserData {
  readonly #item: Item;
  readonly #identity: string;
  readonly #user: UserStore;

  constructor(item: Item, identity: string, user: UserStore) {
    this.#item = item;
    this.#identity = identity;
    this.#user = user;
  }

  progress(): { position: number; view: ItemView } | undefined {
    const progress = this.#user.progress(this.#identity);
    if (!progress) return undefined;
    const { rotations, shifts, ...view } = progress.view;
    const turned = rotations?.flatMap(([place, rotation]): [number, Rotation][] => {
      const index = this.#find(place);
      return index === undefined ? [] : [[index, rotation]];
    });
    return {
      position: this.#nearest(progress),
      view: {
        ...view,
        ...(turned && { rotations: turned }),
        ...(shifts && { shifts: shifts.flatMap((place) => this.#find(place) ?? []) }),
      },
    };
  }

  saveProgress(index: number, { rotations, shifts, ...view }: ItemView): void {
    this.#user.saveProgress(this.#identity, {
      ...this.#placeOf(index),
      view: {
        ...view,
        rotations: rotations?.map(([page, rotation]) => [this.#placeOf(page), rotation]),
        shifts: shifts?.map((page) => this.#placeOf(page)),
      },
    });
  }

  /** A note outlives its page: it moves to the one that took its place, and joins any there. */
  bookmarks(): Bookmark[] {
    const stored = this.#user.bookmarks.list(this.#identity);
    return [...Map.groupBy(stored, (bookmark) => this.#nearest(bookmark))]
      .map(([index, here]) => ({ index, note: here.flatMap(({ note }) => note || []).join('\n') }))
      .sort((a, b) => a.index - b.index);
  }

  /** With no note, not even an empty one, the page's bookmark is removed. */
  setBookmark(index: number, note?: string): void {
    const { bookmarks } = this.#user;
    const old = bookmarks.list(this.#identity).filter((each) => this.#nearest(each) === index);
    const added = note === undefined ? undefined : { ...this.#placeOf(index), note };
    bookmarks.replace(this.#identity, old, added);
  }

  #placeOf(pageIndex: number): PagePlace {
    // An archive's names may be under its password too.
    const name = this.#item.isEncrypted ? '' : this.#item.pages[pageIndex]?.entry.name;
    return { pageName: name ?? '', pageIndex };
  }

  #find({ pageName, pageIndex }: PagePlace): number | undefined {
    const { pages } = this.#item;
    const there = pages[pageIndex]?.entry.name;
    if (there !== undefined && (there === pageName || pageName === '')) return pageIndex;
    const index = pages.findIndex(({ entry }) => entry.name === pageName);
    return index === -1 ? undefined : index;
  }

  /** A page that is gone gives way to the one that has taken its place. */
  #nearest(place: PagePlace): number {
    return this.#find(place) ?? Math.min(place.pageIndex, this.#item.pages.length - 1);
  }
}

/** The name finds a page again when others were added; the index, among equal names. */
export interface PagePlace {
  pageName: string;
  pageIndex: number;
}

export type StoredBookmark = PagePlace & { id: number; note: string };

/** The user's bookmarks. They hang from an item's identity, so they follow it when it moves. */
export class BookmarkStore {
  readonly #db: Connection;

  constructor(db: Connection) {
    this.#db = db;
  }

  list(identity: string): StoredBookmark[] {
    return this.#db
      .prepare<[string], StoredBookmark>(
        `SELECT id, page_name AS pageName, page_index AS pageIndex, note FROM bookmarks
         WHERE identity = ? ORDER BY id`,
      )
      .all(identity);
  }

  /** Takes some away and adds at most one, as one change. */
  replace(
    identity: string,
    old: readonly StoredBookmark[],
    added?: PagePlace & { note: string },
  ): void {
    this.#db.change(() => {
      for (const { id } of old) this.#db.prepare('DELETE FROM bookmarks WHERE id = ?').run(id);
      if (!added) return;
      this.#db
        .prepare(
          'INSERT INTO bookmarks (identity, page_name, page_index, note) VALUES (?, ?, ?, ?)',
        )
        .run(identity, added.pageName, added.pageIndex, added.note);
    });
  }
}
