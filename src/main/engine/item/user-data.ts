/**
 * What the user made of an open item. What belongs to a page that the item no longer has is not
 * shown, but it is kept, in case the page returns.
 */
import { isDeepStrictEqual } from 'node:util';
import { baseName } from '../../../shared/files/names.ts';
import {
  type Bookmark,
  isSameSpot,
  type ItemView,
  type Rotation,
} from '../../../shared/model/item.ts';
import type { Item } from '../../items/item.ts';
import { RANK } from '../../processes/priority-queue.ts';
import type { Connection } from '../db/connection.ts';
import { SavedItemStore } from '../db/saved-item-store.ts';
import { bound, isStart, type PageRef, type StoredView } from '../db/saved-item.ts';
import type { PageRefs } from '../pages/page-refs.ts';
import type { Identified } from './identifier.ts';

export class UserData {
  readonly #db: Connection;
  readonly #store: SavedItemStore;
  readonly #item: Item;
  readonly #refs: PageRefs;
  #toSample: number[];
  #hashing: Promise<unknown> = Promise.resolve();

  constructor(db: Connection, item: Item, refs: PageRefs, { identity, toSample }: Identified) {
    this.#db = db;
    this.#store = new SavedItemStore(db, identity);
    this.#item = item;
    this.#refs = refs;
    this.#toSample = toSample;
  }

