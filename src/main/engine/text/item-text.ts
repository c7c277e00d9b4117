import { about, type Cause } from '../../../shared/causes.ts';
import { causeOf } from '../../../shared/errors.ts';
import { extensionOf } from '../../../shared/files/names.ts';
import { flowOf } from '../../../shared/text/flow.ts';
import type { PageText, TextStatus } from '../../../shared/text/model.ts';
import { indexText, type Query } from '../../../shared/text/search.ts';
import { isFaultOfFile, type WorkerCommand } from '../../processes/process-pool.ts';
import { type PackedText, TEXT_EDITION } from '../../text/jobs.ts';
import { digest, pageKey } from '../ids.ts';
import type { Language } from './languages.ts';
import { RecognisedPages, type RecognisedPagesParts } from './recognised-pages.ts';
import { readOcr, recognisePages, type TextWork } from './text-jobs.ts';

/** Few enough for the transaction to be over before a frame is. */
const PAGES_PER_TRANSACTION = 12;
const REPORT_EVERY_MS = 250;

export interface ItemTextParts extends RecognisedPagesParts {
  command: WorkerCommand;
  onStatus: (status: TextStatus) => void;
  /** Returns the function that stops listening. */
  onIndexLost: (listener: () => void) => () => void;
}

/** An item's text: read from its OCR files or recognised, in the background, and searched. */
export class ItemText {
  readonly #parts: ItemTextParts;
  readonly #closing = new AbortController();
  readonly #recognised: RecognisedPages;
  /** While false, stored text may belong to other pictures, so none is given out. */
  #isInPlace: boolean;
  /** Its OCR files' sizes and kinds. Another process may store text from other files for this item. */
  readonly #files: string;
  #pageKeys: string[] | undefined;
  #isThorough = false;
  #reading: Promise<void> | undefined;
  #recognition: AbortController | undefined;
  #work: TextStatus['work'] = null;
  #fileWarnings: Cause[] = [];
  #recognitionWarnings: Cause[] = [];
  #reportedAt = 0;

  constructor(parts: ItemTextParts) {
    this.#parts = parts;
    this.#files = digest(
      ...parts.item.ocrFiles.map(({ entry }) => `${entry.size} ${extensionOf(entry.name)}`),
    );
    this.#recognised = new RecognisedPages(parts);
    this.#isInPlace = this.#recognised.areInPlace();
    const stopListening = parts.onIndexLost(() => this.#readAgain());
    this.#closing.signal.addEventListener('abort', stopListening);
  }

  /** Whether it has OCR files, or was recognised here or where an import came from. */
  get exists(): boolean {
    const { item, identity, recognised } = this.#parts;
    return item.ocrFiles.length > 0 || recognised.pagesOf(identity).length > 0;
  }

