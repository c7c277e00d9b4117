import pLimit from 'p-limit';
import type { SevenZipJob, SevenZipOptions } from '../containers/seven-zip/jobs.ts';
import type { Held } from '../containers/span.ts';
import { MAX_WRITERS } from '../containers/unpacking-limits.ts';
import { ProcessPool, type WorkerCommand } from './process-pool.ts';

const SILENCE_TIMEOUT_MS = 120_000;
/** Long enough to list a folder's next archive, or to unpack the first page of the one just listed. */
const IDLE_MS = 1000;

export interface SevenZipCommand extends WorkerCommand {
  /** Someone is turning pages, so a job that can wait yields. A command's user waits for all. */
  isInteractive?: boolean;
}

/** Runs 7-Zip in other processes, as it blocks for as long as it runs. */
export class SevenZipProcesses {
  readonly #pool: ProcessPool<Held<SevenZipJob>>;
  readonly #backgroundPool: ProcessPool<Held<SevenZipJob>>;
  readonly #limit = pLimit(MAX_WRITERS);

  constructor({ isInteractive, ...command }: SevenZipCommand) {
    const options = { ...command, timeoutMs: SILENCE_TIMEOUT_MS, idleMs: IDLE_MS };
    this.#pool = new ProcessPool(options);
    this.#backgroundPool = isInteractive
      ? new ProcessPool({ ...options, isBackground: true })
      : this.#pool;
  }

  run(job: Held<SevenZipJob>, { signal, canWait }: SevenZipOptions = {}): Promise<object> {
    const run = (): Promise<object> =>
      (canWait ? this.#backgroundPool : this.#pool).run(job, { signal });
    return job.name === 'list' ? run() : this.#limit(run);
  }

  close(): void {
    this.#pool.close();
    this.#backgroundPool.close();
  }
}
