/** Selecting words that lie scattered over a picture, where the browser's own dragging jumps about. */

import { TAP_SLOP } from '../../viewer/gestures.ts';
import type { Point } from '../../viewer/layout.ts';

function distanceTo({ left, top, right, bottom }: DOMRect, x: number, y: number): Point {
  return { x: Math.max(left - x, 0, x - right), y: Math.max(top - y, 0, y - bottom) };
}

/** How much more it costs to be off a line than off its end, so that a drag keeps to its line. */
const ACROSS_LINES_WEIGHT = 6;

function nearestWord(words: readonly Element[], x: number, y: number, isSideways: boolean): number {
  const costs = words.map((word) => {
    const away = distanceTo(word.getBoundingClientRect(), x, y);
    const [along, across] = isSideways ? [away.y, away.x] : [away.x, away.y];
    return along + across * ACROSS_LINES_WEIGHT;
  });
  return costs.indexOf(Math.min(...costs));
}

/** Selects whole words, from the one that was pressed to the one nearest the pointer, until it lifts. */
export function selectByDragging(anchor: Element, start: PointerEvent): void {
  const spread = anchor.closest<HTMLElement>('.spread');
  const words = [...(spread?.querySelectorAll('[data-word]') ?? [])];
  const ownRotation = Number(anchor.closest<HTMLElement>('.text-layer')?.dataset.rotation ?? 0);
  const isSideways = (parseInt(spread?.style.rotate || '0', 10) + ownRotation) % 180 !== 0;
  const dragging = new AbortController();
  const { signal } = dragging;

  const extend = ({ clientX, clientY }: PointerEvent): void => {
    // A hand that shakes during a click has not begun to select.
    if (Math.hypot(clientX - start.clientX, clientY - start.clientY) < TAP_SLOP) return;
    const [from, to] = [words.indexOf(anchor), nearestWord(words, clientX, clientY, isSideways)];
    const [first, last] = [words[Math.min(from, to)], words[Math.max(from, to)]];
    if (first && last) getSelection()?.setBaseAndExtent(first, 0, last, 1);
  };
  window.addEventListener('pointermove', extend, { signal });
  window.addEventListener('pointerup', () => dragging.abort(), { signal });
  window.addEventListener('pointercancel', () => dragging.abort(), { signal });
}

/** The selected part of each word, with what the flow puts after it; null if none is selected. */
export function selectedText(root: Element): string | null {
  const selection = getSelection();
  if (!selection || selection.isCollapsed) return null;
  const range = selection.getRangeAt(0);
  const parts = [...root.querySelectorAll('[data-word]')]
    .filter((word) => range.intersectsNode(word))
    .map(({ firstChild }) => {
      const start = firstChild === range.startContainer ? range.startOffset : 0;
      const end = firstChild === range.endContainer ? range.endOffset : undefined;
      return firstChild?.textContent?.slice(start, end) ?? '';
    });
  return parts.join('').trim() || null;
}
