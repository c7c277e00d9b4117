import { setTimeout as sleep } from 'node:timers/promises';
import { isOutOfReach } from '../../containers/read.ts';
import type { PageImages } from './page-images.ts';
import type { PageIndex } from './page-index.ts';
import type { PagePriorities, Urgency } from './priorities.ts';

/** Hands out each index once, nearest to a centre that may move. */
export class OutwardOrder {
  readonly #taken: Uint8Array;
  #centre = 0;
  #radius = 0;

  constructor(count: number) {
    this.#taken = new Uint8Array(count);
  }

  /**
   * Undefined when every index within `reach` of the centre has been handed out. One that is not
   * ready is offered again when the centre has moved.
   */
  take(centre: number, reach = Infinity, isReady?: (index: number) => boolean): number | undefined {
    if (centre !== this.#centre) [this.#centre, this.#radius] = [centre, 0];
    const furthest = Math.min(reach, Math.max(centre, this.#taken.length - 1 - centre));
    for (; this.#radius <= furthest; this.#radius++) {
      for (const index of [centre + this.#radius, centre - this.#radius]) {
        if (this.#taken[index] !== 0 || isReady?.(index) === false) continue;
        this.#taken[index] = 1;
        return index;
      }
    }
    return undefined;
  }

  /** Offers again those that were not ready. */
  rewind(): void {
    this.#radius = 0;
  }
}

/** Thumbnails of a huge album would push each other out of the cache, so they stay near the view. */
const THUMBNAIL_REACH = 1000;
/** The sizes of the pages that are read ahead are needed at once. */
const NEARBY_REACH = 32;
/** Turning pages needs every core, so other pages wait until the reader pauses. */
const REST_AFTER_TURN_MS = 1500;
/** Scrolling the grid needs them too, and new sizes are not used until it stops. */
const REST_AFTER_SCROLL_MS = 400;
const REPORT_EVERY_MS = 250;

export interface IndexerParts {
  pageCount: number;
  /** The sizes of a list's pictures are in the index, or are read only when they come into view. */
  isList?: boolean;
  /** What is near the view changes with every batch of photos, and those come first. */
  isGrowing?: () => boolean;
  index: PageIndex;
  images: PageImages;
  priorities: PagePriorities;
  concurrency: number;
  onProgress: (done: number, total: number) => void;
}

/** Waits until no page has been turned for a while. */
export async function whenAtRest(turnTimes: () => number[]): Promise<void> {
  const left = (): number => Math.max(0, ...turnTimes()) + REST_AFTER_TURN_MS - Date.now();
  while (left() > 0) await sleep(left());
}

/**
 * Indexes an open item in the background: every page's size first, for layout, and then thumbnails.
 */
export class BackgroundIndexer {
  readonly #parts: IndexerParts;
  readonly #sizes: OutwardOrder;
  readonly #thumbnails: OutwardOrder;
  #measured = 0;
  #loops = 0;
  #isPaused = true;
  #makesThumbnails = true;
  #reportedAt = 0;
  #restTimer: NodeJS.Timeout | undefined;
  #unpacksAll = false;
  #hasSkipped = false;

  constructor(parts: IndexerParts) {
    this.#parts = parts;
    this.#sizes = new OutwardOrder(parts.pageCount);
    this.#thumbnails = new OutwardOrder(parts.pageCount);
  }

  resume({ makesThumbnails = true } = {}): void {
    this.#makesThumbnails = makesThumbnails;
    this.#isPaused = false;
    this.#startLoops();
  }

  /** From now on it also measures the pages that an archive must first be unpacked for. */
  unpackAll(): void {
    if (this.#unpacksAll) return;
    this.#unpacksAll = true;
    this.#sizes.rewind();
    this.#startLoops();
  }

  pause(): void {
    this.#isPaused = true;
  }

  #startLoops(): void {
    for (let idle = this.#parts.concurrency - this.#loops; idle > 0; idle--) void this.#loop();
  }

  async #loop(): Promise<void> {
    this.#loops++;
    // Failures are stored with the page. A cancelled thumbnail is made when it is requested.
    for (let work; (work = this.#next());) await work.catch(() => undefined);
    this.#loops--;
  }

  #next(): Promise<unknown> | undefined {
    if (this.#isPaused) return undefined;
    const { images, priorities, isList } = this.#parts;
    if (this.#restsUntil(priorities.scrolledAt + REST_AFTER_SCROLL_MS)) return undefined;
    const nearby = priorities.isStarting ? undefined : this.#measureWithin(NEARBY_REACH, 'nearby');
    if (nearby || this.#restsUntil(priorities.turnedAt + REST_AFTER_TURN_MS)) return nearby;
    const further = this.#measureWithin(Infinity, 'background');
    if (!further) this.#reportSkipped();
    if (further || !this.#makesThumbnails || this.#parts.isGrowing?.()) return further;
    const page = this.#thumbnails.take(priorities.centre, THUMBNAIL_REACH, (at) =>
      isList ? this.#parts.index.isAtHand(at) : this.#isInReach(at),
    );
    return page === undefined ? undefined : images.ensureThumbnail(page, 'background');
  }

  /** False once the time has come. Otherwise the work goes on then. */
  #restsUntil(time: number): boolean {
    const left = time - Date.now();
    if (left <= 0) return false;
    clearTimeout(this.#restTimer);
    this.#restTimer = setTimeout(() => this.#startLoops(), left).unref();
    return true;
  }

  #measureWithin(reach: number, urgency: Urgency): Promise<unknown> | undefined {
    const { index, priorities, isList } = this.#parts;
    if (isList) return undefined;
    const canMeasure = (page: number): boolean => {
      const can = this.#unpacksAll || !!index.known(page) || this.#isInReach(page);
      this.#hasSkipped ||= !can;
      return can;
    };
    for (let page; (page = this.#sizes.take(priorities.centre, reach, canMeasure)) !== undefined;) {
      if (!index.known(page)) return index.shape(page, urgency).finally(() => this.#count());
      this.#count();
    }
    return undefined;
  }

  #isInReach(page: number): boolean {
    return !isOutOfReach(this.#parts.index.entry(page));
  }

  /** The skipped pages must wait for the user, so the progress bar can go. */
  #reportSkipped(): void {
    if (this.#hasSkipped) this.#parts.onProgress(this.#measured, this.#measured);
    this.#hasSkipped = false;
  }

  #count(): void {
    const { pageCount, onProgress } = this.#parts;
    this.#measured++;
    if (this.#measured < pageCount && Date.now() - this.#reportedAt < REPORT_EVERY_MS) return;
    this.#reportedAt = Date.now();
    onProgress(this.#measured, pageCount);
  }
}
