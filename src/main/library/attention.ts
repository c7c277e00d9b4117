import { RANK } from '../imaging/queue.ts';

/** How much a caller cares, apart from what is in view. */
export type Urgency = 'asked' | 'background';

/** A job's standing in the queue. Those who share the job can raise its urgency. */
export interface Claim {
  work: 'measure' | 'thumbnail' | 'page';
  index: number;
  urgency: Urgency;
  /** Whether it was ever in view. If so, leaving the view cancels it. */
  wasInView?: boolean;
  /** A slow one does not start during a rush. */
  isSlow?: boolean;
}

/** Turns that come this quickly are a rush, which is over once none has come for as long. */
const RUSH_MS = 140;

function ranked(indexes: readonly number[], band: number): [number, number][] {
  return indexes.map((index, place) => [index, band + place]);
}

/**
 * What the interface last said is in view. Electron does not signal a cancelled request,
 * so this is how the engine learns that a page has been passed.
 */
export class Attention {
  #pages = new Map<number, number>();
  #thumbnails = new Map<number, number>();
  #rushesUntil = 0;
  /** The page that background work spreads out from. */
  centre = 0;
  /** When the pages on screen last changed. */
  turnedAt = 0;
  /** When the thumbnails in view last changed. */
  scrolledAt = 0;

  get rushLeftMs(): number {
    return Math.max(0, this.#rushesUntil - Date.now());
  }

  onPages(shown: readonly number[], next: readonly number[]): void {
    const [first = this.centre] = shown;
    if (first !== this.centre) {
      const isRushing = this.#pages.has(first) && Date.now() - this.turnedAt < RUSH_MS;
      this.#rushesUntil = isRushing ? Date.now() + RUSH_MS : 0;
    }
    this.#pages = new Map([...ranked(next, RANK.nextPage), ...ranked(shown, RANK.shownPage)]);
    this.#thumbnails.clear();
    this.centre = first;
    this.turnedAt = Date.now();
  }

  onThumbnails(visible: readonly number[]): void {
    this.#pages.clear();
    this.#thumbnails = new Map(ranked(visible, RANK.visibleThumbnail));
    this.centre = visible[0] ?? this.centre;
    this.scrolledAt = Date.now();
  }

  rank(claim: Claim): number | null {
    const { work, index, urgency } = claim;
    const outOfView = urgency === 'asked' ? RANK.unreported : RANK.background;
    // Layout waits on sizes, and they are quick: they come before any picture, and are never dropped.
    if (work === 'measure') {
      return this.#pages.has(index) || this.#thumbnails.has(index) ? RANK.size : outOfView;
    }
    const inView = (work === 'page' ? this.#pages : this.#thumbnails).get(index);
    if (inView === undefined && claim.wasInView) return null;
    claim.wasInView = inView !== undefined;
    // A decoder cannot be stopped, so it would still be on a page long passed when the rush ends.
    if (claim.isSlow && this.rushLeftMs > 0) return RANK.notYet;
    return inView ?? outOfView;
  }
}
