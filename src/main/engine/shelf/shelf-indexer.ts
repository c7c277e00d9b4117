import type { Connection } from '../db/connection.ts';
import type { BackgroundItem, WithBackgroundItem } from '../item/background-listing.ts';
import type { ItemStore, StaleItem } from '../item/item-store.ts';
import { isCancellation } from '../pages/page-index.ts';
import { DescriptionStore } from '../text/descriptions.ts';
import type { Drives } from './drives.ts';

export interface ShelfIndexerParts {
  db: Connection;
  items: ItemStore;
  drives: Drives;
  skim: WithBackgroundItem;
}

/** A comic's pages rarely have captions, and a collection has millions of them. */
function hasHeadersToRead({ loaded, isPartial }: BackgroundItem): boolean {
  return loaded.item.kind === 'album' && !isPartial;
}

function isSlowToIndex(listed: BackgroundItem): boolean {
  return listed.loaded.item.ocrFiles.length > 0 || hasHeadersToRead(listed);
}

/** Puts items that nobody has open into the index, and makes them searchable. */
export class ShelfIndexer {
  readonly #parts: ShelfIndexerParts;
  /** Those that have failed in this run, each as it was then. */
  readonly #failed = new Set<string>();

  constructor(parts: ShelfIndexerParts) {
    this.#parts = parts;
  }

  /** Lists a path's item, with all its volumes. What is slow to index is left stale, for later. */
  async add(path: string): Promise<void> {
    const { items, skim } = this.#parts;
    const addVolume = (volume: string | null): Promise<{ rows: number[]; others: string[] }> =>
      skim({ path, volume, picture: null }, async (listed) => {
        await this.#saveDescriptions(listed);
        if (isSlowToIndex(listed)) items.markStale(listed.row);
        const { volumes, volume: own } = listed.loaded.item;
        return { rows: [listed.row], others: volumes.filter((each) => each !== own) };
      });
    const { rows, others } = await addVolume(null);
    const failures: unknown[] = [];
    for (const volume of others) {
      await addVolume(volume).then(
        (added) => rows.push(...added.rows),
        (error: unknown) => failures.push(error),
      );
    }
    if (failures.length > 0) throw failures[0];
    items.forgetOtherVolumes(path, rows);
  }

  /** Like `add`, but leaves nothing for later. Returns the volumes' warnings. */
  async addWithText(
    path: string,
    keep: (row: number, identity: string) => void,
  ): Promise<string[]> {
    const warnings: string[] = [];
    const addVolume = (volume: string | null): Promise<string[]> =>
      this.#parts.skim({ path, volume, picture: null }, async (listed) => {
        const { item, text, identity } = listed.loaded;
        keep(listed.row, identity);
        await text.read();
        await this.#saveDescriptions(listed);
        warnings.push(...item.warnings, ...text.status().warnings);
        return item.volumes.filter((each) => each !== item.volume);
      });
    for (const volume of await addVolume(null)) await addVolume(volume);
    return [...new Set(warnings)];
  }

  /** The items whose words have changed since they were last made searchable. */
  stale(among: 'items' | 'shelved'): StaleItem[] {
    return this.#parts.items.stale(among);
  }

  /** One that cannot be opened stays stale, and is tried again when it changes or in the next run. */
  async tryToIndex(source: StaleItem): Promise<void> {
    const { drives } = this.#parts;
    const stats = await drives.probe(source.path);
    const attempt = JSON.stringify([source.path, source.volume, stats?.mtimeMs]);
    if (!stats || this.#failed.has(attempt)) return;
    await drives.watch(source.path, this.#index(source)).catch((error: unknown) => {
      if (!isCancellation(error) && !drives.isHung(source.path)) this.#failed.add(attempt);
    });
  }

  #index(source: StaleItem): Promise<void> {
    return this.#parts.skim(source, async (listed) => {
      const { item, text, index } = listed.loaded;
      if (source.isFound || source.isKept) await text.read();
      // An album that was only opened may be a whole home folder; its headers are read as it is viewed.
      if (source.isFound && hasHeadersToRead(listed)) {
        for (const page of item.pages.keys()) await index.shape(page, 'background');
        index.flush();
      }
      await this.#saveDescriptions(listed);
    });
  }

  async #saveDescriptions({ loaded, row }: BackgroundItem): Promise<void> {
    const { db, items } = this.#parts;
    await items.markFreshAfter(row, () =>
      loaded.notes.saveTo(new DescriptionStore(db, loaded.identity)),
    );
  }
}
