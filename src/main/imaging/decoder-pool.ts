import { availableParallelism } from 'node:os';
import { ZipleafError } from '../../shared/errors.ts';
import { JobQueue, RANK, type Ranked } from '../processes/priority-queue.ts';
import { DecoderProcess, TUNINGS, type WorkerCommand } from '../processes/process-pool.ts';
import type { Job, JobInput, JobName, JobOutput } from './jobs.ts';

export interface PoolOptions extends WorkerCommand {
  size?: number;
  timeoutMs?: number;
  idleMs?: number;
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

function cancelled(): ZipleafError {
  return new ZipleafError('cancelled', 'it is no longer wanted');
}

/** Runs jobs in decoder processes, most urgent first. Starts, replaces and retires them. */
export class DecoderPool {
  readonly #options: Required<PoolOptions>;
  readonly #queue = new JobQueue<Waiting>(QUEUE_CAPACITY, ({ reject }) => reject(cancelled()));
  /** The rank that each busy process's job had when it started. */
  readonly #busy = new Map<DecoderProcess, number>();
  /** The busy processes that are only reading a header, and have not been long about it. */
  readonly #soonFree = new Set<DecoderProcess>();
  #idle: DecoderProcess[] = [];
  #retirement: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(options: PoolOptions) {
    const size = Math.min(MAX_SIZE, Math.max(MIN_SIZE, availableParallelism()));
    this.#options = {
      size,
      tuning: TUNINGS.resident,
      timeoutMs: 30_000,
      idleMs: 60_000,
      ...options,
    };
  }

  get size(): number {
    return this.#options.size;
  }

  /** Starts processes ahead of need, so that they load while the window does. */
  warmUp(count = MIN_SIZE): void {
    while (this.#idle.length + this.#busy.size < Math.min(count, this.size)) {
      this.#idle.push(new DecoderProcess(this.#options));
    }
  }

  run<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    rank: Ranked['rank'],
  ): Promise<JobOutput<Name>> {
    if (this.#isClosed) return Promise.reject(cancelled());
    const waiting = { job: { name, input }, rank, ...Promise.withResolvers<object>() };
    this.#queue.add(waiting);
    this.reconsider();
    return waiting.promise as Promise<JobOutput<Name>>;
  }

  /** Drops what is no longer wanted, and starts what can start. Call it when ranks have changed. */
  reconsider(): void {
    const canStart = (rank: number): boolean => this.#canStart(rank);
    for (let next; (next = this.#queue.take(canStart));) void this.#start(next.job, next.rank);
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#retirement);
    this.#queue.clear();
    for (const process of [...this.#idle, ...this.#busy.keys()]) process.stop();
  }

  /** Work that no one is waiting for leaves a process free for the next key. Background work also waits for all other work. */
  #canStart(rank: number): boolean {
    if (rank === RANK.notYet) return false;
    const running = [...this.#busy.values()];
    // Waiting for a size takes less time than starting another process would.
    if (this.#idle.length === 0 && this.#soonFree.size > 0 && this.#queue.length <= FEW_JOBS)
      return false;
    if (running.length >= (isAwaited(rank) ? this.size : Math.max(1, this.size - 1))) return false;
    return rank < RANK.background || running.every((other) => other >= RANK.background);
  }

  /** The next pages go round the processes, so that all are warm when a page is needed at once. */
  #take(rank: number): DecoderProcess {
    this.#idle = this.#idle.filter(({ isAlive }) => isAlive);
    const isNextPage = rank >= RANK.nextPage && rank < RANK.unreported;
    const idle = isNextPage ? this.#idle.shift() : this.#idle.pop();
    const process = idle ?? new DecoderProcess(this.#options);
    if (isNextPage && this.#idle.length === 0 && this.#busy.size === 0 && this.size > 1)
      this.#idle.push(new DecoderProcess(this.#options));
    return process;
  }

  async #start({ job, resolve, reject }: Waiting, rank: number): Promise<void> {
    const process = this.#take(rank);
    this.#busy.set(process, rank);
    const patience = job.name === 'measure' ? this.#expectSoon(process) : undefined;
    await process
      .run(job, this.#options.timeoutMs)
      .then(resolve, (error) => reject(this.#isClosed ? cancelled() : error));
    clearTimeout(patience);
    this.#soonFree.delete(process);
    this.#busy.delete(process);
    if (this.#isClosed) return;

    this.#idle.push(process);
    clearTimeout(this.#retirement);
    this.#retirement = setTimeout(() => this.#retireIdle(), this.#options.idleMs);
    this.reconsider();
  }

  #expectSoon(process: DecoderProcess): NodeJS.Timeout {
    this.#soonFree.add(process);
    return setTimeout(() => {
      this.#soonFree.delete(process);
      this.reconsider();
    }, BRIEF_MS);
  }

  /** Keeps the last one used, so that a turn after a long rest is as quick as any. */
  #retireIdle(): void {
    for (const process of this.#idle.splice(0, this.#idle.length - 1)) process.stop();
  }
}
