import { randomUUID } from 'node:crypto';
import { basename, dirname, resolve } from 'node:path';
import { LRUCache } from 'lru-cache';
import type { BookOptions, PlannedFile, SaveReport } from '../../../shared/contract/export.ts';
import { causeOf, withFileName, ZipleafError } from '../../../shared/errors.ts';
import { planFiles, portableName } from '../../../shared/files/safe-names.ts';
import { diskError } from '../../containers/disk-error.ts';
import { makeFolder } from '../../containers/disk-writes.ts';
import { readableName } from '../../containers/name-encoding.ts';
import type { LoadedItem } from '../item/loaded-item.ts';
import type { Binding } from './binding.ts';
import { writeNewFile } from './new-file.ts';
import { type Original, originalName, readOriginal } from './original.ts';
import { refuseSourceFolder } from './source-folders.ts';

/** While one page is written, the next ones are read. */
const PAGES_AHEAD = 2;

/** Saves some pages of an item to a folder or to one file. Pages that cannot be read are skipped. */
export class SaveJob {
  readonly files: PlannedFile[];
  /** For one file: a ZIP of the originals, or a book. */
  readonly fileName: string;
  readonly #book: (BookOptions & Pick<Binding, 'summary'>) | undefined;
  readonly #loaded: LoadedItem;
  readonly #indexes: readonly number[];
  readonly #onProgress: (done: number) => void;
  readonly #report: SaveReport;
  readonly #download = Promise.withResolvers<SaveReport>();
  #hasBegunDownload = false;

  constructor(
    loaded: LoadedItem,
    indexes: readonly number[],
    onProgress: (done: number) => void,
    book?: BookOptions,
    summary = loaded.summary(),
  ) {
    const { pages } = loaded.item;
    this.files = planFiles(
      indexes.map((index) => originalName(loaded.index.entry(index), pages.length)),
    );
    this.fileName = portableName(`${summary.title}.${book?.format ?? 'zip'}`);
    this.#book = book && { ...book, summary };
    this.#loaded = loaded;
    this.#indexes = indexes;
    this.#onProgress = onProgress;
    this.#report = { destination: '', saved: 0, renamed: [], skipped: [], isStopped: false };
  }

  /** Settles when `download` has been read to its end or given up. */
  get downloaded(): Promise<SaveReport> {
    return this.#download.promise;
  }

