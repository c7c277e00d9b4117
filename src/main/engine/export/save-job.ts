import { randomUUID } from 'node:crypto';
import { mkdir } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { LRUCache } from 'lru-cache';
import type { PlannedFile, SaveReport } from '../../../shared/contract/export.ts';
import { messageOf, withFileName, ZipleafError } from '../../../shared/errors.ts';
import { planFiles, portableName } from '../../../shared/files/safe-names.ts';
import { diskError } from '../../containers/disk.ts';
import type { LoadedItem } from '../item/loaded-item.ts';
import { writeNewFile } from './new-file.ts';
import { type Original, originalName, readOriginal } from './original.ts';
import { refuseSourceFolder } from './source-folders.ts';

/** Saves some pages of an item to a folder or a ZIP. Pages that cannot be read are skipped. */
export class SaveJob {
  readonly files: PlannedFile[];
  readonly zipName: string;
  readonly #loaded: LoadedItem;
  readonly #indexes: readonly number[];
  readonly #onProgress: (done: number) => void;
  readonly #report: SaveReport;
  readonly #download = Promise.withResolvers<SaveReport>();
  #hasBegunDownload = false;

  constructor(loaded: LoadedItem, indexes: readonly number[], onProgress: (done: number) => void) {
    const { title, pages } = loaded.item;
    this.files = planFiles(
      indexes.map((index) => originalName(loaded.index.entry(index), pages.length)),
    );
    this.zipName = portableName(`${title}.zip`);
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
    if (index === undefined) throw new ZipleafError('not-found', 'There is no such file');
    return readOriginal(this.#loaded, index);
  }

  /** `onSaved` is called for each file as soon as it is written. */
  async toFolder(given: string, onSaved?: (name: string) => void): Promise<SaveReport> {
    const folder = resolve(given);
    await refuseSourceFolder(this.#loaded.item, folder);
    await this.#loaded.scratch.expectDraftsIn(folder);
    await mkdir(folder, { recursive: true }).catch((error: NodeJS.ErrnoException) => {
      const isFile = error.code === 'EEXIST' || error.code === 'ENOTDIR';
      throw withFileName(folder, diskError(isFile ? new Error('it is not a folder') : error));
    });
    for await (const { ownName, name: wanted, chunks } of this.#readable()) {
      const name = await writeNewFile(folder, wanted, chunks());
      this.#count(ownName, name);
      onSaved?.(name);
    }
    return { ...this.#report, destination: basename(folder) || folder };
  }

  async toZip(path: string): Promise<SaveReport> {
    const [folder, wanted] = [dirname(resolve(path)), basename(path)];
    await refuseSourceFolder(this.#loaded.item, folder);
    await this.#loaded.scratch.expectDraftsIn(folder);
    try {
      const name = await writeNewFile(folder, wanted, this.#zip());
      if (name !== wanted) this.#report.renamed.unshift({ from: wanted, to: name });
      return { ...this.#report, destination: name };
    } catch (error) {
      if (this.#isZipVoid()) return this.#withoutZip();
      throw error;
    }
  }

  /** The ZIP's bytes, for a browser to put where it will. */
  async *download(): AsyncGenerator<Buffer> {
    // A browser tries a broken download again by itself.
    if (this.#hasBegunDownload) throw new ZipleafError('cancelled', 'the ZIP is sent only once');
    this.#hasBegunDownload = true;
    try {
      yield* this.#zip();
      this.#download.resolve({ ...this.#report, destination: this.zipName });
    } finally {
      // Unless all was sent, the browser keeps nothing.
      this.#report.isStopped ||= !this.#isZipVoid();
      this.#download.resolve(this.#withoutZip());
    }
  }

  stop(): void {
    this.#report.isStopped = true;
    this.#download.resolve(this.#withoutZip());
  }

  #isZipVoid(): boolean {
    return this.#report.isStopped || this.#report.skipped.length === this.files.length;
  }

  #withoutZip(): SaveReport {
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
        (error: unknown) => void this.#report.skipped.push(messageOf(error)),
      );
      if (original) yield { ...file, ...original };
    }
  }

  async *#zipped(): AsyncGenerator<PlannedFile & Original> {
    for await (const file of this.#readable()) {
      yield file;
      this.#count(file.ownName, file.name);
    }
    if (this.#isZipVoid()) throw new ZipleafError('cancelled', 'the ZIP was not finished');
  }

  async *#zip(): AsyncGenerator<Buffer> {
    yield* (await import('./zip-stream.ts')).zipStream(this.#zipped());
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
  ): string {
    const id = randomUUID();
    const step = Math.ceil(indexes.length / PROGRESS_STEPS);
    const saving = new SaveJob(
      loaded,
      indexes,
      (done) => done % step === 0 && onProgress(id, done),
    );
    this.#byId.set(id, saving);
    return id;
  }

  get(id: string): SaveJob {
    const saving = this.#byId.get(id);
    if (!saving) throw new ZipleafError('not-found', 'This saving is over');
    return saving;
  }

  end(id: string): void {
    this.#byId.get(id)?.stop();
    this.#byId.delete(id);
  }
}
