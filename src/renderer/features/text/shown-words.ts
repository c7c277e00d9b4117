/** Finds words in the text layers that are on screen. */
import type { FlowWord } from '../../../shared/text/flow.ts';
import type { Point } from '../../viewer/layout.ts';

/** What holds all the pages on screen. */
export const VIEW = '.stage, .strip';
/** How much more it costs to be off a line than off its end, so that a drag keeps to its line. */
const ACROSS_LINES_WEIGHT = 6;

/** A word of the item: its page's slot, and its position in that page's flow. */
export interface Place {
  slot: number;
  word: number;
}

/** What each `.text-layer` shows, of which a very full page lays out only a part. */
export const layerFlows = new WeakMap<Element, readonly FlowWord[]>();

export function layersIn(view: Element): HTMLElement[] {
  return [...view.querySelectorAll<HTMLElement>('.text-layer')];
}

export function wordsIn(parent: Element): HTMLElement[] {
  return [...parent.querySelectorAll<HTMLElement>('[data-word]')];
}

export function placeOf(word: HTMLElement): Place {
  const slot = word.closest<HTMLElement>('.text-layer')?.dataset.slot;
  return { slot: Number(slot), word: Number(word.dataset.word) };
}

export function compare(a: Place, b: Place): number {
  return a.slot - b.slot || a.word - b.word;
}

function distanceTo(element: Element, { x, y }: Point): Point {
  const { left, top, right, bottom } = element.getBoundingClientRect();
  return { x: Math.max(left - x, 0, x - right), y: Math.max(top - y, 0, y - bottom) };
}

function least<Each>(all: readonly Each[], costOf: (each: Each) => number): Each | undefined {
  const costs = all.map(costOf);
  return all[costs.indexOf(costs.reduce((a, b) => Math.min(a, b), Infinity))];
}

/** On the nearest page that has words, even if a line of the facing page is nearer. */
export function nearestWord(view: Element, point: Point): HTMLElement | undefined {
  const layer = least(layersIn(view), (each) => {
    const { x, y } = distanceTo(each.closest('.page') ?? each, point);
    return x + y;
  });
  if (!layer) return undefined;
  const turned = parseInt(layer.closest<HTMLElement>('.spread')?.style.rotate || '0', 10);
  const isSideways = (turned + Number(layer.dataset.rotation ?? 0)) % 180 !== 0;
  return least(wordsIn(layer), (word) => {
    const { x, y } = distanceTo(word, point);
    const runsDown = isSideways !== 'column' in word.dataset;
    return runsDown ? y + x * ACROSS_LINES_WEIGHT : x + y * ACROSS_LINES_WEIGHT;
  });
}

/** The selected part of each word, with what the flow puts after it; null if none is selected. */
export function selectedText(view: Element): string | null {
  const selection = getSelection();
  if (!selection || selection.isCollapsed) return null;
  const range = selection.getRangeAt(0);
  const parts = wordsIn(view)
    .filter((word) => range.intersectsNode(word))
    .map(({ firstChild }) => {
      const start = firstChild === range.startContainer ? range.startOffset : 0;
      const end = firstChild === range.endContainer ? range.endOffset : undefined;
      return firstChild?.textContent?.slice(start, end) ?? '';
    });
  return parts.join('').trim() || null;
}
