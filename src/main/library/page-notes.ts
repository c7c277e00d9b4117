import { setImmediate } from 'node:timers/promises';
import { noteOf, noteTokens } from '../../shared/text/notes.ts';
import type { Item } from '../items/item.ts';
import { pageKey } from './fingerprint.ts';
import type { NoteStore } from './note-store.ts';
import type { PageIndex } from './page-index.ts';
import { withSidecars } from './sidecar-metadata.ts';

/** Few enough to be done within a frame. */
const PAGES_A_STEP = 200;

interface Note {
  text: string;
  tokens: string;
  /** Until the page has been measured, its own caption and keywords are missing. */
  isWhole: boolean;
}

/** The names, captions, keywords and places of one item's pages, as far as they are known. */
export class PageNotes {
  readonly #item: Item;
  readonly #index: PageIndex;
  readonly #notes: (Note | undefined)[] = [];

  constructor(item: Item, index: PageIndex) {
    this.#item = item;
    this.#index = index;
  }

  /** A book's leaves are all named after the book, so its title would match every page. */
  get exist(): boolean {
    return this.#item.kind !== 'book';
  }

  async text(index: number): Promise<string> {
    return (await this.#note(index)).text;
  }

  /** As `noteTokens` has them, for every page. */
  async tokens(): Promise<string[]> {
    const tokens: string[] = [];
    for (const index of this.#item.pages.keys()) {
      tokens.push((await this.#note(index)).tokens);
      if (tokens.length % PAGES_A_STEP === 0) await setImmediate();
    }
    return tokens;
  }

  async saveTo(store: NoteStore): Promise<void> {
    const { pages } = this.#item;
    for (let from = 0; from < pages.length; from += PAGES_A_STEP) {
      const notes = [];
      for (const [offset, { entry, label }] of pages.slice(from, from + PAGES_A_STEP).entries()) {
        const index = from + offset;
        notes.push({ page: pageKey(entry), index, label, note: await this.text(index) });
      }
      store.save(notes);
      await setImmediate();
    }
    store.truncate(pages.length);
  }

  async #note(index: number): Promise<Note> {
    if (!this.exist) return { text: '', tokens: '', isWhole: true };
    const isWhole = this.#index.known(index) !== undefined;
    const before = this.#notes[index];
    if (before?.isWhole === isWhole) return before;
    const own = isWhole ? await this.#index.metadata(index) : { taken: null, exif: {}, iptc: {} };
    const { iptc } = await withSidecars(own, this.#item.pages[index]?.sidecars ?? []);
    const text = noteOf(this.#index.entry(index).name, iptc);
    return (this.#notes[index] = { text, tokens: noteTokens(text), isWhole });
  }
}
