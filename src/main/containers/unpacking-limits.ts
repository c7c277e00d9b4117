import { MAX_NESTED_BYTES } from '../../shared/limits.ts';
import type { Unpacking } from './unpacking.ts';

/** Each is a process, with a dictionary of up to hundreds of megabytes. */
export const MAX_WRITERS = 4;
/** Past this, what is cheap to unpack again is deleted. */
const USUAL_BYTES = 256 * 2 ** 20;
/** Room for the item on screen and the one being opened, each at its limit. */
const MAX_BYTES = 2 * MAX_NESTED_BYTES;
/** The block that an item is read in, and the one that is read ahead in. */
const KEPT_PER_ITEM = 2;

export interface Claim {
  /** Stands for the item that it belongs to. */
  owner: object;
  /** It would take long to unpack again, so it is kept for as long as there is room at all. */
  isCostly: boolean;
}

/** Bounds the processes and the disk that the unpacking of all items takes together. */
export class UnpackingLimits {
  readonly #claims = new Map<Unpacking, Claim>();
  readonly #usualBytes: number;

  constructor(usualBytes = USUAL_BYTES) {
    this.#usualBytes = usualBytes;
  }

  /** Stops and deletes the least recently used of the others, as far as need be. */
  makeWayFor(unpacking: Unpacking, claim: Claim): void {
    this.#claims.set(unpacking, claim);
    const oldestFirst = [...this.#claims.keys()].sort((a, b) => a.usedAt - b.usedAt);
    const running = oldestFirst.filter(({ isRunning }) => isRunning);
    const idle = running.filter(({ isAwaited }) => !isAwaited);
    for (const other of idle.slice(0, Math.max(0, running.length - MAX_WRITERS))) other.stop();

    const byOwner = Map.groupBy(oldestFirst, (each) => this.#claims.get(each)?.owner);
    const latest = new Set([...byOwner.values()].flatMap((own) => own.slice(-KEPT_PER_ITEM)));
    const spare = oldestFirst.filter((each) => !this.#claims.get(each)?.isCostly);
    this.#trim(spare, this.#usualBytes, latest);
    this.#trim(oldestFirst, MAX_BYTES, new Set([unpacking]));
  }

  /** Deletes it, once no one is reading it. */
  remove(unpacking: Unpacking): void {
    unpacking.remove();
    this.#claims.delete(unpacking);
  }

  removeAll(): void {
    for (const unpacking of this.#claims.keys()) this.remove(unpacking);
  }

  #trim(oldestFirst: readonly Unpacking[], maxBytes: number, kept: Set<Unpacking>): void {
    let total = oldestFirst.reduce((sum, { bytes }) => sum + bytes, 0);
    for (const unpacking of oldestFirst) {
      if (total <= maxBytes) return;
      if (unpacking.isInUse || kept.has(unpacking)) continue;
      total -= unpacking.bytes;
      this.remove(unpacking);
    }
  }
}
