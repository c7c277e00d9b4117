/** How something drawn over a page asks to be panned into view, knowing nothing of zoom or rotation. */
import type { Point } from './geometry.ts';

export const REVEAL_EVENT = 'reveal';
/** In CSS pixels: clear of the bars. */
const MARGIN = 80;

export function reveal(element: Element | null): void {
  element?.dispatchEvent(new Event(REVEAL_EVENT, { bubbles: true }));
}

/** Centres the target along any axis on which it is out of view. */
export function panToReveal(target: Element, stage: Element): Point {
  const [inner, outer] = [target.getBoundingClientRect(), stage.getBoundingClientRect()];
  const along = (start: 'left' | 'top', end: 'right' | 'bottom'): number =>
    inner[start] >= outer[start] + MARGIN && inner[end] <= outer[end] - MARGIN
      ? 0
      : (outer[start] + outer[end] - inner[start] - inner[end]) / 2;
  return { x: along('left', 'right'), y: along('top', 'bottom') };
}
