import { availableParallelism } from 'node:os';
import { cancelled } from '../../shared/errors.ts';
import { JobQueue, RANK, type Ranked } from '../processes/priority-queue.ts';
import {
  ProcessPool,
  type ProcessPoolOptions,
  TUNINGS,
  type WorkerCommand,
} from '../processes/process-pool.ts';
import type { Job, JobInput, JobName, JobOutput } from './jobs.ts';

export interface PoolOptions
  extends WorkerCommand, Partial<Pick<ProcessPoolOptions, 'timeoutMs' | 'idleMs'>> {
  size?: number;
}

interface Waiting extends Ranked, PromiseWithResolvers<object> {
  job: Job;
}

const QUEUE_CAPACITY = 1024;
/** One for each page of a spread. More than a few cost memory and gain little. */
const MIN_SIZE = 2;
const MAX_SIZE = 6;
const FEW_JOBS = 12;
/** About as long as starting a process takes. */
const BRIEF_MS = 200;

const MAX_BATCH_SIZE = 16;

/** For work that no one watches. One more than the cores fills the gaps between jobs. */
export function batchOptions(): Pick<PoolOptions, 'size' | 'tuning'> {
  return { size: Math.min(MAX_BATCH_SIZE, availableParallelism() + 1), tuning: TUNINGS.batch };
}

function isAwaited(rank: number): boolean {
  return rank < RANK.nextPage || rank === RANK.unreported;
}

/** Decides which job the decoder processes run next: always the most urgent. */
export class DecoderPool {
  readonly size: number;
  readonly #processes: ProcessPool;
  readonly #queue = new JobQueue<Waiting>(QUEUE_CAPACITY, ({ reject }) => reject(cancelled()));
  /** The rank that each running job had when it started. */
  readonly #running = new Map<Waiting, number>();
  /** The running jobs that only read a header, and have just begun. */
  readonly #brief = new Set<Waiting>();
  #isClosed = false;

  constructor({ size, ...options }: PoolOptions) {
    this.size = size ?? Math.min(MAX_SIZE, Math.max(MIN_SIZE, availableParallelism()));
    this.#processes = new ProcessPool({ tuning: TUNINGS.resident, timeoutMs: 30_000, ...options });
  }

  /** Starts processes ahead of need, so that they load while the window does. */
  warmUp(count = MIN_SIZE): void {
    this.#processes.warmUp(Math.min(count, this.size));
  }

  run<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    rank: Ranked['rank'],
  ): Promise<JobOutput<Name>> {
    if (this.#isClosed) return Promise.reject(cancelled());
    const waiting = { job: { name, input }, rank, ...Promise.withResolvers<object>() };
    this.#queue.add(waiting);
    this.reschedule();
    return waiting.promise as Promise<JobOutput<Name>>;
  }

  /** Drops what is no longer wanted, and starts what can start. Call it when ranks have changed. */
  reschedule(): void {
    const canStart = (rank: number): boolean => this.#canStart(rank);
    for (let next; (next = this.#queue.take(canStart));) void this.#start(next.job, next.rank);
  }

  close(): void {
    this.#isClosed = true;
    this.#queue.clear();
    this.#processes.close();
  }

  /**
   * Work that no one is waiting for leaves a process free for the next key. Background work also
   * waits until all other work is done.
   */
  #canStart(rank: number): boolean {
    if (rank === RANK.notYet) return false;
    const running = [...this.#running.values()];
    // Waiting for a header to be read takes less time than starting another process.
    if (!this.#processes.hasIdle && this.#brief.size > 0 && this.#queue.length <= FEW_JOBS)
      return false;
    if (running.length >= (isAwaited(rank) ? this.size : Math.max(1, this.size - 1))) return false;
    return rank < RANK.background || running.every((other) => other >= RANK.background);
  }

  async #start(waiting: Waiting, rank: number): Promise<void> {
    // The next pages go to each process in turn, so that two are warm when a page is needed at once.
    const isNextPage = rank >= RANK.nextPage && rank < RANK.unreported;
    const result = this.#processes.run(waiting.job, { takesTurns: isNextPage });
    if (isNextPage) this.warmUp();
    this.#running.set(waiting, rank);
    const timer = waiting.job.name === 'measure' ? this.#expectSoon(waiting) : undefined;
    await result.then(waiting.resolve, waiting.reject);
    clearTimeout(timer);
    this.#brief.delete(waiting);
    this.#running.delete(waiting);
    this.reschedule();
  }

  #expectSoon(waiting: Waiting): NodeJS.Timeout {
    this.#brief.add(waiting);
    return setTimeout(() => {
      this.#brief.delete(waiting);
      this.reschedule();
    }, BRIEF_MS);
  }
}
