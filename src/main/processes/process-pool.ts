/** Starts, reuses and ends the child processes that decode pictures, read text and run 7-Zip. */
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { constants, setPriority } from 'node:os';
import type { Writable } from 'node:stream';
import type { Cause } from '../../shared/causes.ts';
import {
  cancelled,
  causeOf,
  type ErrorCode,
  type Outcome,
  unwrap,
  ZipleafError,
} from '../../shared/errors.ts';
import { readFrames, writeFrame } from './frames.ts';
import { GUARD_FD, type Reply } from './serve-jobs.ts';
import { watchTimeLimit } from './time-limit.ts';

/** How a child's Node and C library trade memory for speed. */
export interface Tuning {
  /** Most of V8's flags make Node start 30 ms later, as its compiled modules no longer fit. */
  flags: string[];
  /** glibc's `malloc` tunables, which other C libraries ignore. */
  malloc: Record<string, number>;
}

const MIB = 2 ** 20;

/** V8 would let short-lived objects pile up to 100 MB and more before it collects them. */
const SMALL_YOUNG_HEAP = '--max-semi-space-size=4';
/** glibc would give each of libvips's threads a heap of its own, and never shrink one. */
const FRUGAL_MALLOC = { arena_max: 1, mmap_threshold: MIB };

export const TUNINGS = {
  usual: { flags: [SMALL_YOUNG_HEAP], malloc: FRUGAL_MALLOC },
  /**
   * Decoders stay for as long as a window does, and run little JavaScript. libvips holds a photo as
   * hundreds of strips, which glibc gives back only if each is mapped by itself.
   */
  resident: {
    flags: ['--max-semi-space-size=1'],
    malloc: { ...FRUGAL_MALLOC, mmap_threshold: 64 * 1024 },
  },
  /**
   * Keeping a photo's buffers for the next photo, in huge pages, spares a page fault every 4 kB.
   * V8 counts them against its heap, and would otherwise collect all of that every few photos.
   */
  batch: {
    flags: [SMALL_YOUNG_HEAP, '--initial-old-space-size=128'],
    malloc: { arena_max: 1, hugetlb: 1, mmap_threshold: 16 * MIB, trim_threshold: 128 * MIB },
  },
} satisfies Record<string, Tuning>;

function glibcTunables({ malloc }: Tuning): string {
  return Object.entries(malloc)
    .map(([name, value]) => `glibc.malloc.${name}=${value}`)
    .join(':');
}

/**
 * How to start a worker. It runs on real Node, never in Electron: sharp's GLib clashes with
 * Electron's on Linux, and a crash must cost one page rather than the app.
 */
export interface WorkerCommand {
  node: string;
  script: string;
  tuning?: Tuning;
  /** Runs below normal priority, for work that no one is waiting for. That cannot be undone. */
  isBackground?: boolean;
}

/** The process failed, as opposed to reporting that a file is bad. */
export class ProcessFault extends ZipleafError {}

/** Whether the error will happen again for this file. A crash or a missing drive may not. */
export function isFaultOfFile(error: unknown): boolean {
  if (!(error instanceof ZipleafError) || error instanceof ProcessFault) return false;
  return error.code === 'damaged' || error.code === 'too-large';
}

const KEPT_STDERR_CHARACTERS = 2000;

