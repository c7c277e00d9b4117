import { availableParallelism } from 'node:os';
import { cancelled } from '../../shared/errors.ts';
import { whileUnpacked } from '../containers/read.ts';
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
  /** Someone is turning pages, so background work yields. A command's user waits for all of it. */
  isInteractive?: boolean;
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

/** How often a running background job is asked whether someone has come to wait for it. */
const PROMOTE_CHECK_MS = 100;
const BACKGROUND_IDLE_MS = 3000;

const MAX_BATCH_SIZE = 16;

/** For a command that works through many pages. One more than the cores fills the gaps between jobs. */
export function batchOptions(): Pick<PoolOptions, 'size' | 'tuning'> {
  return { size: Math.min(MAX_BATCH_SIZE, availableParallelism() + 1), tuning: TUNINGS.batch };
}

function isAwaited(rank: number): boolean {
  return rank < RANK.nextPage || rank === RANK.unreported;
}

/**
 * Decides which job the decoder processes run next: always the most urgent. Background work has
 * processes of its own at a low priority, as a process that has been lowered cannot be raised again.
 */
export class DecoderPool {
  readonly size: number;
  readonly #processes: ProcessPool<Job>;
  readonly #backgroundProcesses: ProcessPool<Job>;
  readonly #queue = new JobQueue<Waiting>(QUEUE_CAPACITY, ({ reject }) => reject(cancelled()));
  readonly #running = new Set<Waiting>();
  readonly #inBackground = new Set<Waiting>();
  /** The running jobs that have just begun, and should end sooner than a process could start. */
  readonly #brief = new Set<Waiting>();
  /** For each kind of job, how many in a row have taken longer than that. */
  readonly #slowRuns = new Map<JobName, number>();
  readonly #isInteractive: boolean;
  #isClosed = false;

  constructor({ size, isInteractive = false, ...given }: PoolOptions) {
    this.#isInteractive = isInteractive;
    this.size = size ?? Math.min(MAX_SIZE, Math.max(MIN_SIZE, availableParallelism()));
    const options = { tuning: TUNINGS.resident, timeoutMs: 30_000, ...given };
    // One is kept, so that a turn after a long rest is as quick as any.
    this.#processes = new ProcessPool({ ...options, keeps: 1 });
    this.#backgroundProcesses = isInteractive
      ? new ProcessPool({ ...options, isBackground: true, idleMs: BACKGROUND_IDLE_MS })
      : this.#processes;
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
    return whileUnpacked(input.source, (source) => {
      if (this.#isClosed) return Promise.reject(cancelled());
      const job = { name, input: { ...input, source } };
      const waiting = { job, rank, ...Promise.withResolvers<object>() };
      this.#queue.add(waiting);
      this.reschedule();
      return waiting.promise as Promise<JobOutput<Name>>;
    });
  }

  /** Drops what is no longer wanted, and starts what can start. Call it when ranks have changed. */
  reschedule(): void {
    const canStart = (rank: number): boolean => this.#canStart(rank);
    for (let next; (next = this.#queue.take(canStart));) {
      const { job, rank } = next;
      void (rank < RANK.background ? this.#start(job, rank) : this.#startInBackground(job));
    }
  }

  close(): void {
    this.#isClosed = true;
    this.#queue.clear();
    this.#processes.close();
    this.#backgroundProcesses.close();
  }

  /**
   * Work that no one is waiting for leaves a process free for the next key. Background work also
   * waits until all other work is done.
   */
  #canStart(rank: number): boolean {
    if (rank === RANK.notYet) return false;
    const allButOne = Math.max(1, this.size - 1);
    if (rank >= RANK.background)
      return this.#running.size === 0 && this.#inBackground.size < allButOne;
    if (rank === RANK.nearby) return this.#running.size === 0;
    // Waiting takes less time than starting another process, and far less memory.
    if (!this.#processes.hasIdle && this.#brief.size > 0 && this.#queue.length <= FEW_JOBS)
      return false;
    return this.#running.size < (isAwaited(rank) ? this.size : allButOne);
  }

  async #start(waiting: Waiting, rank: number): Promise<void> {
    // The next pages go to each process in turn, so that two are warm when a page is needed at once.
    const isNextPage = rank >= RANK.nextPage && rank < RANK.unreported;
    const { name } = waiting.job;
    const slowRun = this.#slowRuns.get(name) ?? 0;
    // A process's first job is slow whatever it is.
    const isSlow = slowRun > 1;
    const result = this.#processes.run(waiting.job, { takesTurns: isNextPage });
    if (isNextPage && isSlow) this.warmUp();
    this.#running.add(waiting);
    const isBrief = name === 'measure' || (this.#isInteractive && !isSlow);
    const timer = isBrief ? this.#expectSoon(waiting) : undefined;
    const startedAt = Date.now();
    await result.then(waiting.resolve, waiting.reject);
    this.#slowRuns.set(name, Date.now() - startedAt > BRIEF_MS ? slowRun + 1 : 0);
    clearTimeout(timer);
    this.#brief.delete(waiting);
    this.#running.delete(waiting);
    this.reschedule();
  }

  async #startInBackground(waiting: Waiting): Promise<void> {
    const result = this.#backgroundProcesses.run(waiting.job);
    this.#inBackground.add(waiting);
    let isDone = false;
    // On a busy machine it may take very long, so a job that is now awaited is also run as such.
    const timer = setInterval(() => {
      if (!isAwaited(waiting.rank() ?? Infinity)) return;
      clearInterval(timer);
      const rank = (): number | null => (isDone ? null : (waiting.rank() ?? RANK.unreported));
      this.#queue.add({ ...waiting, rank });
      this.reschedule();
    }, PROMOTE_CHECK_MS);
    await result.then(waiting.resolve, waiting.reject);
    isDone = true;
    clearInterval(timer);
    this.#inBackground.delete(waiting);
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