  /** The bytes of one of `files`. */
  async read(position: number): Promise<Original> {
    const index = this.#indexes[position];
    if (index === undefined) throw new ZipleafError('not-found', { key: 'noSuchFile' });
    return readOriginal(this.#loaded, index);
  }

  /** `onSaved` is called for each file as soon as it is written. */
  async toFolder(given: string, onSaved?: (name: string) => void): Promise<SaveReport> {
    const folder = resolve(given);
    await refuseSourceFolder(this.#loaded.item, folder);
    await this.#loaded.scratch.folder.expectDraftsIn(folder);
    await makeFolder(folder).catch((error: NodeJS.ErrnoException) => {
      const isFile = error.code === 'EEXIST' || error.code === 'ENOTDIR';
      throw withFileName(
        folder,
        isFile ? new ZipleafError('unreadable', { key: 'notFolder' }) : diskError(error),
      );
    });
    for await (const { ownName, name: wanted, chunks } of this.#readable()) {
      const name = await writeNewFile(folder, wanted, chunks());
      this.#count(ownName, name);
      onSaved?.(name);
    }
    return { ...this.#report, destination: readableName(folder) };
  }

  /** If the name is taken, the file gets the next free one. */
  async toFile(path: string): Promise<SaveReport> {
    const [folder, wanted] = [dirname(resolve(path)), basename(path)];
    await refuseSourceFolder(this.#loaded.item, folder);
    await this.#loaded.scratch.folder.expectDraftsIn(folder);
    try {
      const name = await writeNewFile(folder, wanted, this.#bytes());
      if (name !== wanted) this.#report.renamed.unshift({ from: wanted, to: name });
      return { ...this.#report, destination: name };
    } catch (error) {
      if (this.#isFileVoid()) return this.#withoutFile();
      throw error;
    }
  }

  /** The file's bytes, for a browser to put where it will. */
  async *download(): AsyncGenerator<Buffer> {
    // A browser tries a broken download again by itself.
    if (this.#hasBegunDownload) throw new ZipleafError('cancelled', { key: 'sentOnce' });
    this.#hasBegunDownload = true;
    try {
      yield* this.#bytes();
      this.#download.resolve({ ...this.#report, destination: this.fileName });
    } finally {
      // Unless all was sent, the browser keeps nothing.
      this.#report.isStopped ||= !this.#isFileVoid();
      this.#download.resolve(this.#withoutFile());
    }
  }

  stop(): void {
    this.#report.isStopped = true;
    this.#download.resolve(this.#withoutFile());
  }

  #isFileVoid(): boolean {
    return this.#report.isStopped || this.#report.skipped.length === this.files.length;
  }

  #withoutFile(): SaveReport {
    return { ...this.#report, saved: 0, renamed: [] };
  }

  #count(from: string, to: string): void {
    this.#report.saved++;
    if (from !== to) this.#report.renamed.push({ from, to });
  }

  async *#readable(): AsyncGenerator<PlannedFile & Original> {
    for (const [position, file] of this.files.entries()) {
      if (this.#report.isStopped) return;
      this.#onProgress(position);
      const original = await this.read(position).catch(
        (error: unknown) => void this.#report.skipped.push(causeOf(error)),
      );
      if (original) yield { ...file, ...original };
    }
  }

  async *#zipped(): AsyncGenerator<PlannedFile & Original> {
    for await (const file of this.#readable()) {
      yield file;
      this.#count(file.ownName, file.name);
    }
    this.#refuseVoid();
  }

  async *#eachPage<T>(read: (index: number) => Promise<T>): AsyncGenerator<[number, T]> {
    const start = (index: number): Promise<PromiseSettledResult<T>[]> =>
      Promise.allSettled([read(index)]);
    const ahead = this.#indexes.slice(0, PAGES_AHEAD).map(start);
    for (const [position, index] of this.#indexes.entries()) {
      if (this.#report.isStopped) break;
      this.#onProgress(position);
      const [result] = (await ahead.shift()) ?? [];
      ahead.push(
        ...this.#indexes.slice(position + PAGES_AHEAD, position + PAGES_AHEAD + 1).map(start),
      );
      if (result?.status !== 'fulfilled') this.#report.skipped.push(causeOf(result?.reason));
      else {
        yield [index, result.value];
        this.#report.saved++;
      }
    }
    this.#refuseVoid();
  }

  #refuseVoid(): void {
    if (this.#isFileVoid()) throw new ZipleafError('cancelled', { key: 'notFinished' });
  }

  async *#bytes(): AsyncGenerator<Buffer> {
    if (!this.#book) {
      yield* (await import('./zip-stream.ts')).zipStream(this.#zipped());
      return;
    }
    const { format, ...how } = this.#book;
    const write =
      format === 'pdf'
        ? (await import('./pdf/pdf.ts')).writePdf
        : (await import('./cbz.ts')).writeCbz;
    const eachPage: Binding['eachPage'] = (read) => this.#eachPage(read);
    yield* write({ loaded: this.#loaded, indexes: this.#indexes, ...how, eachPage });
  }
}

/** A window that is closed or reloaded never ends its jobs, so old ones are dropped. */
const MAX_SAVE_JOBS = 16;
const PROGRESS_STEPS = 200;

/** The save jobs that windows have planned, by id. */
export class SaveJobs {
  readonly #byId = new LRUCache<string, SaveJob>({ max: MAX_SAVE_JOBS });

  add(
    loaded: LoadedItem,
    indexes: readonly number[],
    onProgress: (id: string, done: number) => void,
    book?: BookOptions,
  ): string {
    const id = randomUUID();
    const step = Math.ceil(indexes.length / PROGRESS_STEPS);
    const saving = new SaveJob(
      loaded,
      indexes,
      (done) => done % step === 0 && onProgress(id, done),
      book,
    );
    this.#byId.set(id, saving);
    return id;
  }

  get(id: string): SaveJob {
    const saving = this.#byId.get(id);
    if (!saving) throw new ZipleafError('not-found', { key: 'savingOver' });
    return saving;
  }

  end(id: string): void {
    this.#byId.get(id)?.stop();
    this.#byId.delete(id);
  }
}
