import { LRUCache } from 'lru-cache';
import type { LoadedItem } from './loaded-item.ts';

function isRecognising({ text }: LoadedItem): boolean {
  return text.status().work?.kind === 'recognising';
}

/**
 * The items that are loaded, by id. When it is full, the least recently used is closed, though not
 * before its text has been recognised.
 */
export class ItemCache {
  readonly #items: LRUCache<string, LoadedItem>;
  readonly #loading = new Map<string, Promise<LoadedItem>>();
  /** Those that were pushed out while their text was being recognised. */
  readonly #recognising = new Map<string, LoadedItem>();
  #isClosed = false;

  constructor(max: number) {
    this.#items = new LRUCache({
      max,
      dispose: (loaded, id, reason) => {
        // An item that is opened again takes over the work on its text.
        if (reason === 'set') loaded.leave();
        else if (reason === 'evict' && isRecognising(loaded)) this.#recognising.set(id, loaded);
        else loaded.close();
      },
    });
  }

  get(id: string): LoadedItem | undefined {
    return this.#items.get(id) ?? this.#recognising.get(id);
  }

  /** Callers that ask for one id at the same time share one loading. */
  async getOrLoad(id: string, load: () => Promise<LoadedItem>): Promise<LoadedItem> {
    const known = this.get(id) ?? this.#loading.get(id);
    if (known) return known;
    const loading = load().then((loaded) => this.add(loaded));
    this.#loading.set(id, loading);
    return loading.finally(() => this.#loading.delete(id));
  }

  /** Closes it, so that it is loaded afresh. */
  delete(id: string): void {
    this.#items.delete(id);
    this.#closeSetAside((loaded) => loaded.id === id);
  }

  all(): LoadedItem[] {
    return [...this.#items.values(), ...this.#recognising.values()];
  }

  add(loaded: LoadedItem): LoadedItem {
    this.#recognising.delete(loaded.id);
    this.#closeSetAside((other) => !isRecognising(other));
    if (this.#isClosed) loaded.close();
    else this.#items.set(loaded.id, loaded);
    return loaded;
  }

  close(): void {
    this.#isClosed = true;
    this.#items.clear();
    this.#closeSetAside(() => true);
  }

  #closeSetAside(isDone: (loaded: LoadedItem) => boolean): void {
    for (const loaded of this.#recognising.values().filter(isDone)) {
      this.#recognising.delete(loaded.id);
      loaded.close();
    }
  }
}
