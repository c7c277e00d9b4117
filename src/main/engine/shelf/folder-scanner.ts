import { dirname, relative } from 'node:path';
import { about } from '../../../shared/causes.ts';
import { toFailure, withOtherName } from '../../../shared/errors.ts';
import { exportKey } from '../../../shared/files/part-names.ts';
import type { ScanProgress } from '../../../shared/model/shelf.ts';
import { isWithin } from '../../containers/disk-names.ts';
import { readableName, readablePath } from '../../containers/name-encoding.ts';
import { type Findings, findItems, type FoundItem } from '../../items/find-items.ts';
import type { Drives } from './drives.ts';
import type { AddedFolder, FolderStore } from './folder-store.ts';
import type { ShelfIndexer } from './shelf-indexer.ts';

/** Errors that the file itself causes. Such a file is tried again only when it changes. */
const LASTING = ['unsupported', 'no-pages', 'damaged', 'too-large', 'password-needed'];
/** No file has this stamp, so the file is tried again at the next scan. */
const RETRY = '';
/** Looking through the folders on the chance of a change takes at most this share of the time. */
const MAX_CHECKING_SHARE = 0.05;
const MAX_REST_MS = 120_000;
const DUE_CHECK_MS = 500;

export interface FolderScannerParts {
  folders: FolderStore;
  drives: Drives;
  indexer: ShelfIndexer;
  loosePaths: () => string[];
  /** Drops what is indexed of the items that were removed, and of those that were at these paths. */
  purge: (paths: readonly string[]) => void;
  /** Resolves when nobody is turning pages. */
  whenAtRest: () => Promise<void>;
  onChange: () => void;
  onProgress: (progress: ScanProgress | null) => void;
}

