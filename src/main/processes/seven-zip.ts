import type { SevenZipJob } from '../containers/seven-zip/jobs.ts';
import { DecoderProcess, type WorkerCommand } from './process-pool.ts';

const SILENCE_TIMEOUT_MS = 120_000;
/** A folder may hold a hundred RARs. They are unpacked a few at a time, in order. */
const UNPACKING_AT_ONCE = 2;

/** Runs each 7-Zip job in a process that ends with it, as WebAssembly never gives memory back. */
export class SevenZipProcesses {
  readonly #command: WorkerCommand;
  readonly #running = new Set<DecoderProcess>();
  readonly #lanes: Promise<unknown>[] = Array.from({ length: UNPACKING_AT_ONCE }, () =>
    Promise.resolve(),
  );
  #isClosed = false;

  constructor(command: WorkerCommand) {
    this.#command = command;
  }

  run(job: SevenZipJob): Promise<object> {
    if (job.name === 'list') return this.#start(job);
    const result = Promise.resolve(this.#lanes.shift()).then(() => this.#start(job));
    this.#lanes.push(result.catch(() => undefined));
    return result;
  }

  close(): void {
    this.#isClosed = true;
    for (const process of this.#running) process.stop();
  }

  async #start(job: SevenZipJob): Promise<object> {
    if (this.#isClosed) throw new Error('the library is closed');
    const process = new DecoderProcess(this.#command);
    this.#running.add(process);
    try {
      return await process.run(job, SILENCE_TIMEOUT_MS);
    } finally {
      process.stop();
      this.#running.delete(process);
    }
  }
}
