import { access, constants } from 'node:fs/promises';
import { toFailure } from '../../../shared/errors.ts';
import type { Entry } from '../../containers/container.ts';
import { diskPath } from '../../containers/disk-names.ts';
import { hasChanged } from '../../containers/file-entry.ts';

const CHECK_EVERY_MS = 1000;
/** A whole drive's pages may be missing at once, so each check tries only the next few. */
const PAGES_PER_CHECK = 8;

/** Pages whose file could not be read. When one of the files is back, all are tried again. */
export class MissingPages {
  readonly #entries = new Map<number, Entry>();
  readonly #retry: (index: number) => void;
  #since = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(retry: (index: number) => void) {
    this.#retry = retry;
  }

  add(index: number, entry: Entry, error: unknown): void {
    const { code } = toFailure(error);
    if (code !== 'not-found' && code !== 'unreadable') return;
    if (this.#entries.size === 0) this.#since = Date.now();
    this.#entries.set(index, entry);
  }

  has(index: number): boolean {
    return this.#entries.has(index);
  }

  /** How long pages have been missing. It is 0 if none are. */
  get ageMs(): number {
    return this.#entries.size > 0 ? Date.now() - this.#since : 0;
  }

  /** Looks for them now and then, for as long as the item is on screen. */
  watch(): void {
    this.#timer ??= setInterval(() => void this.#check(), CHECK_EVERY_MS).unref();
  }

  stopWatching(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  async #check(): Promise<void> {
    for (const [index, entry] of [...this.#entries.entries().take(PAGES_PER_CHECK)]) {
      this.#entries.delete(index);
      this.#entries.set(index, entry);
      const isBack = await access(diskPath(entry.file), constants.R_OK).then(
        async () => !(await hasChanged(entry)),
        () => false,
      );
      if (!isBack || !this.#timer) continue;
      const missing = [...this.#entries.keys()];
      this.#entries.clear();
      missing.forEach(this.#retry);
      return;
    }
  }
}
