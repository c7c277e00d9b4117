import { type Cause, distinct } from '../../../shared/causes.ts';
import { isCancellation } from '../../../shared/errors.ts';
import { exportKey } from '../../../shared/files/part-names.ts';
import { forEachVolume } from '../../items/item.ts';
import type { Connection } from '../db/connection.ts';
import type { BackgroundItem, WithBackgroundItem } from '../item/background-listing.ts';
import type { ItemStore } from '../item/item-store.ts';
import type { Drives } from './drives.ts';
import { type PhotoIndexer, type PhotoIndexing, photoStamp } from './photo-indexer.ts';
import { type StaleItem, StaleItems } from './stale-items.ts';

export interface ShelfIndexerParts {
  db: Connection;
  items: ItemStore;
  drives: Drives;
  withItem: WithBackgroundItem;
  photos: PhotoIndexer;
}

export interface PartIndexing extends PhotoIndexing {
  /** It is to be among the recent items. */
  isOpened?: boolean;
  signal: AbortSignal;
}

/** A comic's pages rarely have captions, and a collection has millions of them. */
function hasHeadersToRead({ loaded }: BackgroundItem): boolean {
  return loaded.item.kind === 'album';
}

/** Puts items that nobody has open into the index, and makes them searchable. */
export class ShelfIndexer {
  readonly stale: StaleItems;
  readonly #parts: ShelfIndexerParts;
  /** The items that failed in this run, by path and modification time. */
  readonly #failed = new Set<string>();
  /** By path. A scan and an opening may both want an album read. */
  readonly #reading = new Map<string, Promise<void>>();
  /** The folders that have been looked through in this run. */
  readonly #lookedThrough = new Set<string>();

  constructor(parts: ShelfIndexerParts) {
    this.stale = new StaleItems(parts.db);
    this.#parts = parts;
  }

  /** Lists a path's item, with all its volumes. What is slow to index is left stale, for later. */
  async add(path: string): Promise<void> {
    const { items, withItem } = this.#parts;
    const rows: number[] = [];
    const failures: unknown[] = [];
    await forEachVolume((volume) =>
      withItem({ path, volume: volume ?? null, picture: null }, async (listed) => {
        if (!hasHeadersToRead(listed)) await this.#saveDescriptions(listed);
        if (hasHeadersToRead(listed) || listed.loaded.text.exists) this.stale.mark(listed.row);
        rows.push(listed.row);
        return listed.loaded.item;
      }).catch((error: unknown) => void failures.push(error)),
    );
    if (failures.length > 0) throw failures[0];
    items.forgetOtherVolumes(path, rows);
  }

  /** Like `add`, but also reads its text and puts it on the shelf. Returns the volumes' warnings. */
  async addWithText(path: string): Promise<Cause[]> {
    const { items, withItem } = this.#parts;
    const warnings: Cause[] = [];
    await forEachVolume((volume) =>
      withItem({ path, volume: volume ?? null, picture: null }, async (listed) => {
        const { item, text, identity } = listed.loaded;
        items.shelve(listed.row, identity);
        await text.read();
        await this.#saveDescriptions(listed);
        warnings.push(...item.warnings, ...text.status().warnings);
        return item;
      }),
    );
    return distinct(warnings);
  }

  /** One that cannot be opened stays stale, and is tried again when it changes or in the next run. */
  async tryToIndex(source: StaleItem): Promise<void> {
    const { drives, items } = this.#parts;
    const stats = await drives.probe(source.path);
    const attempt = JSON.stringify([source.path, source.volume, stats?.mtimeMs]);
    const isErased = !items.has(source.path);
    if (!stats || isErased || this.#failed.has(attempt)) return;
    await drives.watch(source.path, this.#index(source)).catch((error: unknown) => {
      if (!isCancellation(error) && !drives.isHung(source.path)) this.#failed.add(attempt);
    });
  }

  /**
   * Marks the albums that have changed where no added folder would notice: those that were only
   * opened, and exports that have gained a part.
   */
  async noticeChanges(): Promise<void> {
    const { drives } = this.#parts;
    const stamps = new Map<string, string>();
    for (const { id, path, stamp, isFound } of this.stale.readAlbums()) {
      const key = exportKey(path);
      const stats = (key ?? !isFound) && !drives.isOffline(path) && (await drives.probe(path));
      if (!stats) continue;
      const now = stamps.get(key ?? path) ?? (await photoStamp(path));
      stamps.set(key ?? path, now);
      // A folder's own time says nothing of its subfolders.
      const isUnsure = !isFound && stats.isDirectory() && !this.#lookedThrough.has(path);
      if (now !== stamp || isUnsure) this.stale.mark(id);
    }
  }

  /** Puts one part of an export on the shelf, and reads its photos. */
  addPart(path: string, how: PartIndexing): Promise<void> {
    const { items, withItem } = this.#parts;
    return this.#once(path, () =>
      withItem({ path, volume: null, picture: null, isWhole: true }, async (listed) => {
        if (!hasHeadersToRead(listed)) return;
        // Its row keeps it within reach of an erasure, and is not on the shelf.
        how.signal.throwIfAborted();
        items.shelve(listed.row, listed.loaded.identity, how.isOpened);
        items.keep(listed.row, Date.now());
        await this.#readPhotos(listed, how);
      }),
    );
  }

  /** For when nothing more is to be indexed for now. */
  finish(): Promise<void> {
    return this.#parts.photos.finish();
  }

  async #index(source: StaleItem): Promise<void> {
    const stamp = source.isInPhotos ? await photoStamp(source.path) : '';
    const index = async (listed: BackgroundItem): Promise<void> => {
      const { text, index } = listed.loaded;
      if (source.isFound || source.isKept) await text.read();
      if (source.isInPhotos && hasHeadersToRead(listed)) return this.#readPhotos(listed, { stamp });
      if (hasHeadersToRead(listed) && !listed.isPartial) {
        for (const page of index.changed) await index.shape(page, 'background');
        index.flush();
      }
      await this.#saveDescriptions(listed);
    };
    return this.#once(source.path, () =>
      this.#parts.withItem({ ...source, isWhole: source.isInPhotos }, index),
    );
  }

  /** In turn, so that the second finds the work done. */
  #once(path: string, work: () => Promise<void>): Promise<void> {
    const reading = (this.#reading.get(path) ?? Promise.resolve())
      .catch(() => undefined)
      .then(work);
    this.#reading.set(path, reading);
    return reading.finally(() => this.#reading.get(path) === reading && this.#reading.delete(path));
  }

  async #readPhotos(listed: BackgroundItem, how: PhotoIndexing): Promise<void> {
    const { photos } = this.#parts;
    await photos.index(listed, how);
    await this.stale.markFreshAfter(listed.row, () => photos.saveDescriptions(listed));
    this.#lookedThrough.add(listed.loaded.item.path);
  }

  #saveDescriptions({ loaded, row }: BackgroundItem): Promise<void> {
    return this.stale.markFreshAfter(row, () => loaded.saveDescriptions());
  }
}
