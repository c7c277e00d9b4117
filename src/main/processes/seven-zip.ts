import pLimit from 'p-limit';
import type { SevenZipJob } from '../containers/seven-zip/jobs.ts';
import { ProcessPool, type WorkerCommand } from './process-pool.ts';

const SILENCE_TIMEOUT_MS = 120_000;
/** A folder may hold a hundred RARs. They are unpacked a few at a time, in order. */
const UNPACKING_AT_ONCE = 2;

/** Runs each 7-Zip job in a process that ends with it, as WebAssembly never gives memory back. */
export class SevenZipProcesses {
  readonly #pool: ProcessPool;
  readonly #limit = pLimit(UNPACKING_AT_ONCE);

  constructor(command: WorkerCommand) {
    this.#pool = new ProcessPool({ ...command, timeoutMs: SILENCE_TIMEOUT_MS, idleMs: 0 });
  }

  run(job: SevenZipJob): Promise<object> {
    return job.name === 'list' ? this.#pool.run(job) : this.#limit(() => this.#pool.run(job));
  }

  close(): void {
    this.#pool.close();
  }
}
