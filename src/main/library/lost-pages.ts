import { access, constants } from 'node:fs/promises';
import { toFailure } from '../../shared/errors.ts';
import type { Entry } from '../containers/container.ts';

const LOOK_EVERY_MS = 1000;
/** A whole drive's pages may be lost at once, so each look tries only the next few. */
const PAGES_A_LOOK = 8;

/** Pages whose file could not be reached. When one is back, as after a drive's hiccup, all retry. */
export class LostPages {
  readonly #files = new Map<number, string>();
  readonly #retry: (index: number) => void;
  #timer: NodeJS.Timeout | undefined;

  constructor(retry: (index: number) => void) {
    this.#retry = retry;
  }

  note(index: number, { file }: Entry, error: unknown): void {
    const { code } = toFailure(error);
    if (code === 'not-found' || code === 'unreadable') this.#files.set(index, file);
  }

  /** Looks for them now and then, for as long as the item is on screen. */
  watch(): void {
    this.#timer ??= setInterval(() => void this.#look(), LOOK_EVERY_MS).unref();
  }

  stopWatching(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  async #look(): Promise<void> {
    for (const [index, file] of [...this.#files.entries().take(PAGES_A_LOOK)]) {
      this.#files.delete(index);
      this.#files.set(index, file);
      const isBack = await access(file, constants.R_OK).then(
        () => true,
        () => false,
      );
      if (!isBack || !this.#timer) continue;
      const lost = [...this.#files.keys()];
      this.#files.clear();
      lost.forEach(this.#retry);
      return;
    }
  }
}
