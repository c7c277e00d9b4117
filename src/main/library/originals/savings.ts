import { randomUUID } from 'node:crypto';
import { ZipleafError } from '../../../shared/errors.ts';
import type { LoadedItem } from '../loaded-item.ts';
import { Saving } from './saving.ts';

/** A window that is closed or reloaded never ends its own. */
const MAX_SAVINGS = 16;
const PROGRESS_STEPS = 200;

/** The savings that windows have planned, by id. */
export class Savings {
  readonly #byId = new Map<string, Saving>();

  add(
    loaded: LoadedItem,
    indexes: readonly number[],
    onProgress: (id: string, done: number) => void,
  ): string {
    const id = randomUUID();
    const step = Math.ceil(indexes.length / PROGRESS_STEPS);
    const saving = new Saving(loaded, indexes, (done) => done % step === 0 && onProgress(id, done));
    this.#byId.set(id, saving);
    for (const old of [...this.#byId.keys()].slice(0, -MAX_SAVINGS)) this.#byId.delete(old);
    return id;
  }

  get(id: string): Saving {
    const saving = this.#byId.get(id);
    if (!saving) throw new ZipleafError('not-found', 'This saving is over');
    return saving;
  }

  end(id: string): void {
    this.#byId.get(id)?.stop();
    this.#byId.delete(id);
  }
}
