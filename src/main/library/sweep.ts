/** Hands out each index once, nearest to a centre that may move. */
export class Sweep {
  readonly #taken: Uint8Array;
  #centre = 0;
  #radius = 0;

  constructor(count: number) {
    this.#taken = new Uint8Array(count);
  }

  /** Undefined when every index within `reach` of the centre has been handed out. */
  take(centre: number, reach = Infinity): number | undefined {
    if (centre !== this.#centre) [this.#centre, this.#radius] = [centre, 0];
    const furthest = Math.min(reach, Math.max(centre, this.#taken.length - 1 - centre));
    for (; this.#radius <= furthest; this.#radius++) {
      for (const index of [centre + this.#radius, centre - this.#radius]) {
        if (this.#taken[index] !== 0) continue;
        this.#taken[index] = 1;
        return index;
      }
    }
    return undefined;
  }
}
