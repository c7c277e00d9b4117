import { RANK } from '../../processes/priority-queue.ts';

/** Whether something is waiting for the result, apart from what is in view. */
export type Urgency = 'asked' | 'nearby' | 'background';

const OUT_OF_VIEW_RANKS = {
  asked: RANK.unreported,
  nearby: RANK.nearby,
  background: RANK.background,
} satisfies Record<Urgency, number>;

/** What a job's rank is computed from. A caller that joins the job can raise its urgency. */
export interface JobRequest {
  work: 'measure' | 'thumbnail' | 'page';
  index: number;
  urgency: Urgency;
  /** Whether it was ever in view. If so, leaving the view cancels it. */
  wasInView?: boolean;
  /** A slow page is not started during fast paging, and a slow size waits for the thumbnails. */
  isSlow?: boolean;
}

/** Turns closer together than this count as fast paging. */
const FAST_PAGING_MS = 140;

function ranked(indexes: readonly number[], band: number): [number, number][] {
  return indexes.map((index, place) => [index, band + place]);
}

/**
 * Ranks jobs by what the interface last reported as in view. Electron does not signal a cancelled
 * request, so this is how the engine learns that a page is no longer wanted.
 */
export class PagePriorities {
  #pages = new Map<number, number>();
  #thumbnails = new Map<number, number>();
  #fastPagingUntil = 0;
  /** The page that background work spreads out from. */
  centre = 0;
  /** When the pages on screen last changed. */
  turnedAt = 0;
  /** When the thumbnails in view last changed. */
  scrolledAt = 0;
  /** A window names no next pages until its first page is on screen. */
  isStarting = false;

  get fastPagingLeftMs(): number {
    return Math.max(0, this.#fastPagingUntil - Date.now());
  }

  onPages(shown: readonly number[], next: readonly number[]): void {
    const [first = this.centre] = shown;
    if (first !== this.centre) {
      const isFastPaging = this.#pages.has(first) && Date.now() - this.turnedAt < FAST_PAGING_MS;
      this.#fastPagingUntil = isFastPaging ? Date.now() + FAST_PAGING_MS : 0;
    }
    this.#pages = new Map([...ranked(next, RANK.nextPage), ...ranked(shown, RANK.shownPage)]);
    this.#thumbnails.clear();
    this.isStarting = shown.length > 0 && next.length === 0;
    this.centre = first;
    this.turnedAt = Date.now();
  }

  onThumbnails(visible: readonly number[]): void {
    this.#pages.clear();
    this.isStarting = false;
    this.#thumbnails = new Map(ranked(visible, RANK.visibleThumbnail));
    this.centre = visible[0] ?? this.centre;
    this.scrolledAt = Date.now();
  }

  rank(request: JobRequest): number | null {
    const { work, index, urgency } = request;
    const outOfView = OUT_OF_VIEW_RANKS[urgency];
    // Layout waits on sizes, and they are quick: they come before any picture, and are never dropped.
    if (work === 'measure') {
      if (this.#pages.has(index)) return RANK.size;
      if (this.#thumbnails.has(index)) return request.isSlow ? RANK.nextPage : RANK.size;
      return request.isSlow && urgency === 'nearby' ? RANK.background : outOfView;
    }
    const inView = (work === 'page' ? this.#pages : this.#thumbnails).get(index);
    if (inView === undefined && request.wasInView) return null;
    request.wasInView = inView !== undefined;
    // A decoder cannot be interrupted, so it would still be busy with an old page when the paging
    // stops.
    if (request.isSlow && this.fastPagingLeftMs > 0) return RANK.notYet;
    return inView ?? outOfView;
  }
}

/** Lets everyone who needs one result wait for the same job, at the highest urgency among them. */
export class SharedJobs<T> {
  readonly #priorities: PagePriorities;
  readonly #running = new Map<string | number, { request: JobRequest; result: Promise<T> }>();

  constructor(priorities: PagePriorities) {
    this.#priorities = priorities;
  }

  run(
    key: string | number,
    request: JobRequest,
    start: (rank: () => number | null) => Promise<T>,
  ): Promise<T> {
    const running = this.#running.get(key);
    if (running) {
      if (request.urgency === 'asked') running.request.urgency = 'asked';
      return running.result;
    }
    const result = start(() => this.#priorities.rank(request)).finally(() =>
      this.#running.delete(key),
    );
    this.#running.set(key, { request, result });
    return result;
  }
}
