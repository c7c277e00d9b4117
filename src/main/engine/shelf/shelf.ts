import { LRUCache } from 'lru-cache';
import type { Cause } from '../../../shared/causes.ts';
import type { EngineEvent } from '../../../shared/contract/index.ts';
import { INDEXED_THUMBNAIL_SIZE } from '../../../shared/contract/urls.ts';
import { causeOf, ZipleafError } from '../../../shared/errors.ts';
import { exportKey, exportTitle } from '../../../shared/files/part-names.ts';
import type { RecentItem } from '../../../shared/model/item.ts';
import type {
  ItemHits,
  ScanProgress,
  ShelfFolder,
  ShelfItem,
} from '../../../shared/model/shelf.ts';
import type { Query } from '../../../shared/text/search.ts';
import { resolveGiven } from '../../containers/disk-names.ts';
import { readableName } from '../../containers/name-encoding.ts';
import type { Findings } from '../../items/find-items.ts';
import type { Cache } from '../db/cache.ts';
import { pictureId } from '../ids.ts';
import type { WithBackgroundItem } from '../item/background-listing.ts';
import type { ItemStore } from '../item/item-store.ts';
import type { LibrarySearch } from '../text/library-search.ts';
import { Covers } from './covers.ts';
import { Drives } from './drives.ts';
import { ExportIndexer } from './export-indexer.ts';
import { type CoverSource, ExportTiles } from './export-tiles.ts';
import { FolderScanner } from './folder-scanner.ts';
import { FolderStore } from './folder-store.ts';
import { PhotoIndexer, type PhotoIndexerParts } from './photo-indexer.ts';
import { ShelfIndexer } from './shelf-indexer.ts';
import { ShelfStore } from './shelf-store.ts';

/** After each `shelf.changed` the interface fetches the whole list, so they are spaced out. */
const ANNOUNCE_EVERY_MS = 1000;
const REPORT_EVERY_MS = 200;
const MAX_UNDOS = 100;

export interface ShelfParts extends Pick<
  PhotoIndexerParts,
  'db' | 'pool' | 'towns' | 'partSidecars'
> {
  /** For the month in an export's title. Undefined for the system's. */
  locale: () => string | undefined;
  items: ItemStore;
  search: LibrarySearch;
  cache: Cache;
  withItem: WithBackgroundItem;
  whenAtRest: () => Promise<void>;
  emit: (event: EngineEvent) => void;
  onWarning: (error: unknown) => void;
}

/** The library as the user browses it: what was opened, and what the added folders hold. */
export class Shelf {
  readonly #store: ShelfStore;
  readonly #search: LibrarySearch;
  readonly covers: Covers;
  readonly #parts: ShelfParts;
  readonly #folders: FolderStore;
  readonly #drives = new Drives({ onAwake: () => this.startScan() });
  readonly #indexer: ShelfIndexer;
  readonly #scanner: FolderScanner;
  readonly #tiles: ExportTiles;
  readonly #exports: ExportIndexer;
  #photosAnnouncement: NodeJS.Timeout | undefined;
  readonly #undos = new LRUCache<number, () => void>({ max: MAX_UNDOS });
  /** Counts the changes to the index of photos. */
  photosRevision = 0;
  #progress: ScanProgress | null = null;
  #acts = 0;
  #announcement: NodeJS.Timeout | undefined;
  #reported: { stage?: ScanProgress['stage']; at: number } = { at: 0 };

