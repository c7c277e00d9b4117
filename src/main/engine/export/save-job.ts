import { randomUUID } from 'node:crypto';
import { basename, dirname, resolve } from 'node:path';
import { LRUCache } from 'lru-cache';
import {
  EXACT_ORIGINALS,
  type PlannedFile,
  type SaveOptions,
  type SaveReport,
} from '../../../shared/contract/export.ts';
import { causeOf, withFileName, ZipleafError } from '../../../shared/errors.ts';
import {
  numbered,
  planFiles,
  portableName,
  sidecarName,
} from '../../../shared/files/safe-names.ts';
import type { ItemSummary } from '../../../shared/model/item.ts';
import type { Entry } from '../../containers/container.ts';
import { diskError } from '../../containers/disk-error.ts';
import { makeFolder } from '../../containers/disk-writes.ts';
import { readableName } from '../../containers/name-encoding.ts';
import type { LoadedItem } from '../item/loaded-item.ts';
import type { Binding } from './binding.ts';
import { ChosenTimes } from './chosen-times.ts';
import type { Copy, CopyRequest } from './copy.ts';
import { writeNewFile } from './new-file.ts';
import { inMemory, originalName, readOriginal, smallerName } from './original.ts';
import { refuseSourceFolder } from './source-folders.ts';

/** While one page is written, the next ones are read. */
const PAGES_AHEAD = 2;

/** Saves some pages of an item to a folder or to one file. Pages that cannot be read are skipped. */
export class SaveJob {
  readonly files: PlannedFile[];
  /** What each of `files` is made from. */
  readonly entries: Entry[];
  /** For one file: a ZIP of `files`, or a book. */
  readonly fileName: string;
  readonly #options: SaveOptions;
  readonly #summary: ItemSummary;
  readonly #loaded: LoadedItem;
  readonly #request: CopyRequest;
  readonly #indexes: readonly number[];
  readonly #onProgress: (done: number) => void;
  readonly #report: SaveReport;
  readonly #download = Promise.withResolvers<SaveReport>();
  #hasBegunDownload = false;
  #lastRead: { position: number; sidecar?: Buffer } | undefined;

  constructor(
    loaded: LoadedItem,
    indexes: readonly number[],
    onProgress: (done: number) => void,
    options = EXACT_ORIGINALS,
    summary = loaded.summary(),
  ) {
    const { format, quality, keepsPosition } = options;
    this.entries = indexes.map((index) => loaded.index.entry(index));
    const pageCount = this.entries.reduce(
      (most, { part }) => Math.max(most, (part?.index ?? 0) + 1),
      loaded.item.pages.length,
    );
    const ownNames = this.entries.map((entry) => originalName(entry, pageCount));
    const names = options.isNumbered ? numbered(ownNames) : ownNames;
    this.files = planFiles(quality === 'smaller' ? names.map(smallerName) : names);
    this.fileName = portableName(`${summary.title}.${format === 'files' ? 'zip' : format}`);
    this.#options = options;
    this.#summary = summary;
    this.#loaded = loaded;
    this.#request = {
      ...{ loaded, quality, keepsPosition },
      positions: keepsPosition ? loaded.positions : loaded.positions.hiding(),
      times: new ChosenTimes(loaded, indexes, () => this.#report.isStopped),
      rotations: new Map(summary.view.rotations),
    };
    this.#indexes = indexes;
    this.#onProgress = onProgress;
    this.#report = { destination: '', saved: 0, renamed: [], skipped: [], isStopped: false };
  }

  /** Settles when `download` has been read to its end or given up. */
  get downloaded(): Promise<SaveReport> {
    return this.#download.promise;
  }

  /** The bytes of one of `files`. */
  async read(position: number): Promise<Copy> {
    const index = this.#indexes[position];
    if (index === undefined) throw new ZipleafError('not-found', { key: 'noSuchFile' });
    if (this.#options.quality === 'exact') return readOriginal(this.#request, index);
    const copy = await (await import('./copy.ts')).readCopy(this.#request, index);
    this.#lastRead = { position, sidecar: copy.sidecar };
    return copy;
  }

  /** For a browser, which writes the files itself: the XMP of the one that was read last. */
  sidecarOf(position: number): string | null {
    return this.#lastRead?.position === position
      ? (this.#lastRead.sidecar?.toString() ?? null)
      : null;
  }

  /** `onSaved` is called for each file as soon as it is written. */
  async toFolder(given: string, onSaved?: (name: string) => void): Promise<SaveReport> {
    const folder = resolve(given);
    await refuseSourceFolder(this.#loaded.item, folder, this.entries);
    await this.#loaded.scratch.folder.expectDraftsIn(folder);
    await makeFolder(folder).catch((error: NodeJS.ErrnoException) => {
      const isFile = error.code === 'EEXIST' || error.code === 'ENOTDIR';
      throw withFileName(
        folder,
        isFile ? new ZipleafError('unreadable', { key: 'notFolder' }) : diskError(error),
      );
    });
    for await (const { ownName, name: wanted, chunks, ...extras } of this.#readable()) {
      const name = await writeNewFile(folder, wanted, chunks(), extras);
      this.#count(ownName, name);
      onSaved?.(name);
      if (extras.sidecar) onSaved?.(sidecarName(name));
    }
    return { ...this.#report, destination: readableName(folder) };
  }

  /** If the name is taken, the file gets the next free one. */
  async toFile(path: string): Promise<SaveReport> {
    const [folder, wanted] = [dirname(resolve(path)), basename(path)];
    await refuseSourceFolder(this.#loaded.item, folder, this.entries);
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

  async *#readable(): AsyncGenerator<PlannedFile & Copy> {
    for (const [position, file] of this.files.entries()) {
      if (this.#report.isStopped) return;
      this.#onProgress(position);
      const original = await this.read(position).catch(
        (error: unknown) => void this.#report.skipped.push(causeOf(error)),
      );
      // A stop may have cut short the search for its time zone.
      if (this.#report.isStopped && this.#options.quality !== 'exact') return;
      if (original) yield { ...file, ...original };
    }
  }

  async *#zipped(): AsyncGenerator<PlannedFile & Copy> {
    for await (const file of this.#readable()) {
      yield file;
      if (file.sidecar) yield { ...file, ...inMemory(file.sidecar), name: sidecarName(file.name) };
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
    const { format, quality } = this.#options;
    if (format === 'files') {
      yield* (await import('./zip-stream.ts')).zipStream(this.#zipped());
      return;
    }
    const write =
      format === 'pdf'
        ? (await import('./pdf/pdf.ts')).writePdf
        : (await import('./cbz.ts')).writeCbz;
    const eachPage: Binding['eachPage'] = (read) => this.#eachPage(read);
    yield* write({
      ...this.#request,
      indexes: this.#indexes,
      summary: this.#summary,
      isSmaller: quality === 'smaller',
      eachPage,
    });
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
    options: SaveOptions,
    title: string,
  ): string {
    const id = randomUUID();
    const step = Math.ceil(indexes.length / PROGRESS_STEPS);
    const saving = new SaveJob(
      loaded,
      indexes,
      (done) => done % step === 0 && onProgress(id, done),
      options,
      { ...loaded.summary(), title },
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
