import { setTimeout } from 'node:timers/promises';
import { REST_AFTER_TURN_MS } from '../pages/background-indexer.ts';
import type { LoadedItem } from './loaded-item.ts';

const MAX_OPEN_ITEMS = 8;

/** The last few items that were opened. Older ones are closed. */
export class OpenItems {
  /** In order of opening, the latest last. */
  readonly #items = new Map<string, LoadedItem>();

  get(id: string): LoadedItem | undefined {
    return this.#items.get(id);
  }

  all(): LoadedItem[] {
    return [...this.#items.values()];
  }

  add(loaded: LoadedItem): void {
    this.#items.delete(loaded.id);
    this.#items.set(loaded.id, loaded);
    for (const old of this.all().slice(0, -MAX_OPEN_ITEMS)) this.#remove(old);
  }

  /** Waits until no page has been turned for a while. */
  async whenAtRest(): Promise<void> {
    const rest = (): number =>
      Math.max(0, ...this.all().map(({ turnedAt }) => turnedAt)) + REST_AFTER_TURN_MS - Date.now();
    while (rest() > 0) await setTimeout(rest());
  }

  close(): void {
    for (const loaded of this.all()) this.#remove(loaded);
  }

  #remove(loaded: LoadedItem): void {
    loaded.close();
    this.#items.delete(loaded.id);
  }
}
