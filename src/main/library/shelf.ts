import { basename, resolve } from 'node:path';
import type { EngineEvent } from '../../shared/contract.ts';
import { ZipleafError } from '../../shared/errors.ts';
import { INDEXED_THUMBNAIL_SIZE } from '../../shared/image-urls.ts';
import type { ItemHits, LookProgress, ShelfFolder, ShelfItem } from '../../shared/shelf.ts';
import type { Query } from '../../shared/text/search.ts';
import { Covers } from './covers.ts';
import { Drives } from './drives.ts';
import { pictureId } from './fingerprint.ts';
import { FolderLooks } from './folder-looks.ts';
import { FolderStore } from './folder-store.ts';
import type { ItemStore } from './item-store.ts';
import { LibrarySearch } from './library-search.ts';
import type { RenderCache } from './render-cache.ts';
import { ShelfIndexer } from './shelf-indexer.ts';
import { ShelfStore } from './shelf-store.ts';
import type { Skim } from './skimming.ts';
import type { Connection } from './storage/connection.ts';

/** Each announcement has the interface fetch the whole list. */
const ANNOUNCE_EVERY_MS = 1000;
const REPORT_EVERY_MS = 200;

export interface ShelfParts {
  db: Connection;
  items: ItemStore;
  cache: RenderCache;
  skim: Skim;
  whenAtRest: () => Promise<void>;
  emit: (event: EngineEvent) => void;
  onWarning: (error: unknown) => void;
}

/** The library as the user browses it: what was opened, and what the added folders hold. */
export class Shelf {
  readonly store: ShelfStore;
  readonly search: LibrarySearch;
  readonly covers: Covers;
  readonly #parts: ShelfParts;
  readonly #folders: FolderStore;
  readonly #drives = new Drives({ onAwake: () => this.startLook() });
  readonly #indexer: ShelfIndexer;
  readonly #looks: FolderLooks;
  #announcement: NodeJS.Timeout | undefined;
  #reported: { stage?: LookProgress['stage']; at: number } = { at: 0 };

  constructor(parts: ShelfParts) {
    const { db, items, cache, skim, whenAtRest, emit } = parts;
    this.#parts = parts;
    this.store = new ShelfStore(db);
    this.search = new LibrarySearch(db);
    this.#folders = new FolderStore(db);
    this.#indexer = new ShelfIndexer({ db, items, skim, drives: this.#drives });
    this.covers = new Covers({
      isCached: (cover) => cache.has(`${cover}/${INDEXED_THUMBNAIL_SIZE}`),
      make: (cover) => this.#makeCover(cover),
      onMade: (cover) => emit({ name: 'covers.made', payload: { cover } }),
    });
    this.#looks = new FolderLooks({
      folders: this.#folders,
      drives: this.#drives,
      indexer: this.#indexer,
      loosePaths: () => this.store.loosePaths(),
      whenAtRest,
      onChange: () => this.#announceSoon(),
      onProgress: (progress) => this.#report(progress),
    });
  }

  items(): ShelfItem[] {
    return this.store.list((path) => this.#drives.isOffline(path));
  }

  folders(): ShelfFolder[] {
    return this.#folders.list().map(({ path }) => ({
      path,
      isOffline: this.#drives.isOffline(path),
      failures: this.#folders.failures(path),
    }));
  }

  /** Its items come with the next look. Returns its absolute path. */
  async addFolder(given: string): Promise<string> {
    const path = resolve(given);
    const stats = await this.#drives.probe(path);
    const name = basename(path) || path;
    if (!stats) throw new ZipleafError('not-found', `${name}: there is no such folder in reach`);
    if (!stats.isDirectory()) throw new ZipleafError('unsupported', `${name}: it is not a folder`);
    this.#folders.add(path);
    this.announce();
    return path;
  }

  /** Puts one item on the shelf, with every volume and its text. Returns its warnings. */
  async addItem(path: string): Promise<string[]> {
    try {
      return await this.#indexer.addWithText(resolve(path), (row, id) => this.store.keep(row, id));
    } finally {
      this.announce();
    }
  }

  forgetFolder(given: string): void {
    const path = resolve(given);
    if (!this.#folders.forget(path))
      throw new ZipleafError('not-found', `${path}: it is not one of the shelf's folders`);
    this.#drives.setOffline(path, false);
    this.announce();
  }

  look(): Promise<void> {
    this.covers.retryFailures();
    return this.#looks.look();
  }

  startLook(): void {
    this.look().catch(this.#parts.onWarning);
  }

  /** Makes all of the library that is in reach searchable, whether or not it is on the shelf. */
  async catchUp(): Promise<void> {
    for (const item of this.#indexer.stale('items')) await this.#indexer.tryToIndex(item);
  }

  matching(query: Query, skip: number, limit: number): { found: ItemHits[]; hasMore: boolean } {
    const identities = this.search
      .identities(query)
      .filter((identity) => this.store.has(identity))
      .drop(skip)
      .take(limit + 1)
      .toArray();
    const found = identities.slice(0, limit).map((identity) => this.search.hits(identity, query));
    return { found, hasMore: identities.length > limit };
  }

  announce(): void {
    clearTimeout(this.#announcement);
    this.#announcement = undefined;
    this.#parts.emit({ name: 'shelf.changed', payload: null });
  }

  close(): void {
    clearTimeout(this.#announcement);
    this.#looks.close();
    void this.covers.want([]);
  }

  #announceSoon(): void {
    this.#announcement ??= setTimeout(() => this.announce(), ANNOUNCE_EVERY_MS).unref();
  }

  #report(progress: LookProgress | null): void {
    const { stage, at } = this.#reported;
    if (progress && progress.stage === stage && Date.now() - at < REPORT_EVERY_MS) return;
    if (this.#announcement && (!progress || progress.stage !== stage)) this.announce();
    this.#reported = { stage: progress?.stage, at: Date.now() };
    this.#parts.emit({ name: 'shelf.progress', payload: progress });
  }

  async #makeCover(cover: string): Promise<void> {
    const { items, skim } = this.#parts;
    const source = items.withCover(cover);
    if (!source || this.#drives.isOffline(source.path) || !(await this.#drives.probe(source.path)))
      throw new ZipleafError('not-found', 'its item is out of reach');
    const making = skim(source, async ({ loaded }) => {
      // Behind any page on screen, but ahead of indexing.
      await loaded.images.ensureThumbnail(0, 'asked');
      // The file has changed, and the list still names the old cover.
      if (pictureId(loaded.index.entry(0)) !== cover) this.#announceSoon();
    });
    await this.#drives.watch(source.path, making);
  }
}
