/** Keeps each page of recognised text with the picture that it was made from. */
import type { Item } from '../../items/item.ts';
import { RANK } from '../../processes/priority-queue.ts';
import { detachedKey, type RecognisedText, type TextStore } from '../db/text-store.ts';
import { pageKey } from '../ids.ts';
import type { PageRefs } from '../pages/page-refs.ts';

export class RecognisedPages {
  readonly #store: TextStore;
  readonly #item: Item;
  readonly #refs: PageRefs;

  constructor(store: TextStore, item: Item, refs: PageRefs) {
    this.#store = store;
    this.#item = item;
    this.#refs = refs;
  }

  /** Whether every page of text is known to be under its own picture's key, without reading any. */
  areInPlace(): boolean {
    return this.#store
      .recognised()
      .every(({ key, page }) => !page || key === this.#keyAt(this.#refs.find(page)));
  }

  /** Moves text to where its picture is now, and detaches the text of pictures that are gone. */
  async follow(): Promise<void> {
    for (const { page } of this.#store.recognised())
      if (page && this.#refs.find(page) === undefined) await this.#refs.locate(page, true);

    const placed = this.#store.recognised().map((text) => {
      const index = text.page ? this.#refs.find(text.page) : undefined;
      return { ...text, wanted: text.page ? this.#keyAt(index) : text.key };
    });
    const taken = new Set(this.#store.sources().keys());
    const moving = placed.filter(({ key, wanted }) => key !== wanted);
    for (const { key } of moving) taken.delete(key);
    const moves = moving.flatMap(({ key: from, page, language, wanted }) => {
      const key = wanted && !taken.has(wanted) ? wanted : page && detachedKey(page);
      if (!key || key === from) return [];
      taken.add(key);
      return { from, to: { key, page, language } satisfies RecognisedText };
    });
    if (moves.length > 0) this.#store.move(moves);
  }

  /** For new text, and for text from schema 4, which is tied only to a name and a size. */
  async addHashes(): Promise<void> {
    const unhashed = this.#store.recognised().filter(({ page }) => !page?.hash);
    if (unhashed.length === 0) return;
    const indexes = new Map(this.#item.pages.map(({ entry }, index) => [pageKey(entry), index]));
    for (const { key } of unhashed) {
      const index = indexes.get(key);
      if (index !== undefined && (await this.#refs.hash(index, RANK.background)))
        this.#store.setRef(key, this.#refs.refTo(index));
    }
  }

  #keyAt(index = -1): string | undefined {
    const page = this.#item.pages[index];
    return page && pageKey(page.entry);
  }
}