function lowerPriority(pid: number | undefined): void {
  try {
    if (pid) setPriority(pid, constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // It runs lower than that already, or has died, which is reported elsewhere.
  }
}

/** One child process, running one job at a time. */
class WorkerProcess {
  readonly #child: ChildProcessWithoutNullStreams;
  #reply: PromiseWithResolvers<Outcome<object>> | null = null;
  #onPart: ((part: object) => void) | undefined;
  #stderr = '';
  #isAlive = true;
  /** The processor time that it had used when it last replied. */
  #usedMs = 0;

  constructor({ node, script, tuning = TUNINGS.usual, isBackground }: WorkerCommand) {
    // Loading extra certificates would double Node's own start, for a process that has no use for them.
    const env = {
      ...process.env,
      NODE_EXTRA_CA_CERTS: undefined,
      GLIBC_TUNABLES: glibcTunables(tuning),
    };
    this.#child = spawn(node, [...tuning.flags, script], {
      env,
      windowsHide: true,
      stdio: ['pipe', 'pipe', 'pipe', 'pipe'],
    });
    const guard = this.#child.stdio?.[GUARD_FD] as Writable | undefined;
    guard?.on('error', () => undefined);
    this.#child.once('exit', () => guard?.end('\n'));
    if (isBackground) lowerPriority(this.#child.pid);
    this.#child.on('error', (error) =>
      this.stop({ key: 'decoderNotStarted', detail: error.message }),
    );
    this.#child.on('close', (status, signal) => {
      const detail = /^\w*Error.*/m.exec(this.#stderr)?.[0] ?? signal ?? `exit status ${status}`;
      this.stop({ key: 'decoderCrashed', detail });
    });
    // A broken pipe means that the process has died, which `close` reports.
    this.#child.stdin.on('error', () => undefined);
    this.#child.stderr.on('data', (chunk: Buffer) => {
      this.#stderr = (this.#stderr + chunk.toString()).slice(-KEPT_STDERR_CHARACTERS);
    });
    this.#readReplies().catch((error: unknown) => this.stop(causeOf(error)));
  }

  get isAlive(): boolean {
    return this.#isAlive;
  }

  /** A long job may send parts of its result ahead, each of which starts the time again. */
  async run(job: object, timeoutMs: number, onPart?: (part: object) => void): Promise<object> {
    this.#reply = Promise.withResolvers();
    let stopWatching = this.#watch(timeoutMs);
    this.#onPart = (part) => {
      stopWatching();
      stopWatching = this.#watch(timeoutMs);
      onPart?.(part);
    };
    writeFrame(this.#child.stdin, job);
    try {
      return unwrap(await this.#reply.promise);
    } finally {
      stopWatching();
      this.#reply = null;
      this.#onPart = undefined;
    }
  }

  stop(cause: Cause = { key: 'decoderStopped' }, code: ErrorCode = 'damaged'): void {
    this.#isAlive = false;
    this.#child.kill('SIGKILL');
    this.#reply?.reject(new ProcessFault(code, cause));
  }

  #watch(limitMs: number): () => void {
    return watchTimeLimit(this.#child.pid ?? 0, { limitMs, usedMs: this.#usedMs }, (cause) =>
      cause === 'waiting'
        ? this.stop({ key: 'driveSilent' }, 'unreadable')
        : this.stop({ key: 'tooSlow', limit: limitMs / 1000 }, 'too-large'),
    );
  }

  async #readReplies(): Promise<void> {
    for await (const { message, bytes } of readFrames(this.#child.stdout)) {
      const outcome = message as Reply;
      this.#usedMs = outcome.usedMs;
      if ('value' in outcome && bytes.length > 0) Object.assign(outcome.value, { bytes });
      if (outcome.isPart) this.#onPart?.(unwrap(outcome));
      else this.#reply?.resolve(outcome);
    }
  }
}

export interface ProcessPoolOptions extends WorkerCommand {
  /** How much processor time a job may take, or take between the parts that it sends. */
  timeoutMs: number;
  /** How long idle processes are kept. With 0, each process ends with its job. */
  idleMs?: number;
  /** How many are kept however long they are idle. */
  keeps?: number;
}

export interface RunOptions {
  onPart?: (part: object) => void;
  /** Uses the process that has been idle longest, and not the one that was used last. */
  takesTurns?: boolean;
  /** Kills the job's process, and fails the job as `cancelled`. */
  signal?: AbortSignal;
}

/** Runs each job at once, in an idle process or a new one. Callers limit how many run together. */
export class ProcessPool<Job extends object> {
  readonly #options: ProcessPoolOptions;
  readonly #busy = new Set<WorkerProcess>();
  #idle: WorkerProcess[] = [];
  #idleTimer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(options: ProcessPoolOptions) {
    this.#options = options;
  }

  get hasIdle(): boolean {
    return this.#idle.length > 0;
  }

  /** Starts processes ahead of need, until there are this many. */
  warmUp(count: number): void {
    while (!this.#isClosed && this.#idle.length + this.#busy.size < count)
      this.#idle.push(new WorkerProcess(this.#options));
  }

  async run(job: Job, { onPart, takesTurns, signal }: RunOptions = {}): Promise<object> {
    if (this.#isClosed || signal?.aborted) throw cancelled();
    this.#idle = this.#idle.filter(({ isAlive }) => isAlive);
    const worker =
      (takesTurns ? this.#idle.shift() : this.#idle.pop()) ?? new WorkerProcess(this.#options);
    this.#busy.add(worker);
    const stop = (): void => worker.stop();
    signal?.addEventListener('abort', stop);
    try {
      return await worker.run(job, this.#options.timeoutMs, onPart);
    } catch (error) {
      throw this.#isClosed || signal?.aborted ? cancelled() : error;
    } finally {
      signal?.removeEventListener('abort', stop);
      this.#release(worker);
    }
  }

  /** Kills the processes. Their jobs, and any later ones, fail as `cancelled`. */
  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#idleTimer);
    for (const worker of [...this.#idle, ...this.#busy]) worker.stop();
  }

  #release(worker: WorkerProcess): void {
    const { idleMs = 60_000, keeps = 0 } = this.#options;
    this.#busy.delete(worker);
    if (this.#isClosed || idleMs === 0) return worker.stop();
    this.#idle.push(worker);
    clearTimeout(this.#idleTimer);
    this.#idleTimer = setTimeout(() => {
      for (const spare of this.#idle.splice(0, this.#idle.length - keeps)) spare.stop();
    }, idleMs);
  }
}
