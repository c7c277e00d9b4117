import { setTimeout } from 'node:timers/promises';
import type { Attention } from './attention.ts';
import type { PageImages } from './page-images.ts';
import type { PageIndex } from './page-index.ts';
import { Sweep } from './sweep.ts';

/** Thumbnails of a huge album would push each other out of the cache, so they stay near the view. */
const THUMBNAIL_REACH = 1000;
/** Someone who is leafing through needs every core; thumbnails can wait until they dwell. */
export const REST_AFTER_TURN_MS = 1500;
/** So does drawing a grid that moves, which has no use for sizes until it stops. */
const REST_AFTER_SCROLL_MS = 400;
const REPORT_EVERY_MS = 250;

export interface IndexerParts {
  pageCount: number;
  index: PageIndex;
  images: PageImages;
  attention: Attention;
  concurrency: number;
  onProgress: (done: number, total: number) => void;
}

/** Undefined once the time has come. */
function restUntil(time: number): Promise<void> | undefined {
  const left = time - Date.now();
  return left > 0 ? setTimeout(left, undefined, { ref: false }) : undefined;
}

/** Fills in an item behind the view: every size first, as layout needs them, then thumbnails. */
export class BackgroundIndexer {
  readonly #parts: IndexerParts;
  readonly #sizes: Sweep;
  readonly #thumbnails: Sweep;
  #measured = 0;
  #loops = 0;
  #isPaused = true;
  #reportedAt = 0;

  constructor(parts: IndexerParts) {
    this.#parts = parts;
    this.#sizes = new Sweep(parts.pageCount);
    this.#thumbnails = new Sweep(parts.pageCount);
  }

  resume(): void {
    this.#isPaused = false;
    for (let idle = this.#parts.concurrency - this.#loops; idle > 0; idle--) void this.#loop();
  }

  pause(): void {
    this.#isPaused = true;
  }

  async #loop(): Promise<void> {
    this.#loops++;
    // A page's failure is on record in its shape, and a cancelled one is made when it is asked for.
    for (let work; (work = this.#next());) await work.catch(() => undefined);
    this.#loops--;
  }

  #next(): Promise<unknown> | undefined {
    if (this.#isPaused) return undefined;
    const { index, images, attention } = this.#parts;
    const scrolling = restUntil(attention.scrolledAt + REST_AFTER_SCROLL_MS);
    if (scrolling) return scrolling;
    for (let page; (page = this.#sizes.take(attention.centre)) !== undefined;) {
      if (!index.known(page)) return index.shape(page, 'background').finally(() => this.#count());
      this.#count();
    }
    const leafing = restUntil(attention.turnedAt + REST_AFTER_TURN_MS);
    if (leafing) return leafing;
    const page = this.#thumbnails.take(attention.centre, THUMBNAIL_REACH);
    return page === undefined ? undefined : images.ensureThumbnail(page, 'background');
  }

  #count(): void {
    const { pageCount, onProgress } = this.#parts;
    this.#measured++;
    if (this.#measured < pageCount && Date.now() - this.#reportedAt < REPORT_EVERY_MS) return;
    this.#reportedAt = Date.now();
    onProgress(this.#measured, pageCount);
  }
}