/** Scans the added folders: finds their items, adds the new ones, and then indexes their text. */
export class FolderScanner {
  readonly #parts: FolderScannerParts;
  #scanning: Promise<void> | undefined;
  /** They stay in the index until the new items are added, one of which may be the same, moved. */
  readonly #lost: string[] = [];
  #isWanted = false;
  /** Infinity while the folders are being looked through. */
  #dueAt = 0;
  #dueTimer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(parts: FolderScannerParts) {
    this.#parts = parts;
  }

  /** If a scan is running, it starts again after the current item, and skips what it has done. */
  scan(): Promise<void> {
    this.#isWanted = true;
    return (this.#scanning ??= this.#scanWhileWanted());
  }

  /** Calls `scan` once enough time has passed since the last, which for a few files is at once. */
  whenDue(scan: () => void): void {
    clearTimeout(this.#dueTimer);
    const left = Math.min(this.#dueAt - Date.now(), DUE_CHECK_MS);
    if (left <= 0) scan();
    else this.#dueTimer = setTimeout(() => this.whenDue(scan), left).unref();
  }

  findItems(folder: string): Promise<Findings> {
    return this.#parts.drives.watch(folder, findItems(folder));
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#dueTimer);
  }

  async #scanWhileWanted(): Promise<void> {
    try {
      do {
        this.#isWanted = false;
        await this.#scanOnce();
      } while (this.#isWanted && !this.#isClosed);
    } catch (error) {
      if (!this.#isClosed) throw error;
    } finally {
      this.#scanning = undefined;
      this.#parts.onProgress(null);
    }
  }

  async #scanOnce(): Promise<void> {
    const { drives, indexer } = this.#parts;
    const startedAt = Date.now();
    this.#dueAt = Infinity;
    const news = await this.#findNews().finally(() => {
      const rest = (Date.now() - startedAt) / MAX_CHECKING_SHARE;
      this.#dueAt = startedAt + Math.min(rest, MAX_REST_MS);
    });
    await this.#workThrough('adding', news, ([folder, item]) => this.#add(folder, item));
    if (!this.#isWanted && !this.#isClosed) this.#parts.purge(this.#lost.splice(0));
    await indexer.noticeChanges();
    const stale = indexer.stale.list('shelved').filter(({ path }) => !drives.isOffline(path));
    await this.#workThrough('indexing', stale, (row) => indexer.tryToIndex(row));
    if (!this.#isWanted && !this.#isClosed) await indexer.finish();
  }

  async #findNews(): Promise<[folder: string, item: FoundItem][]> {
    const { folders, onProgress } = this.#parts;
    const news: [folder: string, item: FoundItem][] = [];
    for (const folder of folders.list()) {
      onProgress({ stage: 'finding', done: 0, total: 0 });
      for (const item of await this.#findChanged(folder)) news.push([folder.path, item]);
    }
    await this.#checkLooseItems();
    return news;
  }

  async #workThrough<T>(
    stage: ScanProgress['stage'],
    things: readonly T[],
    work: (thing: T) => Promise<void>,
  ): Promise<void> {
    for (const [done, thing] of things.entries()) {
      if (this.#isWanted || this.#isClosed) return;
      this.#parts.onProgress({ stage, done, total: things.length });
      await this.#parts.whenAtRest();
      await work(thing);
      this.#parts.onChange();
    }
  }

  #setOffline(path: string, isOffline: boolean): void {
    if (this.#parts.drives.setOffline(path, isOffline)) this.#parts.onChange();
  }

  /** Also removes missing items from the shelf, unless the whole folder is offline. */
  async #findChanged({ path: folder, device }: AddedFolder): Promise<FoundItem[]> {
    const { folders, drives, onChange } = this.#parts;
    const stats = await drives.probe(folder);
    const findings = stats && (await this.findItems(folder).catch(() => null));
    // An unplugged drive may leave its mount point behind: empty, and on another device.
    const isBare = findings?.items.length === 0 && device !== null && device !== stats?.dev;
    const isOffline = !findings || isBare || !(await drives.probe(folder));
    this.#setOffline(folder, isOffline);
    if (isOffline) return [];

    const { items, unreadable } = findings;
    if (items.length > 0) folders.noteDevice(folder, stats.dev);
    const stamps = folders.stamps(folder);
    const there = new Set([...items, ...unreadable].map(({ path }) => path));
    const gone = [...stamps.keys()].filter(
      (known) => !there.has(known) && !unreadable.some(({ path }) => isWithin(known, path)),
    );
    folders.lose(folder, gone);
    for (const path of gone) this.#lost.push(path);
    for (const { path, cause } of unreadable)
      folders.record(
        folder,
        { path, stamp: RETRY },
        about(readablePath(relative(folder, path)), cause),
      );
    if (gone.length + unreadable.length > 0) onChange();
    return items.filter(({ path, stamp }) => stamps.get(path) !== stamp);
  }

  async #checkLooseItems(): Promise<void> {
    const { drives, loosePaths } = this.#parts;
    const paths = loosePaths();
    // Any of the others may be on the same drive, and each would hold another thread.
    if (paths.some((path) => drives.isHung(path) && !drives.isOffline(dirname(path)))) return;
    for (const path of paths.filter((each) => !drives.isHung(each))) {
      this.#setOffline(path, !(await drives.probe(path)));
      if (drives.isHung(path)) return;
    }
  }

  async #add(folder: string, item: FoundItem): Promise<void> {
    const { folders, drives, indexer } = this.#parts;
    if (drives.isOffline(folder)) return;
    try {
      drives.setOffline(item.path, false);
      await drives.watch(folder, indexer.add(item.path));
      folders.record(folder, item, null);
    } catch (error) {
      if (!(await drives.probe(folder))) return this.#setOffline(folder, true);
      // It is usual for a part of an export to hold only sidecars.
      if (toFailure(error).code === 'no-pages' && exportKey(item.path))
        return folders.record(folder, item, null);
      const stamp = LASTING.includes(toFailure(error).code) ? item.stamp : RETRY;
      const name = readableName(item.path);
      const { cause } = withOtherName(
        error,
        name,
        readablePath(relative(folder, item.path)) || name,
      );
      folders.record(folder, { ...item, stamp }, cause);
    }
  }
}