  /** Reads the pages that it takes to tell where the stored ones are now. Call it before the rest. */
  async locatePages(): Promise<void> {
    this.#refs.allowForPageCount(this.#store.samples().pageCount);
    for (const ref of this.#store.markedPages())
      if (this.#refs.find(ref) === undefined) await this.#refs.locate(ref, true);
    // A new item's samples are stored at once, so that an import or a crash finds some.
    if (this.#store.samples().samples.length === 0) this.#saveSamples();
  }

  /**
   * Hashes the pages that were stored without a hash, so that they are found after an edit too.
   * Saving does not wait for this, as it reads the pages.
   */
  addHashes(rank: number = RANK.unreported): Promise<void> {
    const done = this.#hashing.then(() => this.#addHashes(rank));
    this.#hashing = done.catch(() => undefined);
    return done;
  }

  isFinished(): boolean {
    return this.#store.finishedAt() !== null;
  }

  /** If the page is gone, the position is that of the page that now has its index. */
  progress(): { position: number; depth?: number; view: ItemView } | undefined {
    const progress = this.#store.progress();
    if (!progress) return undefined;
    const { pages, isSelection, start } = this.#item;
    const { rotations, shifts, ...view } = progress.view;
    const turned = rotations?.flatMap(([page, rotation]): [number, Rotation][] => {
      const index = this.#refs.find(page);
      return index === undefined ? [] : [[index, rotation]];
    });
    const nearest = isSelection ? start : Math.min(progress.page.pageIndex, pages.length - 1);
    const found = isStart(progress.page) ? start : this.#refs.find(progress.page);
    return {
      position: found ?? nearest,
      depth: found === undefined ? undefined : progress.depth,
      view: {
        ...view,
        ...(turned && { rotations: firstOfEach(turned) }),
        ...(shifts && {
          shifts: [...new Set(shifts.flatMap((page) => this.#refs.find(page) ?? []))],
        }),
      },
    };
  }

  saveProgress(
    index: number,
    { rotations = [], shifts = [], ...rest }: ItemView,
    depth?: number,
  ): void {
    const refs = this.#refs;
    this.#db.change(() => {
      const before = this.#store.progress()?.view ?? {};
      const isAbsent = (page: PageRef): boolean => refs.find(page) === undefined;
      const view: StoredView = {
        ...rest,
        rotations: orNone([
          ...rotations.map(([page, turn]): [PageRef, Rotation] => [bound(refs.refTo(page)), turn]),
          ...(before.rotations ?? []).filter(([page]) => isAbsent(page)),
        ]),
        shifts: orNone([
          ...shifts.map((page) => bound(refs.refTo(page))),
          ...(before.shifts ?? []).filter(isAbsent),
        ]),
      };
      this.#store.setProgress({ page: refs.refTo(index), depth, view, updatedAt: Date.now() });
    });
  }

  /** An import can give a spot several, whose notes are joined. */
  bookmarks(): Bookmark[] {
    const found = this.#store.bookmarks().flatMap(({ page, ...rest }) => {
      const index = this.#refs.find(page);
      return index === undefined ? [] : { index, ...rest };
    });
    return [...Map.groupBy(found, ({ index, depth }) => `${index} ${depth}`).values()]
      .flatMap((here) => {
        const note = [...new Set(here.flatMap(({ note }) => note || []))].join('\n');
        return here[0] ? { ...here[0], note } : [];
      })
      .sort((a, b) => a.index - b.index || (a.depth ?? 0) - (b.depth ?? 0));
  }

  /** A note of undefined removes the bookmark. */
  setBookmark(index: number, note?: string, depth?: number): void {
    this.#db.change(() => {
      const others = this.#store
        .bookmarks()
        .filter(
          (other) =>
            !isSameSpot({ ...other, index: this.#refs.find(other.page) ?? -1 }, { index, depth }),
        );
      const own = note === undefined ? [] : [{ page: this.#refs.refTo(index), depth, note }];
      this.#store.setBookmarks([...others, ...own]);
    });
  }

  async #addHashes(rank: number): Promise<void> {
    const refs = this.#refs;
    const unhashed = this.#store
      .markedPages()
      .flatMap((ref) => (ref.hash ? [] : (refs.find(ref) ?? [])));
    for (const index of [...this.#toSample, ...unhashed]) await refs.hash(index, rank);
    this.#saveSamples();
    if (this.#toSample.every((index) => refs.refTo(index).hash)) this.#toSample = [];
    if (this.#store.markedPages().some((ref) => !isDeepStrictEqual(this.#renewed(ref), ref)))
      this.#renewAll();
  }

  /** The page as it is now, which the next change is measured from. */
  #renewed(ref: PageRef): PageRef {
    // A selection has names and indexes of its own.
    const index = ref.hash && this.#item.isSelection ? undefined : this.#refs.find(ref);
    if (index === undefined || isStart(ref)) return ref;
    const now = bound(this.#refs.refTo(index));
    return {
      ...now,
      checksum: now.checksum ?? ref.checksum ?? null,
      hash: now.hash ?? ref.hash ?? null,
    };
  }

  #renewAll(): void {
    const renewed = (ref: PageRef): PageRef => this.#renewed(ref);
    this.#db.change(() => {
      this.#store.setBookmarks(
        this.#store.bookmarks().map((bookmark) => ({ ...bookmark, page: renewed(bookmark.page) })),
      );
      const progress = this.#store.progress();
      if (!progress) return;
      const { view } = progress;
      view.rotations &&= view.rotations.map(([page, turn]) => [renewed(page), turn]);
      view.shifts &&= view.shifts.map(renewed);
      this.#store.setProgress({ ...progress, page: renewed(progress.page) });
    });
  }

  #saveSamples(): void {
    if (this.#toSample.length === 0) return;
    const stored = this.#store.samples().samples;
    const samples = this.#toSample.map((index) => {
      const ref = this.#refs.refTo(index);
      // A listing that has unpacked nothing must not lose the hashes of an earlier opening.
      ref.hash ??= stored.find(({ checksum }) => checksum && checksum === ref.checksum)?.hash;
      // Without its folder, which packing an archive again may add or drop.
      return { ...ref, pageName: baseName(ref.pageName) };
    });
    // Names and sizes alone would take other pictures for these.
    if (samples.some(({ hash, checksum }) => hash ?? checksum))
      this.#store.setSamples({ pageCount: this.#item.pages.length, samples, isImported: false });
  }
}

/** An import can give a page several rotations, under its other names. The latest comes first. */
function firstOfEach(rotations: [number, Rotation][]): [number, Rotation][] {
  return [...Map.groupBy(rotations, ([index]) => index).values()].flatMap((all) => all.slice(0, 1));
}

function orNone<T>(list: T[]): T[] | undefined {
  return list.length > 0 ? list : undefined;
}
