/** Puts the text that was recognised in a picture, anywhere, into the index of an item that shows it. */
import { setImmediate } from 'node:timers/promises';
import { isPart, type Item } from '../../items/item.ts';
import { RANK } from '../../processes/priority-queue.ts';
import { pack, type PackedText, TEXT_EDITION, unpack } from '../../text/jobs.ts';
import type { RecognisedStore } from '../db/recognised-store.ts';
import type { TextSource, TextStore } from '../db/text-store.ts';
import { pageKey, sampleIndexes } from '../ids.ts';
import type { PageRefs } from '../pages/page-refs.ts';

export interface RecognisedPagesParts {
  item: Item;
  identity: string;
  refs: PageRefs;
  store: TextStore;
  recognised: RecognisedStore;
}

export class RecognisedPages {
  readonly #parts: RecognisedPagesParts;

  constructor(parts: RecognisedPagesParts) {
    this.#parts = parts;
  }

  /** Whether all that is indexed is known to be on its own picture, without reading any. */
  areInPlace(): boolean {
    const indexed = [...this.#parts.store.sources()].filter(
      ([, { origin }]) => origin === 'recognised',
    );
    const stamps = new Map(
      indexed[0] && this.#parts.item.pages.map((_, at) => [this.#key(at), this.#stamp(at)]),
    );
    return indexed.every(([key, { stamp }]) => stamp === stamps.get(key));
  }

  /** Brings the index up to date. Unless it is to be thorough, only likely pages are read. */
  async follow(signal: AbortSignal, isThorough: boolean): Promise<void> {
    const { item, refs, store, recognised } = this.#parts;
    if (recognised.isEmpty && this.areInPlace()) return;
    const indexed = store.sources();
    const isOwn = await this.#wasRecognised(indexed);
    const sizes = recognised.sizesAmong(item.pages.map(({ entry }) => entry.size));
    const lost = new Set(indexed.keys().filter((key) => indexed.get(key)?.origin === 'recognised'));
    for (const [index, { entry }] of item.pages.entries()) {
      const source = indexed.get(this.#key(index));
      if (source?.origin === 'file' || !(isOwn || isThorough || sizes.has(entry.size))) continue;
      const isKnown = source?.stamp === this.#stamp(index);
      const hash = isKnown ? source.hash : await refs.hash(index, RANK.background, isOwn);
      if (signal.aborted) return;
      if (hash && this.#show(index, hash, source)) lost.delete(this.#key(index));
      await setImmediate();
    }
    if (lost.size > 0) store.remove([...lost]);
  }

  /** Whether the page's picture has text in this language. It is read to tell. */
  async has(index: number, language: string): Promise<boolean> {
    const hash = await this.#parts.refs.hash(index, RANK.background, true);
    return !!hash && this.#parts.recognised.languagesOf(hash).includes(language);
  }

  /** After `has`. A page that has text in another language goes on showing that. */
  add(index: number, language: string, { bytes }: PackedText): void {
    const { identity, refs, recognised } = this.#parts;
    const page = refs.refTo(index);
    recognised.add({ identity, page, language, words: bytes });
    if (page.hash) this.#show(index, page.hash);
  }

  /** Shows this language on every page that has it. */
  async choose(language: string, signal: AbortSignal): Promise<void> {
    const { item, refs, recognised } = this.#parts;
    const hashes = item.pages.map((_, index) => refs.refTo(index).hash);
    recognised.choose(
      hashes.flatMap((hash) => hash ?? []),
      language,
    );
    for (const [index, hash] of hashes.entries()) {
      if (hash && !signal.aborted) this.#show(index, hash);
      await setImmediate();
    }
  }

  /** Whether it is an item whose text was recognised as a whole, under any name. */
  async #wasRecognised(indexed: Map<string, TextSource>): Promise<boolean> {
    const { item, identity, refs, recognised } = this.#parts;
    const own = recognised.pagesOf(identity);
    for (const { id, page } of own.filter(({ page }) => !page.hash)) {
      const index = refs.find(page);
      if (index !== undefined && (await refs.hash(index, RANK.background, true)))
        recognised.setPage(id, refs.refTo(index));
    }
    if (own.length > 0 || indexed.values().some(({ origin }) => origin === 'recognised'))
      return true;
    const sampled = isPart(item)
      ? []
      : sampleIndexes(item).flatMap((at) => refs.refTo(at).hash ?? []);
    return sampled.some((hash) => recognised.languagesOf(hash).length > 0);
  }

  /** Returns whether the picture has any text. */
  #show(index: number, hash: string, indexed?: TextSource): boolean {
    const { store, recognised } = this.#parts;
    const [[language], stamp] = [recognised.languagesOf(hash), this.#stamp(index)];
    if (!language) return false;
    if (indexed?.stamp === stamp && indexed.detail === language) return true;
    const words = recognised.words(hash, language);
    if (words)
      store.save({ origin: 'recognised', detail: language, hash, stamp }, [
        [this.#key(index), pack(unpack(words))],
      ]);
    return true;
  }

  #key(index: number): string {
    const page = this.#parts.item.pages[index];
    return page ? pageKey(page.entry) : '';
  }

  #stamp(index: number): string {
    return `${this.#parts.item.pages[index]?.entry.stamp}/${TEXT_EDITION}`;
  }
}
