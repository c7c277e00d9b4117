import type { Attention, Claim } from './attention.ts';

/** Lets everyone who needs one result wait for the same job, at the highest urgency among them. */
export class SharedJobs<T> {
  readonly #attention: Attention;
  readonly #running = new Map<string | number, { claim: Claim; result: Promise<T> }>();

  constructor(attention: Attention) {
    this.#attention = attention;
  }

  run(
    key: string | number,
    claim: Claim,
    start: (rank: () => number | null) => Promise<T>,
  ): Promise<T> {
    const running = this.#running.get(key);
    if (running) {
      if (claim.urgency === 'asked') running.claim.urgency = 'asked';
      return running.result;
    }
    const result = start(() => this.#attention.rank(claim)).finally(() =>
      this.#running.delete(key),
    );
    this.#running.set(key, { claim, result });
    return result;
  }
}
