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
