/** Trouble with Zipleaf's own files. Each is said once, and kept for a window that is not there yet. */
export class StorageWarnings {
  readonly #said = new Set<string>();
  readonly #say: (message: string) => void;
  readonly #waiting: string[] = [];

  constructor(say: (message: string) => void) {
    this.#say = say;
  }

  add(message: string): void {
    if (this.#said.has(message)) return;
    this.#said.add(message);
    this.#waiting.push(message);
    this.#say(message);
  }

  all(): string[] {
    return [...this.#said];
  }

  /** Those that have come since it was last called. */
  take(): string[] {
    return this.#waiting.splice(0);
  }
}
