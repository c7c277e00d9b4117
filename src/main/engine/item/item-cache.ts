import { LRUCache } from 'lru-cache';
import type { LoadedItem } from './loaded-item.ts';

/** The items that are loaded, by id. When it is full, the least recently used is closed. */
export class ItemCache {
  readonly #items: LRUCache<string, LoadedItem>;
  readonly #loading = new Map<string, Promise<LoadedItem>>();
  #isClosed = false;

  constructor(max: number) {
    this.#items = new LRUCache({
      max,
      // An item that is opened again takes over the work on its text.
      dispose: (loaded, _id, reason) => reason !== 'set' && loaded.close(),
    });
  }

  get(id: string): LoadedItem | undefined {
    return this.#items.get(id);
  }

  /** Callers that ask for one id at the same time share one loading. */
  async getOrLoad(id: string, load: () => Promise<LoadedItem>): Promise<LoadedItem> {
    const known = this.#items.get(id) ?? this.#loading.get(id);
    if (known) return known;
    const loading = load().then((loaded) => this.add(loaded));
    this.#loading.set(id, loading);
    return loading.finally(() => this.#loading.delete(id));
  }

  all(): LoadedItem[] {
    return [...this.#items.values()];
  }

  add(loaded: LoadedItem): LoadedItem {
    if (this.#isClosed) loaded.close();
    else this.#items.set(loaded.id, loaded);
    return loaded;
  }

  close(): void {
    this.#isClosed = true;
    this.#items.clear();
  }
}
