/** Lower runs sooner. Within a band, a job adds its position in the list that the interface sent. */
export const RANK = {
  size: -1,
  shownPage: 0,
  visibleThumbnail: 10_000,
  nextPage: 20_000,
  /** Asked for, but not reported as in view. The newest of these runs first. */
  unreported: 30_000,
  /** Soon needed, and too little work to start a background process for. */
  nearby: 35_000,
  background: 40_000,
  /** Stays in the queue, and does not start. */
  notYet: 50_000,
} as const;

export interface Ranked {
  /** Asked afresh whenever a job is chosen, as the view moves on. Null: no longer wanted. */
  rank: () => number | null;
}

/** A bounded priority queue whose jobs may change rank while they wait. */
export class JobQueue<T extends Ranked> {
  readonly #capacity: number;
  readonly #onDropped: (job: T) => void;
  #jobs: T[] = [];

  constructor(capacity: number, onDropped: (job: T) => void) {
    this.#capacity = capacity;
    this.#onDropped = onDropped;
  }

  get length(): number {
    return this.#jobs.length;
  }

  add(job: T): void {
    this.#jobs.push(job);
    if (this.#jobs.length <= this.#capacity) return;
    for (const { job: last } of this.#inOrder().slice(this.#capacity)) this.#drop(last);
  }

  /** Removes and returns the most urgent job, if `accepts` its rank. */
  take(accepts: (rank: number) => boolean = () => true): { job: T; rank: number } | undefined {
    const [first] = this.#inOrder();
    if (!first || !accepts(first.rank)) return undefined;
    this.#remove(first.job);
    return first;
  }

  clear(): void {
    for (const job of this.#jobs) this.#drop(job);
  }

  #inOrder(): { job: T; rank: number }[] {
    const ranked: { job: T; rank: number; age: number }[] = [];
    for (const [arrival, job] of this.#jobs.entries()) {
      const rank = job.rank();
      if (rank === null) this.#drop(job);
      else ranked.push({ job, rank, age: rank === RANK.unreported ? -arrival : arrival });
    }
    return ranked.sort((a, b) => a.rank - b.rank || a.age - b.age);
  }

  #remove(job: T): void {
    this.#jobs = this.#jobs.filter((other) => other !== job);
  }

  #drop(job: T): void {
    this.#remove(job);
    this.#onDropped(job);
  }
}