  constructor(parts: ShelfParts) {
    const { db, items, cache, withItem, whenAtRest, emit } = parts;
    this.#parts = parts;
    this.#store = new ShelfStore(db);
    this.#search = parts.search;
    this.#folders = new FolderStore(db);
    this.#tiles = new ExportTiles(db);
    const photos = new PhotoIndexer({ ...parts, onChange: () => this.#announcePhotosSoon() });
    this.#indexer = new ShelfIndexer({ db, items, withItem, photos, drives: this.#drives });
    this.#exports = new ExportIndexer({
      ...{ db, items, indexer: this.#indexer, onWarning: parts.onWarning },
      loosePaths: () => this.#store.loosePaths(),
      isOffline: (path) => this.isOffline(path),
      onChange: () => this.#announceSoon(),
      onProgress: (progress) => this.#report(progress),
      onFailure: (error) => emit({ name: 'photos.failed', payload: causeOf(error) }),
    });
    this.covers = new Covers({
      isCached: (cover) => cache.has(`${cover}/${INDEXED_THUMBNAIL_SIZE}`),
      make: (cover) => this.#makeCover(cover),
      onMade: (cover) => emit({ name: 'covers.made', payload: { cover } }),
    });
    this.#scanner = new FolderScanner({
      folders: this.#folders,
      drives: this.#drives,
      indexer: this.#indexer,
      loosePaths: () => this.#store.loosePaths(),
      purge: (paths) => items.purge(paths),
      whenAtRest,
      onChange: () => this.#announceSoon(),
      onProgress: (progress) => this.#report(progress),
    });
  }

  recent(): RecentItem[] {
    const exports = Map.groupBy(this.#store.recent(), (item) => exportKey(item.path) ?? item);
    return [...exports].flatMap(([key, [item]]) =>
      item && typeof key === 'string'
        ? { ...item, title: this.exportTitle(item.path) }
        : (item ?? []),
    );
  }

  /** Of the export that a path is a part of. */
  exportTitle(path: string): string {
    const key = exportKey(path);
    return (
      this.#store.chosenTitle((each) => exportKey(each) === key) ??
      exportTitle(path, this.#parts.locale()) ??
      ''
    );
  }

  /** Puts all the parts of an export on the shelf. Without `isWhole`, it resolves at the first photos, and reads on. */
  addExport(path: string, isWhole?: boolean): Promise<void> {
    return this.#exports.add(path, isWhole);
  }

  /** Or the next part of an export would bring it back. */
  stopReading(identities: readonly string[]): Promise<void> {
    const rows = identities.flatMap((identity) => this.#parts.items.rowsOf(identity));
    return this.#exports.stop(rows.map(({ path }) => path));
  }

  /** These items, and the other parts of any exports among them. */
  withParts(identities: readonly string[]): string[] {
    return this.#tiles.withParts(identities);
  }

  get isIndexing(): boolean {
    return this.#progress?.stage === 'indexing';
  }

  isOffline(path: string): boolean {
    return this.#drives.isOffline(path);
  }

  coverIds(): string[] {
    return this.#store.covers();
  }

  items(): ShelfItem[] {
    return this.#tiles.join(
      this.#store.list((path) => this.isOffline(path)),
      this.#parts.locale(),
    );
  }

  folders(): ShelfFolder[] {
    return this.#folders.list().map(({ path }) => ({
      path,
      isOffline: this.#drives.isOffline(path),
      failures: this.#folders.failures(path),
    }));
  }

  /** Its items appear with the next scan. Returns its absolute path. */
  async addFolder(given: string): Promise<string> {
    const path = resolveGiven(given);
    const stats = await this.#drives.probe(path);
    const name = readableName(path);
    if (!stats) throw new ZipleafError('not-found', { key: 'folderMissing' }, name);
    if (!stats.isDirectory()) throw new ZipleafError('unsupported', { key: 'notFolder' }, name);
    this.#folders.add(path);
    this.#announce();
    return path;
  }

  /** Puts one item on the shelf, with every volume and its text. Returns its warnings. */
  async addItem(path: string): Promise<Cause[]> {
    try {
      return await this.#indexer.addWithText(resolveGiven(path));
    } finally {
      this.#announce();
    }
  }

  /** An unread item is read from its start again. These three return a number for `undo`. */
  setFinished(identities: readonly string[], isFinished: boolean): number {
    const values = isFinished ? { finished: true } : { finished: undefined, position: undefined };
    return this.#done(this.#store.set(this.withParts(identities), values));
  }

  /** An empty title gives the item its own back. */
  rename(identity: string, title: string): number {
    return this.#done(
      this.#store.set(this.withParts([identity]), { title: title.trim() || undefined }),
    );
  }

  remove(given: readonly string[]): number {
    void this.stopReading(given);
    const identities = this.withParts(given);
    const unmark = this.#store.set(identities, { removed: true });
    const reindex = this.#parts.items.takeOut(identities);
    return this.#done(() => {
      unmark();
      reindex();
      this.startScan();
    });
  }

  undo(act: number): void {
    const undo = this.#undos.get(act);
    if (!undo) throw new ZipleafError('not-found', { key: 'cannotUndo' });
    undo();
    this.#undos.delete(act);
    this.#announce();
  }

  /** Undoing would bring back what has been erased. */
  forgetUndos(): void {
    this.#undos.clear();
  }

  /** Returns the number by which `undo` calls it. */
  offerUndo(undo: () => void): number {
    this.#undos.set(++this.#acts, undo);
    return this.#acts;
  }

  #done(undo: () => void): number {
    this.#announce();
    return this.offerUndo(undo);
  }

  /** The items below any folder, without adding them. It gives up if the folder's drive hangs. */
  findItems(folder: string): Promise<Findings> {
    return this.#scanner.findItems(folder);
  }

  forgetFolder(given: string): void {
    const path = resolveGiven(given);
    const held = [...this.#folders.stamps(path).keys()];
    if (!this.#folders.forget(path))
      throw new ZipleafError('not-found', { key: 'notShelfFolder' }, path);
    this.#parts.items.purge(held);
    this.#drives.setOffline(path, false);
    this.#announce();
  }

  async scan(): Promise<void> {
    this.covers.retryFailures();
    await this.#scanner.scan();
    await this.#exports.resume();
  }

  startScan(): void {
    this.scan().catch(this.#parts.onWarning);
  }

  /** For when nothing is known to have changed. */
  startScanWhenDue(): void {
    this.#scanner.whenDue(() => this.startScan());
  }

  /** Makes all of the library that is online searchable, whether or not it is on the shelf. */
  async catchUp(): Promise<void> {
    this.#parts.items.purge();
    for (const item of this.#indexer.stale.list('items')) await this.#indexer.tryToIndex(item);
    await this.#indexer.finish();
  }

  /** Photos have a search of their own, and `withoutPhotos` leaves albums only the hits in their text. */
  matching(
    query: Query,
    skip: number,
    limit: number,
    { withoutPhotos = false } = {},
  ): { found: ItemHits[]; hasMore: boolean } {
    let withText: Set<string> | undefined;
    const isWanted = (identity: string): boolean => {
      const kind = this.#store.kindOf(identity);
      if (kind !== 'album' || !withoutPhotos) return kind !== undefined;
      return (withText ??= new Set(this.#search.withText(query))).has(identity);
    };
    const identities = this.#search
      .identities(query)
      .filter(isWanted)
      .drop(skip)
      .take(limit + 1)
      .toArray();
    const found = identities.slice(0, limit).map((identity) => this.#search.hits(identity, query));
    return { found, hasMore: identities.length > limit };
  }

  #announce(): void {
    clearTimeout(this.#announcement);
    this.#announcement = undefined;
    this.#parts.emit({ name: 'shelf.changed', payload: null });
  }

  close(): void {
    clearTimeout(this.#announcement);
    clearTimeout(this.#photosAnnouncement);
    this.#scanner.close();
    this.#exports.close();
    void this.covers.want([]);
  }

  #announceSoon(): void {
    this.#announcement ??= setTimeout(() => this.#announce(), ANNOUNCE_EVERY_MS).unref();
  }

  #announcePhotosSoon(): void {
    this.photosRevision++;
    this.#photosAnnouncement ??= setTimeout(() => {
      this.#photosAnnouncement = undefined;
      this.#parts.emit({ name: 'photos.changed', payload: null });
      // One album can take long, and a screen that has come since has not heard of it.
      this.#parts.emit({ name: 'shelf.progress', payload: this.#progress });
    }, REPORT_EVERY_MS).unref();
  }

  #report(progress: ScanProgress | null): void {
    const { stage, at } = this.#reported;
    this.#progress = progress;
    if (progress && progress.stage === stage && Date.now() - at < REPORT_EVERY_MS) return;
    if (this.#announcement && (!progress || progress.stage !== stage)) this.#announce();
    this.#reported = { stage: progress?.stage, at: Date.now() };
    this.#parts.emit({ name: 'shelf.progress', payload: progress });
  }

  async #makeCover(cover: string): Promise<void> {
    const { withItem } = this.#parts;
    const source: CoverSource | undefined =
      this.#tiles.withCover(cover) ?? this.#store.withCover(cover);
    if (!source || this.#drives.isOffline(source.path) || !(await this.#drives.probe(source.path)))
      throw new ZipleafError('not-found', { key: 'itemOutOfReach' });
    const making = withItem(source, async ({ loaded }) => {
      const index = source.index ?? loaded.item.cover ?? 0;
      // Behind any page on screen, but ahead of indexing.
      await loaded.images.ensureThumbnail(index, 'asked');
      // The file has changed, and the list still names the old cover.
      if (pictureId(loaded.index.entry(index)) !== cover) this.#announceSoon();
    });
    await this.#drives.watch(source.path, making);
  }
}
