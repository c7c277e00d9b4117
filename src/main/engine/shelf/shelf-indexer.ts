import { type Cause, distinct } from '../../../shared/causes.ts';
import { isCancellation } from '../../../shared/errors.ts';
import { forEachVolume } from '../../items/item.ts';
import type { Connection } from '../db/connection.ts';
import type { BackgroundItem, WithBackgroundItem } from '../item/background-listing.ts';
import type { ItemStore } from '../item/item-store.ts';
import type { Drives } from './drives.ts';
import { type StaleItem, StaleItems } from './stale-items.ts';

export interface ShelfIndexerParts {
  db: Connection;
  items: ItemStore;
  drives: Drives;
  withItem: WithBackgroundItem;
}

/** A comic's pages rarely have captions, and a collection has millions of them. */
function hasHeadersToRead({ loaded, isPartial }: BackgroundItem): boolean {
  return loaded.item.kind === 'album' && !isPartial;
}

function isSlowToIndex(listed: BackgroundItem): boolean {
  return listed.loaded.text.exists || hasHeadersToRead(listed);
}

/** Puts items that nobody has open into the index, and makes them searchable. */
export class ShelfIndexer {
  readonly stale: StaleItems;
  readonly #parts: ShelfIndexerParts;
  /** The items that failed in this run, by path and modification time. */
  readonly #failed = new Set<string>();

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
        await this.#saveDescriptions(listed);
        if (isSlowToIndex(listed)) this.stale.mark(listed.row);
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

  #index(source: StaleItem): Promise<void> {
    return this.#parts.withItem(source, async (listed) => {
      const { item, text, index } = listed.loaded;
      if (source.isFound || source.isKept) await text.read();
      // An album that was only opened may be a whole home folder; its headers are read as it is viewed.
      if (hasHeadersToRead(listed)) {
        const pages = new Set([...(source.isFound ? item.pages.keys() : []), ...index.changed]);
        for (const page of pages) await index.shape(page, 'background');
        index.flush();
      }
      await this.#saveDescriptions(listed);
    });
  }

  #saveDescriptions({ loaded, row }: BackgroundItem): Promise<void> {
    return this.stale.markFreshAfter(row, () => loaded.saveDescriptions());
  }
}