  status(): TextStatus {
    const stored = this.#parts.store.sources();
    const sources = stored.size > 0 ? this.#keys.flatMap((key) => stored.get(key) ?? []) : [];
    const isFromFile = sources.some(({ origin }) => origin === 'file');
    const language =
      [...stored.values()].findLast(({ origin }) => origin === 'recognised')?.detail ?? null;
    const pages = sources.filter(({ detail }) => isFromFile || detail === language).length;
    const origin = isFromFile ? 'file' : sources.length > 0 ? 'recognised' : null;
    const warnings = [...this.#fileWarnings, ...this.#recognitionWarnings];
    return { origin, pages, work: this.#work, language, warnings };
  }

  /** Brings the index up to date with the item's OCR files, once. Their faults become warnings. */
  read(): Promise<void> {
    this.#reading ??= this.#readOrWarn();
    const reading = this.#reading;
    return reading.then(() => (this.#reading === reading ? undefined : this.read()));
  }

  /** As `read`, for a search. It reads every page that may show a picture recognised in another item. */
  readThoroughly(): Promise<void> {
    if (!this.#isThorough) {
      this.#isThorough = true;
      this.#readAgain();
    }
    return this.read();
  }

  /** For an item that is opened again. Its index was dropped if it has been off the shelf meanwhile. */
  resume(): this {
    if (!this.#recognition) this.#readAgain();
    return this;
  }

  /**
   * Recognises the pages that have no text in this language yet. It starts at `from` and wraps round.
   * Text in another language is shown until all is done, and kept after that. Returns how many pages
   * have this one.
   */
  async recognise(language: Language, from: number, processes: number): Promise<number> {
    await this.read();
    this.stopRecognising();
    const { item, store } = this.#parts;
    const stored = store.sources();
    const entries = item.pages.map(({ entry }) => entry);
    const pages = [...entries.slice(from), ...entries.slice(0, from)].filter((entry) => {
      const source = stored.get(pageKey(entry));
      return source?.origin !== 'file' && source?.detail !== language.name;
    });

    const recognition = (this.#recognition = new AbortController());
    const work = this.#workUntil(recognition.signal);
    let done = entries.length - pages.length;
    const report = (): void =>
      this.#report({ kind: 'recognising', fraction: done / entries.length });
    this.#recognitionWarnings = [];
    report();
    try {
      await recognisePages(work, {
        pages,
        processes,
        languageFile: language.file,
        isDone: (page) => this.#recognised.has(entries.indexOf(page), language.name),
        onPage: (page, outcome) => {
          if (outcome instanceof Error) this.#recognitionWarnings.push(causeOf(outcome));
          else if (outcome) this.#recognised.add(entries.indexOf(page), language.name, outcome);
          done++;
          if (outcome) report();
        },
      });
      if (!work.signal.aborted) await this.#recognised.choose(language.name, work.signal);
      return done - this.#recognitionWarnings.length;
    } finally {
      if (this.#recognition === recognition) this.stopRecognising();
    }
  }

  /** As `recognise`, for a caller that hears of the outcome through the status. */
  startRecognising(language: Language, from: number, processes: number): void {
    this.recognise(language, from, processes).catch((error: unknown) => {
      this.#recognitionWarnings.push(causeOf(error));
      this.#report(null);
    });
  }

  stopRecognising(): void {
    if (!this.#recognition) return;
    this.#recognition.abort();
    this.#recognition = undefined;
    this.#report(null);
  }

  page(index: number): PageText | undefined {
    if (!this.#isInPlace) return undefined;
    return this.#parts.store.judgedText(this.#keys[index] ?? '', this.#files);
  }

  /** A page's words as the index holds them, which is the same whichever hyphens are kept. */
  indexedWords(index: number): string | null {
    const text = this.#isInPlace && this.#parts.store.text(this.#keys[index] ?? '', this.#files);
    return text ? indexText(flowOf(text)) : null;
  }

  /** The indexes of the pages that hold every term, in order. */
  search(query: Query): number[] {
    if (!this.#isInPlace) return [];
    const found = this.#parts.store.search(query, this.#files);
    return this.#keys.flatMap((key, index) => (found.has(key) ? index : []));
  }

  close(): void {
    this.#closing.abort();
  }

  get #keys(): string[] {
    return (this.#pageKeys ??= this.#parts.item.pages.map(({ entry }) => pageKey(entry)));
  }

  #workUntil(...signals: AbortSignal[]): TextWork {
    return {
      command: this.#parts.command,
      signal: AbortSignal.any([this.#closing.signal, ...signals]),
    };
  }

  #report(work: TextStatus['work']): void {
    const isRoutine = work?.kind === 'reading' && Date.now() - this.#reportedAt < REPORT_EVERY_MS;
    this.#work = work;
    if (isRoutine || this.#closing.signal.aborted) return;
    this.#reportedAt = Date.now();
    this.#parts.onStatus(this.status());
  }

  /** Text that had been asked for is read into the new index. */
  #readAgain(): void {
    this.#reading &&= this.#reading.then(() => this.#readOrWarn());
  }

  async #readOrWarn(): Promise<void> {
    if (this.#closing.signal.aborted) return;
    this.#fileWarnings = [];
    try {
      await this.#readFiles();
      await this.#followPictures();
    } catch (error) {
      this.#fileWarnings.push(causeOf(error));
      this.#report(null);
    }
  }

  async #followPictures(): Promise<void> {
    const { store } = this.#parts;
    const { signal } = this.#closing;
    if (signal.aborted) return;
    const [before, wasInPlace] = [store.sources().size, this.#isInPlace];
    if (!wasInPlace) this.#report({ kind: 'reading', fraction: 0 });
    await this.#recognised.follow(signal, this.#isThorough);
    if (signal.aborted) return;
    this.#isInPlace = true;
    if (!wasInPlace || store.sources().size !== before) this.#report(null);
  }

  get #version(): string {
    // Scandata decides which leaf a page of text belongs to, so a change in it counts too.
    const stamps = JSON.stringify(
      this.#parts.item.ocrFiles.map(({ entry, pages = [], ...leaves }) => [
        entry.stamp,
        leaves,
        ...pages.map(({ stamp }) => stamp),
      ]),
    );
    return `${this.#files}${digest(stamps)}/${TEXT_EDITION}`;
  }

  async #readFiles(): Promise<void> {
    const { item, store } = this.#parts;
    const { ocrFiles } = item;
    const version = this.#version;
    const warnings = store.finishedReading(version);
    // An edit of a page's metadata changes its key, but not the OCR files.
    const keys = new Set(warnings && this.#keys);
    const hasLostKeys = [...store.sources()].some(
      ([key, { origin }]) => origin === 'file' && !keys.has(key),
    );
    if (warnings && !hasLostKeys) {
      this.#fileWarnings = warnings;
      return;
    }
    store.forgetOtherVersions(warnings ? '' : version);
    if (ocrFiles.length === 0) return;

    const batch = new Map<string, PackedText>();
    const saveBatch = (): void => {
      store.save({ origin: 'file', detail: version }, batch);
      batch.clear();
    };
    const taken = new Set<number>();
    let isLasting = true;
    this.#report({ kind: 'reading', fraction: 0 });
    for (const file of ocrFiles) {
      const failure = await readOcr(this.#workUntil(), file, ({ index, fraction, ...text }) => {
        if (text.tokens && !taken.has(index)) batch.set(this.#keys[index] ?? '', text);
        if (text.tokens) taken.add(index);
        if (batch.size >= PAGES_PER_TRANSACTION) saveBatch();
        this.#report({ kind: 'reading', fraction });
      }).catch((error: unknown) => error);
      if (this.#closing.signal.aborted) return;
      if (!failure && taken.size > 0) break;
      if (failure) this.#fileWarnings.push(about(file.entry.name, causeOf(failure)));
      isLasting &&= !failure || isFaultOfFile(failure);
    }
    saveBatch();
    // The index may have been restored meanwhile, without the earlier pages.
    const stored = store.sources();
    isLasting &&= taken.values().every((index) => stored.has(this.#keys[index] ?? ''));
    if (isLasting) store.finishReading(version, this.#fileWarnings);
    this.#report(null);
  }
}
