/** Scratch files that are written only as far as they are read, and can be deleted and written again. */
import { mkdirSync, statSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { cancelled } from '../../shared/errors.ts';
import { diskError } from './disk-error.ts';
import type { FileSpan, SpanWriter, WaitOptions } from './span.ts';

const POLL_MS = 5;
/** So that a run of small files does not cost a wait each. */
const MIN_STEP_BYTES = 2 * 2 ** 20;
/** A paused writer holds a process and its dictionary. */
const MAX_IDLE_MS = 5 * 60_000;
/** An archive that is away may come back. The pages that were queued fail without a try each. */
const RETRY_AFTER_MS = 2000;

/** Writes the file in order, from its start. It may pause at the length that `limitFile` holds. */
export type Fill = (target: FileSpan, signal: AbortSignal) => Promise<unknown>;

/** How the engine tells a writer in another process how far to go. */
export function limitFile(path: string): string {
  return `${path}.limit`;
}

export interface UnpackingParts {
  /** Its size is Infinity if that is not known. */
  target: FileSpan;
  fill: Fill;
  /** Called when it starts to take more disk or a process, and while it is waited for. */
  onDemand: (unpacking: Unpacking) => void;
}

/** One such file. Its path and key never change, so a span of it stays valid after `remove`. */
export class Unpacking implements SpanWriter {
  readonly span: FileSpan;
  usedAt = 0;
  readonly #parts: UnpackingParts;
  #run: AbortController | undefined;
  #isStarted = false;
  #isComplete = false;
  #failure: Error | undefined;
  #retryAt = Infinity;
  #written = 0;
  #limit = 0;
  #readers = 0;
  readonly #waits = new Set<{ isCancellable: boolean }>();
  #removesWhenUnused = false;
  #removal: Promise<unknown> = Promise.resolve();
  #idleTimer: NodeJS.Timeout | undefined;

  constructor(parts: UnpackingParts) {
    this.#parts = parts;
    this.span = { ...parts.target, writer: this };
  }

  get isRunning(): boolean {
    return this.#run !== undefined;
  }

  get isAwaited(): boolean {
    return this.#waits.size > 0;
  }

  get isInUse(): boolean {
    return this.#readers > 0;
  }

  /** The disk that it takes, or has been told to. */
  get bytes(): number {
    const planned = this.#run ? Math.min(this.#limit, this.span.size) : 0;
    return Math.max(this.#written, Number.isFinite(planned) ? planned : 0);
  }

  /** Another process is sent the span without its writer. */
  toJSON(): undefined {
    return undefined;
  }

  hasReached(end: number): boolean {
    if (end > this.#written) this.#readLength();
    return end <= this.#written || this.#isComplete;
  }

  willReach(end: number): boolean {
    return this.#isComplete || end <= Math.max(this.#written, this.#run ? this.#limit : 0);
  }

  writeTo(end: number): void {
    this.#touch();
    if (this.#failure || this.willReach(Math.min(end, this.span.size))) return;
    this.#limit = end + MIN_STEP_BYTES;
    if (!this.#run) void this.#start();
    else if (this.#isStarted) this.#sendLimit();
    this.#parts.onDemand(this);
  }

  async whileWritten<T>(
    end: number,
    use: () => Promise<T>,
    { isCancellable = false, signal }: WaitOptions = {},
  ): Promise<T> {
    this.#readers++;
    try {
      if (!this.hasReached(end)) await this.#waitFor(end, isCancellable, signal);
      return await use();
    } finally {
      this.#readers--;
      this.#touch();
      if (this.#removesWhenUnused && !this.isInUse) this.remove();
    }
  }

  /** Fails the waits that are cancellable, and ends the writing unless another wait needs it. */
  stop(): void {
    for (const wait of this.#waits) if (wait.isCancellable) this.#waits.delete(wait);
    if (!this.isAwaited) this.#abort();
  }

  /** As `stop`, and deletes the file once no one is reading it. */
  remove(): void {
    this.stop();
    this.#removesWhenUnused = this.isInUse;
    if (this.isInUse) return;
    clearTimeout(this.#idleTimer);
    this.#idleTimer = undefined;
    [this.#written, this.#isComplete, this.#failure] = [0, false, undefined];
    const { path } = this.span;
    const files = [path, limitFile(path)];
    // What cannot be removed now goes with the rest of scratch, at exit.
    this.#removal = this.#removal.then(() =>
      Promise.allSettled(files.map((file) => rm(file, { force: true }))),
    );
  }

  async #waitFor(end: number, isCancellable: boolean, signal?: AbortSignal): Promise<void> {
    const wait = { isCancellable };
    if (!this.isAwaited && performance.now() > this.#retryAt) this.#failure = undefined;
    this.#waits.add(wait);
    try {
      while (!this.hasReached(end)) {
        if (signal?.aborted || !this.#waits.has(wait)) throw cancelled();
        if (this.#failure) throw this.#failure;
        this.writeTo(end);
        this.#parts.onDemand(this);
        await sleep(POLL_MS);
      }
    } finally {
      this.#waits.delete(wait);
    }
  }

  /** After a stop, it writes the same bytes over those that are there, so they can still be read. */
  async #start(): Promise<void> {
    const run = (this.#run = new AbortController());
    const { target, fill } = this.#parts;
    this.#isStarted = false;
    try {
      await this.#removal;
      run.signal.throwIfAborted();
      mkdirSync(dirname(target.path), { recursive: true, mode: 0o700 });
      writeFileSync(target.path, '', { flag: 'a' });
      writeFileSync(limitFile(target.path), String(this.#limit));
      this.#isStarted = true;
      await fill(target, run.signal);
      run.signal.throwIfAborted();
      this.#isComplete = true;
    } catch (error) {
      if (run.signal.aborted) return;
      this.#fail(error);
    }
    this.#readLength();
    this.#run = undefined;
  }

  #sendLimit(): void {
    try {
      // In place, as a full disk has no room for a new file. A limit only ever grows.
      writeFileSync(limitFile(this.span.path), String(this.#limit), { flag: 'r+' });
    } catch (error) {
      this.#fail(error);
      this.#abort();
    }
  }

  #fail(error: unknown): void {
    const failure = (this.#failure = diskError(error));
    this.#retryAt = failure.code === 'not-found' ? performance.now() + RETRY_AFTER_MS : Infinity;
  }

  #abort(): void {
    this.#readLength();
    this.#run?.abort(cancelled());
    this.#run = undefined;
  }

  #readLength(): void {
    // Until it has started, the file may be an old one that is about to be deleted.
    if (!this.#run || !this.#isStarted) return;
    this.#written = statSync(this.span.path, { throwIfNoEntry: false })?.size ?? 0;
  }

  #touch(): void {
    this.usedAt = performance.now();
    this.#idleTimer ??= setTimeout(() => this.isAwaited || this.stop(), MAX_IDLE_MS).unref();
    this.#idleTimer.refresh();
  }
}
