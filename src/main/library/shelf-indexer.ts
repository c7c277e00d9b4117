import type { Drives } from './drives.ts';
import type { ItemStore, StaleItem } from './item-store.ts';
import { NoteStore } from './note-store.ts';
import { isCancellation } from './page-index.ts';
import type { Skim, Skimmed } from './skimming.ts';
import type { Connection } from './storage/connection.ts';

export interface ShelfIndexerParts {
  db: Connection;
  items: ItemStore;
  drives: Drives;
  skim: Skim;
}

/** A comic's pages rarely have captions, and a collection has millions of them. */
function hasHeadersToRead({ loaded, isPartial }: Skimmed): boolean {
  return loaded.item.kind === 'album' && !isPartial;
}

function isSlowToIndex(skimmed: Skimmed): boolean {
  return skimmed.loaded.item.ocrFiles.length > 0 || hasHeadersToRead(skimmed);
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
      skim({ path, volume, picture: null }, async (skimmed) => {
        await this.#saveNotes(skimmed);
        if (isSlowToIndex(skimmed)) items.markStale(skimmed.row);
        const { volumes, volume: own } = skimmed.loaded.item;
        return { rows: [skimmed.row], others: volumes.filter((each) => each !== own) };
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
      this.#parts.skim({ path, volume, picture: null }, async (skimmed) => {
        const { item, text, identity } = skimmed.loaded;
        keep(skimmed.row, identity);
        await text.read();
        await this.#saveNotes(skimmed);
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
    return this.#parts.skim(source, async (skimmed) => {
      const { item, text, index } = skimmed.loaded;
      if (source.isFound || source.isKept) await text.read();
      // An album that was only opened may be a whole home folder; its headers are read as it is viewed.
      if (source.isFound && hasHeadersToRead(skimmed)) {
        for (const page of item.pages.keys()) await index.shape(page, 'background');
        index.flush();
      }
      await this.#saveNotes(skimmed);
    });
  }

  async #saveNotes({ loaded, row }: Skimmed): Promise<void> {
    const { db, items } = this.#parts;
    await items.freshen(row, () => loaded.notes.saveTo(new NoteStore(db, loaded.identity)));
  }
}
