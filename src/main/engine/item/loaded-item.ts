import { about, type Cause, isAmong } from '../../../shared/causes.ts';
import type { EngineEvent } from '../../../shared/contract/index.ts';
import type { IndexedShape } from '../../../shared/contract/pages.ts';
import type { PageAddress } from '../../../shared/contract/urls.ts';
import type { ViewChanges } from '../../../shared/contract/user-data.ts';
import { isCancellation } from '../../../shared/errors.ts';
import { otherKindOf } from '../../../shared/files/other-files.ts';
import { MAX_ENTRIES } from '../../../shared/limits.ts';
import { isFilmName } from '../../../shared/model/films.ts';
import {
  type ItemSummary,
  type PageDetails,
  type PageEntry,
  unknownPage,
} from '../../../shared/model/item.ts';
import { UNREADABLE } from '../../containers/decode-text.ts';
import { readableName, readablePath } from '../../containers/name-encoding.ts';
import { unpackAhead } from '../../containers/read.ts';
import type { Scratch } from '../../containers/scratch.ts';
import type { DecoderPool } from '../../imaging/decoder-pool.ts';
import type { Picture } from '../../imaging/jobs.ts';
import { emptyAlbum } from '../../items/album.ts';
import { pagesAndFilms, pagesBeforeFilms } from '../../items/films.ts';
import type { Item, Page } from '../../items/item.ts';
import type { Towns } from '../../places/towns.ts';
import { RANK } from '../../processes/priority-queue.ts';
import type { Connection } from '../db/connection.ts';
import type { Cache } from '../db/cache.ts';
import { DescriptionStore } from '../db/description-store.ts';
import { BackgroundIndexer } from '../pages/background-indexer.ts';
import type { ListPages } from '../pages/list-pages.ts';
import { PageFilms } from '../pages/page-films.ts';
import { PageImages } from '../pages/page-images.ts';
import { isSlowToMeasure, PageIndex } from '../pages/page-index.ts';
import { PagePositions } from '../pages/page-positions.ts';
import { PageRegions } from '../pages/page-regions.ts';
import type { PageStore } from '../pages/page-store.ts';
import { PagePriorities } from '../pages/priorities.ts';
import type { Pyramids } from '../pages/pyramids.ts';
import { withSidecars } from '../pages/sidecar-metadata.ts';
import { zoneOf } from '../pages/time-zone.ts';
import { PageDescriptions } from '../text/descriptions.ts';
import { ItemSearch } from '../text/item-search.ts';
import type { ItemText } from '../text/item-text.ts';
import type { UserData } from './user-data.ts';

/** Hashing a page can wait until the first page is up, or until the turning stops. */
export const HASH_AFTER_MS = { opening: 1500, turn: 400 };
/** Requests that were on their way when an item was left would only unpack it again. */
const RELEASE_AFTER_MS = 1000;
/** No one reads more, and each sends the window the whole list. */
const MAX_WARNINGS = 50;

export interface LoadedItemParts {
  id: string;
  identity: string;
  item: Item;
  /** The pictures of a list, whose `item` has none. */
  list?: ListPages;
  userData: UserData;
  pages: PageStore | undefined;
  text: ItemText;
  db: Connection;
  pool: DecoderPool;
  pyramids: Pyramids;
  cache: Cache;
  towns: Towns;
  scratch: Scratch;
  emit: (event: EngineEvent) => void;
  onWarning: (error: unknown) => void;
}

/** An item that is open: its listing, joined to the index, the cache and the decoders. */
export class LoadedItem {
  readonly id: string;
  readonly identity: string;
  readonly item: Item;
  readonly list: ListPages | undefined;
  readonly userData: UserData;
  readonly index: PageIndex;
  readonly images: PageImages;
  readonly positions: PagePositions;
  readonly regions: PageRegions;
  readonly films: PageFilms;
  readonly text: ItemText;
  readonly descriptions: PageDescriptions;
  readonly search: ItemSearch;
  readonly #parts: LoadedItemParts;
  readonly #all: Page[] | ListPages;
  readonly #filmsAfter: number[];
  readonly #priorities = new PagePriorities();
  readonly #indexer: BackgroundIndexer;
  #fastPagingTimer: NodeJS.Timeout | undefined;
  #hashTimer: NodeJS.Timeout | undefined;
  #releaseTimer: NodeJS.Timeout | undefined;

