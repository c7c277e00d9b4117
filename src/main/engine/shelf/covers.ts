import { isCancellation } from '../../../shared/errors.ts';

export interface CoversParts {
  isCached: (cover: string) => boolean;
  make: (cover: string) => Promise<void>;
  onMade: (cover: string) => void;
}

/** Makes the covers that are in view and not in the cache, one at a time. */
export class Covers {
  readonly #parts: CoversParts;
  readonly #failed = new Set<string>();
  #wanted: string[] = [];
  #working: Promise<void> | undefined;

  constructor(parts: CoversParts) {
    this.#parts = parts;
  }

  /** Replaces what was wanted before. Resolves when nothing is left to make. */
  want(covers: readonly string[]): Promise<void> {
    this.#wanted = [...covers];
    return (this.#working ??= this.#work().finally(() => (this.#working = undefined)));
  }

  retryFailures(): void {
    this.#failed.clear();
  }

  async #work(): Promise<void> {
    const { isCached, make, onMade } = this.#parts;
    for (let cover; (cover = this.#wanted.shift()) !== undefined;) {
      if (this.#failed.has(cover) || isCached(cover)) continue;
      try {
        await make(cover);
        onMade(cover);
      } catch (error) {
        // The shelf shows the title in its place, and opening the item gives the cause.
        if (!isCancellation(error)) this.#failed.add(cover);
      }
    }
  }
}
