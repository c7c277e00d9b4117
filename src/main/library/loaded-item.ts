import type { EngineEvent, IndexedShape } from '../../shared/contract.ts';
import {
  type ItemSummary,
  type ItemView,
  type PageDetails,
  type PageEntry,
  unknownPage,
} from '../../shared/model.ts';
import { otherKindOf } from '../../shared/other-files.ts';
import type { Scratch } from '../containers/scratch.ts';
import type { DecoderPool } from '../imaging/pool.ts';
import type { Item } from '../items/item.ts';
import { Attention } from './attention.ts';
import { BackgroundIndexer } from './background-indexer.ts';
import { ItemMarks } from './item-marks.ts';
import type { ItemText } from './item-text.ts';
import { PageImages } from './page-images.ts';
import { PageIndex } from './page-index.ts';
import { PageNotes } from './page-notes.ts';
import type { PageStore } from './page-store.ts';
import type { RenderCache } from './render-cache.ts';
import { withSidecars } from './sidecar-metadata.ts';
import type { UserStore } from './user-store.ts';

export interface LoadedItemParts {
  id: string;
  identity: string;
  item: Item;
  /** The name that the user gave it on the shelf. */
  chosenTitle: string | undefined;
  pages: PageStore | undefined;
  text: ItemText;
  user: UserStore;
  pool: DecoderPool;
  cache: RenderCache;
  scratch: Scratch;
  emit: (event: EngineEvent) => void;
  onWarning: (error: unknown) => void;
}

/** An item that is open: its listing, joined to the index, the cache and the decoders. */
export class LoadedItem {
  readonly id: string;
  readonly identity: string;
  readonly item: Item;
  readonly marks: ItemMarks;
  readonly index: PageIndex;
  readonly images: PageImages;
  readonly text: ItemText;
  readonly notes: PageNotes;
  readonly #parts: LoadedItemParts;
  readonly #attention = new Attention();
  readonly #indexer: BackgroundIndexer;
  #rushTimer: NodeJS.Timeout | undefined;

  constructor(parts: LoadedItemParts) {
    const { id, item, pool, cache, emit } = parts;
    const attention = this.#attention;
    this.#parts = parts;
    this.id = id;
    this.identity = parts.identity;
    this.item = item;
    this.marks = new ItemMarks(item, parts.identity, parts.user);
    this.text = parts.text;
    this.index = new PageIndex({
      entries: item.pages.map(({ entry }) => entry),
      store: parts.pages,
      pool,
      attention,
      onShapes: (shapes) => emit({ name: 'pages.measured', payload: { item: id, shapes } }),
      onWarning: parts.onWarning,
    });
    this.notes = new PageNotes(item, this.index);
    this.images = new PageImages(this.index, pool, cache, attention);
    this.#indexer = new BackgroundIndexer({
      pageCount: item.pages.length,
      index: this.index,
      images: this.images,
      attention,
      concurrency: pool.size,
      onProgress: (done, total) =>
        emit({ name: 'index.progress', payload: { item: id, done, total } }),
    });
  }

  get scratch(): Scratch {
    return this.#parts.scratch;
  }

  /** When its pages on screen last changed. */
  get turnedAt(): number {
    return this.#attention.turnedAt;
  }

  summary(): ItemSummary {
    const title = this.#parts.chosenTitle ?? this.item.title;
    const { kind, direction, metadata, volumes, volume, contents, warnings } = this.item;
    const { start, openedAtPicture = false } = this.item;
    const videos = this.item.others.filter(({ name }) => otherKindOf(name) === 'video').length;
    const progress = this.marks.progress();
    return {
      ...{ id: this.id, title, kind, direction, metadata, volumes, volume, contents, warnings },
      position: openedAtPicture ? start : (progress?.position ?? start),
      openedAtPicture,
      encoding: this.item.encoding ?? null,
      others: { videos, files: this.item.others.length - videos },
      view: progress?.view ?? {},
    };
  }

  entries(): PageEntry[] {
    return this.briefEntries().map((entry) =>
      typeof entry === 'string' ? unknownPage(entry) : entry,
    );
  }

  briefEntries(): (string | PageEntry)[] {
    return this.item.pages.map(({ entry: { name }, label, half, expectedSize }, index) => {
      const shape = this.index.known(index) ?? expectedSize;
      return shape || label || half ? { ...unknownPage(name), label, half, ...shape } : name;
    });
  }

  async details(index: number): Promise<PageDetails> {
    const metadata = await withSidecars(
      await this.index.metadata(index),
      this.item.pages[index]?.sidecars ?? [],
    );
    return { ...metadata, bytes: this.index.entry(index).size };
  }

  saveProgress(pageIndex: number, view: ItemView): void {
    // Refuses a page that does not exist.
    this.index.entry(pageIndex);
    this.marks.saveProgress(pageIndex, view);
  }

  wantPages(shown: readonly number[], next: readonly number[]): Promise<IndexedShape[]> {
    this.#attention.onPages(shown, next);
    this.#resumeAfterRush();
    return this.#attendTo([...shown, ...next]);
  }

  wantThumbnails(visible: readonly number[]): Promise<IndexedShape[]> {
    this.#attention.onThumbnails(visible);
    return this.#attendTo(visible);
  }

  /** Calls `visit` for every page, with enough at once to keep each decoder busy. */
  async forEachPage(visit: (index: number) => Promise<void>): Promise<void> {
    const indexes = this.item.pages.keys();
    const loop = async (): Promise<void> => {
      for (const index of indexes) await visit(index);
    };
    await Promise.all(Array.from({ length: 2 * this.#parts.pool.size }, loop));
  }

  /** Stops working on the item, until something of it is wanted again. */
  setAside(): void {
    this.#attention.onPages([], []);
    this.#attention.turnedAt = 0;
    this.#indexer.pause();
    this.index.lost.stopWatching();
    this.index.flush();
  }

  close(): void {
    this.setAside();
    this.text.close();
  }

  #resumeAfterRush(): void {
    clearTimeout(this.#rushTimer);
    const { rushLeftMs } = this.#attention;
    if (rushLeftMs === 0) return;
    this.#rushTimer = setTimeout(() => {
      // A timer can fire a moment early.
      this.#resumeAfterRush();
      this.#parts.pool.reconsider();
    }, rushLeftMs);
  }

  #attendTo(indexes: readonly number[]): Promise<IndexedShape[]> {
    const shapes = indexes.map(async (index) => ({ index, ...(await this.index.shape(index)) }));
    this.#parts.pool.reconsider();
    this.#indexer.resume();
    this.index.lost.watch();
    return Promise.all(shapes);
  }
}