  constructor(parts: LoadedItemParts) {
    const { id, item, pool, cache, emit } = parts;
    const priorities = this.#priorities;
    this.#parts = parts;
    this.id = id;
    this.identity = parts.identity;
    this.item = item;
    this.list = parts.list;
    this.#all = parts.list ?? pagesAndFilms(item);
    this.#filmsAfter = parts.list?.list.filmsAfter ?? pagesBeforeFilms(item);
    this.userData = parts.userData;
    this.text = parts.text;
    this.index = new PageIndex({
      pages: this.#all,
      store: parts.pages,
      pool,
      priorities,
      onShapes: (shapes) => emit({ name: 'pages.measured', payload: { item: id, shapes } }),
      onWarning: parts.onWarning,
    });
    this.descriptions = new PageDescriptions(item, this.#all, this.index, parts.towns);
    this.search = new ItemSearch(this.text, this.descriptions, this.index);
    this.positions = new PagePositions(pool);
    this.images = new PageImages(this.index, pool, cache, priorities, this.positions, (cause) =>
      this.#warn(cause),
    );
    this.regions = new PageRegions({
      ...{ index: this.index, pool, priorities },
      pyramids: parts.pyramids,
      isEncrypted: Boolean(item.isEncrypted),
    });
    this.films = new PageFilms(
      this.index,
      item.scratch ?? parts.scratch,
      Boolean(item.isEncrypted),
    );
    this.#indexer = new BackgroundIndexer({
      // A list may grow.
      pageCount: parts.list ? MAX_ENTRIES : this.#all.length,
      isList: Boolean(parts.list),
      isGrowing: () => parts.list?.list.isGrowing ?? false,
      index: this.index,
      images: this.images,
      priorities,
      concurrency: pool.size,
      onProgress: (done, total) =>
        emit({ name: 'index.progress', payload: { item: id, done, total } }),
    });
  }

  get scratch(): Scratch {
    return this.#parts.scratch;
  }

  /** As `ItemSummary` has it. */
  get filmsAfter(): number[] | undefined {
    return this.#filmsAfter.length > 0 ? this.#filmsAfter : undefined;
  }

  /** When its pages on screen last changed. */
  get turnedAt(): number {
    return this.#priorities.turnedAt;
  }

  summary(): ItemSummary {
    const chosen = this.item.isSelection ? undefined : this.userData.marks.latest('title');
    const title = (chosen?.value as string | undefined) ?? this.item.title;
    const { kind, direction, metadata, volumes, volume, contents, warnings } = this.item;
    const { start, openedAtPicture = false, deletedPages, doublePages } = this.item;
    const videos = this.item.others.filter(({ name }) => otherKindOf(name) === 'video').length;
    const saved = openedAtPicture ? undefined : this.userData.position();
    return {
      ...{ id: this.id, title, kind, direction, metadata, volumes, volume, contents, warnings },
      ...{ deletedPages, doublePages, keepsOrder: this.item.keepsOrder },
      position: saved?.index ?? start,
      depth: saved?.depth,
      openedAtPicture,
      hasLockedNotes: this.userData.hasUnreadableNotes(),
      filmsAfter: this.filmsAfter,
      encoding: this.item.encoding ?? null,
      others: { videos, files: this.item.others.length - videos },
      view: this.userData.view(),
    };
  }

  /** Its pages, without its films. */
  entries(): PageEntry[] {
    return this.briefEntries()
      .slice(0, this.item.pages.length)
      .map((entry) => (typeof entry === 'string' ? unknownPage(entry) : entry));
  }

  /** Its pages and then its films. One of which only the name is known is just that name. */
  briefEntries(): (string | PageEntry)[] {
    const all = this.#all;
    if (!Array.isArray(all))
      return Array.from(
        { length: all.length },
        (_, at) => all.list.filesOf(at)[0]?.shownName ?? '',
      );
    return all.map(({ entry: { name, part }, label, half, expectedSize }, index) => {
      const shape = this.index.known(index) ?? expectedSize;
      const scalable = part?.format === 'pdf' && { isScalable: true };
      return shape || label || half || scalable
        ? { ...unknownPage(name), label, half, ...shape, ...scalable }
        : name;
    });
  }

  async render(address: Exclude<PageAddress, { kind: 'preview' }>): Promise<Picture> {
    if (this.list) await this.list.reach(address.index);
    if (address.kind === 'tile') return this.regions.tile(address.index, address.tile);
    if (address.kind === 'motion') return this.images.motion(address.index);
    if (address.kind === 'page') return this.images.page(address.index, address.size);
    return this.images.thumbnail(address.index, address.size);
  }

  /** How far a film has been unpacked or a huge picture prepared, if that is under way. */
  preparation(index: number): number | null {
    return this.films.progress(index) ?? this.regions.preparation(index);
  }

  async details(index: number): Promise<PageDetails> {
    const own = await this.index.metadata(index);
    const warn = (warning: Cause): void =>
      warning.key === 'unknownEncoding' ? this.#warnOfCaptions(index) : this.#warn(warning);
    // What a picture's own XMP held was decoded in another process, and maybe in an earlier run.
    if (Object.values(own.iptc).some((values) => values.join().includes(UNREADABLE)))
      this.#warnOfCaptions(index);
    const metadata = await withSidecars(own, this.#all.at(index), this.#parts.towns, warn);
    const exif = this.positions.exif(metadata.exif);
    const details = { ...metadata, exif, bytes: this.index.entry(index).size };
    const { supplement, member, name = '' } = this.list?.fileAt(index) ?? {};
    if (!supplement || !member) return { ...details, ...(await zoneOf(metadata)) };
    const { taken, utcOffset, isUtc } = supplement;
    return {
      ...details,
      taken,
      utcOffset,
      isUtc,
      source: { path: readablePath(member.path), name },
    };
  }

  /** Some of its pictures as an album of their own, which holds nothing else of it. */
  async selection(indexes: readonly number[], title = this.summary().title): Promise<Item> {
    const [pages, films]: [Page[], Page[]] = [[], []];
    for (const index of indexes) {
      await this.index.reach(index);
      const { name } = this.index.entry(index);
      const page = this.list?.shape(index)?.problem ? undefined : this.#all.at(index);
      if (page) (isFilmName(name) ? films : pages).push(page);
    }
    const { path, isEncrypted, scratch, direction } = this.item;
    return { ...emptyAlbum(path, title), pages, films, isEncrypted, scratch, direction };
  }

  savePosition(index: number, depth?: number): void {
    // Refuses a page that does not exist.
    this.index.entry(index);
    this.userData.setPosition({ index, depth });
    this.addHashesSoon();
  }

  changeView(changes: ViewChanges): void {
    for (const [index] of [...(changes.rotations ?? []), ...(changes.shifts ?? [])])
      this.index.entry(index);
    this.userData.changeView(changes);
    this.addHashesSoon();
  }

  /** A note of undefined removes the bookmark. */
  async setBookmark(index: number, note?: string, depth?: number): Promise<void> {
    this.index.entry(index);
    this.userData.setBookmark({ index, depth }, note);
    await this.userData.addHashes();
  }

  addHashesSoon(delayMs = HASH_AFTER_MS.turn): void {
    clearTimeout(this.#hashTimer);
    this.#hashTimer = setTimeout(() => {
      this.userData
        .addHashes(RANK.nearby)
        .catch((error: unknown) => isCancellation(error) || this.#parts.onWarning(error));
    }, delayMs).unref();
  }

  wantPages(shown: readonly number[], next: readonly number[]): Promise<IndexedShape[]> {
    this.#priorities.onPages(shown, next);
    if (shown.length > 1) this.#parts.pool.warmUp();
    this.#resumeAfterFastPaging();
    this.#unpackAhead(shown);
    return this.#prioritise([...shown, ...next]);
  }

  wantThumbnails(visible: readonly number[]): Promise<IndexedShape[]> {
    this.#priorities.onThumbnails(visible);
    if (visible.length > 1) this.#parts.pool.warmUp();
    this.#unpackAhead(visible.filter((index) => !this.index.known(index)));
    const isSlow = (index: number): boolean => isSlowToMeasure(this.index.entry(index));
    // The grid hears of these later, and does not wait for them.
    for (const index of visible.filter(isSlow)) this.index.shape(index).catch(() => undefined);
    return this.#prioritise(visible.filter((index) => !isSlow(index)));
  }

  /** Reads every page's header in the background, for viewers that report no view. */
  measureInBackground(): void {
    this.#indexer.unpackAll();
    this.#indexer.resume({ makesThumbnails: false });
  }

  /** A search needs every page's caption, also where a solid archive must be unpacked for it. */
  indexForSearch(): void {
    void this.text.readThoroughly();
    if (this.descriptions.exist) this.#indexer.unpackAll();
  }

  /** Stores the pages' descriptions and numbers, so that it can be searched without its file. */
  saveDescriptions(): Promise<void> {
    return this.descriptions.saveTo(new DescriptionStore(this.#parts.db, this.identity));
  }

  /** Calls `visit` for every page, with enough at once to keep each decoder busy. */
  async forEachPage(
    visit: (index: number) => Promise<void>,
    { andFilms = false } = {},
  ): Promise<void> {
    const indexes = (andFilms ? pagesAndFilms(this.item) : this.item.pages).keys();
    const loop = async (): Promise<void> => {
      for (const index of indexes) await visit(index);
    };
    await Promise.all(Array.from({ length: 2 * this.#parts.pool.size }, loop));
  }

  /** Stops working on the item, until something of it is wanted again. */
  pause(): void {
    this.#priorities.onPages([], []);
    this.#priorities.turnedAt = 0;
    this.#indexer.pause();
    this.index.missing.stopWatching();
    this.index.flush();
  }

  /** As `pause`, for an item that is no longer on screen. What was unpacked of it is deleted. */
  leave(): void {
    this.pause();
    this.item.scratch?.stopUnpacking();
    this.#releaseTimer ??= setTimeout(() => this.#release(), RELEASE_AFTER_MS).unref();
  }

  close(): void {
    this.pause();
    this.#release();
    clearTimeout(this.#hashTimer);
    this.text.close();
  }

  #release(): void {
    this.item.scratch?.release();
    this.list?.release();
  }

  #unpackAhead(indexes: readonly number[]): void {
    clearTimeout(this.#releaseTimer);
    this.#releaseTimer = undefined;
    for (const page of indexes.flatMap((index) => this.#all.at(index) ?? []))
      unpackAhead(page.entry);
  }

  #resumeAfterFastPaging(): void {
    clearTimeout(this.#fastPagingTimer);
    const { fastPagingLeftMs } = this.#priorities;
    if (fastPagingLeftMs === 0) return;
    this.#fastPagingTimer = setTimeout(() => {
      // A timer can fire a moment early.
      this.#resumeAfterFastPaging();
      this.#parts.pool.reschedule();
    }, fastPagingLeftMs);
  }

  #prioritise(indexes: readonly number[]): Promise<IndexedShape[]> {
    const shapes = indexes.map(async (index) => ({ index, ...(await this.index.shape(index)) }));
    this.#parts.pool.reschedule();
    this.#indexer.resume();
    this.index.missing.watch();
    return Promise.all(shapes);
  }

  /** Once, as the program that wrote one picture's XMP or sidecar has written the others' too. */
  #warnOfCaptions(index: number): void {
    if (!this.item.warnings.some(({ key }) => key === 'captionEncoding'))
      this.#warn(about(this.index.entry(index).name, { key: 'captionEncoding' }));
  }

  #warn(cause: Cause): void {
    const warning = about(readableName(this.item.path), cause);
    if (this.item.warnings.length >= MAX_WARNINGS || isAmong(this.item.warnings, warning)) return;
    this.item.warnings.push(warning);
    this.#parts.emit({ name: 'items.described', payload: this.summary() });
  }
}
