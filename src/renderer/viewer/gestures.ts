import type { Point } from './layout.ts';

/** In CSS pixels. */
export const TAP_SLOP = 8;
const SWIPE_DISTANCE = 48;

export interface GestureHandlers {
  onTap: (at: Point) => void;
  onDrag: (by: Point) => void;
  /** A drag that ended mostly sideways. -1 is towards the left. */
  onSwipe: (side: 1 | -1) => void;
  onPinch: (factor: number, at: Point) => void;
}

function distance(a: Point, b: Point): number {
  return Math.hypot(a.x - b.x, a.y - b.y);
}

/** Tells taps, drags, swipes and pinches apart. */
export class PointerGestures {
  readonly #pointers = new Map<number, Point>();
  #origin: Point = { x: 0, y: 0 };
  #kind: 'tap' | 'drag' | 'pinch' = 'tap';

  down(id: number, at: Point): void {
    this.#pointers.set(id, at);
    this.#origin = at;
    this.#kind = this.#pointers.size > 1 ? 'pinch' : 'tap';
  }

  move(id: number, at: Point, handlers: GestureHandlers): void {
    const last = this.#pointers.get(id);
    if (!last || (this.#kind === 'tap' && distance(at, this.#origin) < TAP_SLOP)) return;
    if (this.#kind === 'tap') this.#kind = 'drag';
    this.#pointers.set(id, at);

    // With two fingers down, one's movement shifts their midpoint half as far.
    const share = 1 / this.#pointers.size;
    handlers.onDrag({ x: (at.x - last.x) * share, y: (at.y - last.y) * share });
    const other = [...this.#pointers].find(([otherId]) => otherId !== id)?.[1];
    if (other && distance(last, other) > 0) {
      const midpoint = { x: (at.x + other.x) / 2, y: (at.y + other.y) / 2 };
      handlers.onPinch(distance(at, other) / distance(last, other), midpoint);
    }
  }

  up(id: number, at: Point, handlers: GestureHandlers): void {
    if (!this.#pointers.delete(id)) return;
    const [across, down] = [at.x - this.#origin.x, at.y - this.#origin.y];
    const isSideways = Math.abs(across) > Math.max(SWIPE_DISTANCE, 1.5 * Math.abs(down));
    if (this.#kind === 'tap') handlers.onTap(at);
    else if (this.#kind === 'drag' && isSideways) handlers.onSwipe(across > 0 ? 1 : -1);
  }

  cancel(): void {
    this.#pointers.clear();
  }
}

/** From one press to the next. It is the longest that systems allow, unless they are told otherwise. */
const DOUBLE_CLICK_MS = 500;
/** A triple click selects too. Whoever goes on after that is turning pages. */
const MAX_SELECTING_CLICKS = 3;

/**
 * Tells a click on a word that turns the page from the start of a double click, which selects. The
 * turn waits for a second click, unless the mouse has stayed where it last turned a page.
 */
export class WordClicks {
  #turnedAt: Point | undefined;
  #waiting: ReturnType<typeof setTimeout> | undefined;
  #pressedAt = 0;
  #count = 0;
  #beganOnWord = false;

  move(at: Point): void {
    if (this.#turnedAt && distance(at, this.#turnedAt) >= TAP_SLOP) this.#turnedAt = undefined;
  }

  /** Returns whether this press selects, as a repeat of one on a word. */
  press(isRepeat: boolean, isOnWord: boolean): boolean {
    this.#pressedAt = performance.now();
    this.#count = isRepeat ? this.#count + 1 : 1;
    if (!isRepeat) this.#beganOnWord = isOnWord && !this.#turnedAt;
    if (this.#count > MAX_SELECTING_CLICKS) this.#beganOnWord = false;
    const selects = isRepeat && this.#beganOnWord;
    if (selects) this.cancel();
    return selects;
  }

  /** For a click near a side. */
  turn(at: Point, turn: () => void): void {
    const go = (): void => {
      this.#turnedAt = at;
      turn();
    };
    if (!this.#beganOnWord) return go();
    this.#waiting = setTimeout(go, this.#pressedAt + DOUBLE_CLICK_MS - performance.now());
  }

  cancel(): void {
    clearTimeout(this.#waiting);
  }
}

/** A touchpad sends events a frame apart, and goes on after the fingers lift. */
const GESTURE_GAP_MS = 160;
const TURN_DISTANCE = 40;
/** A wheel's notches are large, and all of one size. */
const MIN_NOTCH = 50;

/** Decides when scrolling turns the page: once for a touchpad swipe, once for each wheel notch. */
export class WheelTurns {
  #lastTime = -Infinity;
  #notch = 0;
  #travel = 0;
  #isSpent = false;

  /** A gesture that has panned never turns, so that reaching a page's foot does not overshoot. */
  feed(delta: number, time: number, hasPanned: boolean): 1 | -1 | 0 {
    const size = Math.abs(delta);
    if (time - this.#lastTime > GESTURE_GAP_MS) {
      [this.#travel, this.#isSpent, this.#notch] = [0, false, size >= MIN_NOTCH ? size : 0];
    }
    this.#lastTime = time;
    if (hasPanned || size !== this.#notch) this.#notch = 0;
    this.#travel += delta;
    this.#isSpent ||= hasPanned;

    if (this.#notch === 0 && (this.#isSpent || Math.abs(this.#travel) < TURN_DISTANCE)) return 0;
    this.#isSpent = true;
    return (this.#notch === 0 ? this.#travel : delta) > 0 ? 1 : -1;
  }
}
