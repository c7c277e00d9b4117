const MAX_CRASHES = 4;
const WITHIN_MS = 30_000;

/** Tells a crash that a restart will cure from a loop that it would only continue. */
export class CrashCounter {
  #times: number[] = [];

  /** Records a crash, and returns whether it is part of a loop. Counting then starts again. */
  isLoop(now = Date.now()): boolean {
    this.#times = [...this.#times.filter((time) => now - time < WITHIN_MS), now];
    if (this.#times.length <= MAX_CRASHES) return false;
    this.#times = [];
    return true;
  }
}
