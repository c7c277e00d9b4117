/** The order of a slideshow. A cursor counts steps from where it began, and may be negative. */
export class Playlist {
  readonly #count: number;
  readonly #start: number;
  readonly #random: (() => number) | null;
  /** In random order, every round so far, which is what lets Previous retrace them. */
  readonly #shuffled: number[] = [];

  /** With `random`, a source of numbers in [0, 1), every page comes once before any comes twice. */
  constructor(count: number, start: number, random: (() => number) | null) {
    this.#count = count;
    this.#start = start;
    this.#random = random;
  }

  get length(): number {
    return this.#count;
  }

  at(cursor: number): number {
    const wrap = (value: number): number => ((value % this.#count) + this.#count) % this.#count;
    if (!this.#random) return wrap(this.#start + cursor);
    while (this.#shuffled.length <= Math.max(0, cursor)) this.#addRound(this.#random);
    // Going back past the beginning loops through the first round, as an ordered show would.
    return this.#shuffled[cursor < 0 ? wrap(cursor) : cursor] ?? this.#start;
  }

  /** The nearest cursor that way whose page `isGood`; null if no page is. */
  step(from: number, step: 1 | -1, isGood: (page: number) => boolean): number | null {
    // Two rounds, as a page can be first in one and last in the next.
    for (let distance = 1; distance <= 2 * this.#count; distance++) {
      if (isGood(this.at(from + step * distance))) return from + step * distance;
    }
    return null;
  }

  #addRound(random: () => number): void {
    const round = Array.from({ length: this.#count }, (_, page) => page);
    const swap = (a: number, b: number): void => {
      [round[a], round[b]] = [round[b] ?? b, round[a] ?? a];
    };
    for (let last = round.length - 1; last > 0; last--)
      swap(last, Math.floor(random() * (last + 1)));

    const previous = this.#shuffled.at(-1);
    if (previous === undefined) swap(0, round.indexOf(this.#start));
    else if (round[0] === previous) swap(0, round.length - 1);
    for (const page of round) this.#shuffled.push(page);
  }
}
