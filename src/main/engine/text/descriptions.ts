import { setImmediate } from 'node:timers/promises';
import { descriptionOf, descriptionTokens } from '../../../shared/text/descriptions.ts';
import { pagesAndFilms } from '../../items/films.ts';
import type { Item, Page } from '../../items/item.ts';
import type { Towns } from '../../places/towns.ts';
import type { DescriptionStore } from '../db/description-store.ts';
import { pageKey } from '../ids.ts';
import type { ListPages } from '../pages/list-pages.ts';
import { NO_METADATA, type PageIndex } from '../pages/page-index.ts';
import { withSidecars } from '../pages/sidecar-metadata.ts';

/** Few enough to be done within a frame. */
const PAGES_PER_STEP = 200;

interface Description {
  text: string;
  tokens: string;
  /** Until the page has been measured, its own caption and keywords are missing. */
  isWhole: boolean;
}

/** The names, captions, keywords and places of one item's pages and films, as far as they are known. */
export class PageDescriptions {
  readonly #item: Item;
  readonly #pages: Page[] | ListPages;
  readonly #index: PageIndex;
  readonly #towns: Towns;
  readonly #known: (Description | undefined)[] = [];

  constructor(item: Item, pages: Page[] | ListPages, index: PageIndex, towns: Towns) {
    this.#towns = towns;
    this.#item = item;
    this.#pages = pages;
    this.#index = index;
  }

  /** A book's leaves are all named after the book, so its title would match every page. */
  get exist(): boolean {
    return this.#item.kind !== 'book';
  }

  async text(index: number): Promise<string> {
    return (await this.#describe(index)).text;
  }

  /** As `descriptionTokens` has them, for every page. */
  async tokens(): Promise<string[]> {
    const tokens: string[] = [];
    for (let index = 0; index < this.#pages.length; index++) {
      tokens.push((await this.#describe(index)).tokens);
      if (tokens.length % PAGES_PER_STEP === 0) await setImmediate();
    }
    return tokens;
  }

  async saveTo(store: DescriptionStore): Promise<void> {
    const pages = pagesAndFilms(this.#item);
    for (let from = 0; from < pages.length; from += PAGES_PER_STEP) {
      const batch = [];
      for (const [offset, { entry, label }] of pages.slice(from, from + PAGES_PER_STEP).entries()) {
        const index = from + offset;
        batch.push({ page: pageKey(entry), index, label, text: await this.text(index) });
      }
      store.save(batch);
      await setImmediate();
    }
    store.truncate(pages.length);
  }

  async #describe(index: number): Promise<Description> {
    if (!this.exist) return { text: '', tokens: '', isWhole: true };
    const isWhole = this.#index.known(index) !== undefined;
    const before = this.#known[index];
    if (before?.isWhole === isWhole) return before;
    const own = isWhole ? await this.#index.metadata(index) : NO_METADATA;
    const { iptc, town } = await withSidecars(own, this.#pages.at(index), this.#towns);
    const text = descriptionOf(this.#index.entry(index).name, iptc, town);
    return (this.#known[index] = { text, tokens: descriptionTokens(text), isWhole });
  }
}
