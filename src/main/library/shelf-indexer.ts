import type { Database } from 'better-sqlite3';
import type { Drives } from './drives.ts';
import type { ItemSource, ItemStore, StaleItem } from './item-store.ts';
import { NoteStore } from './note-store.ts';
import type { Skim, Skimmed } from './skimming.ts';

export interface ShelfIndexerParts {
  db: Database;
  items: ItemStore;
  drives: Drives;
  skim: Skim;
}

/** Whether indexing it takes more than its listing. */
function isSlowToIndex({ loaded: { item }, isPartial }: Skimmed): boolean {
  return item.ocrFiles.length > 0 || (item.kind === 'album' && !isPartial);
}

/** Puts items that nobody has open into the index, and makes them searchable. */
export class ShelfIndexer {
  readonly #parts: ShelfIndexerParts;

  constructor(parts: ShelfIndexerParts) {
    this.#parts = parts;
  }

  /** Lists a path's item, with all its volumes. What is slow to index is left stale, for later. */
  async add(path: string): Promise<void> {
    const { items, skim } = this.#parts;
    const addVolume = (volume: string | null): Promise<{ rows: number[]; others: string[] }> =>
      skim({ path, volume, picture: null }, async (skimmed) => {
        if (isSlowToIndex(skimmed)) items.markStale(skimmed.row);
        else await this.#saveNotes(skimmed);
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

  /** The items whose words have changed since they were last made searchable. */
  stale(among: 'items' | 'shelved'): StaleItem[] {
    return this.#parts.items.stale(among);
  }

  /** One that cannot be opened stays stale, and is tried again. */
  async tryToIndex(source: StaleItem): Promise<void> {
    const { drives } = this.#parts;
    if (!(await drives.probe(source.path))) return;
    await drives.watch(source.path, this.#index(source, source.isFound)).catch(() => undefined);
  }

  /** Of an item that was only opened, no more is read than opening it did. */
  #index(source: ItemSource, readsAll: boolean): Promise<void> {
    return this.#parts.skim(source, async (skimmed) => {
      const { item, text, index } = skimmed.loaded;
      if (readsAll && isSlowToIndex(skimmed)) {
        await text.read();
        if (item.kind === 'album')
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
