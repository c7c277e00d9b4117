/** Selecting words that lie scattered over pictures, where the browser's own dragging jumps about. */
import { type FlowWord, plainText } from '../../../shared/text/flow.ts';
import { TAP_SLOP } from '../../viewer/gestures.ts';
import type { Point } from '../../viewer/layout.ts';
import {
  compare,
  layerFlows,
  layersIn,
  nearestWord,
  type Place,
  placeOf,
  VIEW,
  wordsIn,
} from './shown-words.ts';

/** In CSS pixels. A drag this near the column's top or foot scrolls it, the faster the further out. */
const EDGE = 24;
/** Each millisecond, as a share of how far out the pointer is. */
const SCROLL_RATE = 0.02;

export type LoadFlow = (slot: number) => Promise<readonly FlowWord[]>;

/**
 * Whole words, from one place to another. The column lets go of pages that scroll away, so the
 * browser's selection only shows the part that is laid out. This lasts until that is replaced.
 */
class WordSelection {
  readonly #view: Element;
  readonly #anchor: Place;
  readonly #load: LoadFlow;
  readonly #ending = new AbortController();
  readonly #flows = new Map<number, readonly FlowWord[] | Promise<unknown>>();
  /** Is selected while none of the words is laid out, so that Copy still means the text. */
  readonly #standIn = document.createElement('span');
  #range: [first: Place, last: Place];
  #shown: [first: Node, last: Node] | undefined;

  constructor(view: Element, anchor: Place, load: LoadFlow) {
    this.#view = view;
    this.#anchor = anchor;
    this.#load = load;
    this.#range = [anchor, anchor];
    Object.assign(this.#standIn, {
      className: 'visually-hidden',
      textContent: '…',
      ariaHidden: true,
    });
    Object.assign(this.#standIn.style, { position: 'fixed', top: 0, userSelect: 'text' });

    const { signal } = this.#ending;
    const pages = new MutationObserver(() => this.#show());
    pages.observe(view, { childList: true, subtree: true });
    signal.addEventListener('abort', () => {
      pages.disconnect();
      this.#standIn.remove();
    });
    document.addEventListener('selectionchange', () => this.#isShown() || this.#ending.abort(), {
      signal,
    });
    window.addEventListener('copy', (event) => this.#copy(event), { signal, capture: true });
  }

  extendTo(focus: Place): void {
    const anchor = this.#anchor;
    this.#range = compare(anchor, focus) <= 0 ? [anchor, focus] : [focus, anchor];
    this.#show();
    for (const layer of layersIn(this.#view))
      this.#flows.set(Number(layer.dataset.slot), layerFlows.get(layer) ?? []);
    // Pages that were scrolled past quickly have never had a text layer.
    for (const slot of this.#slots().filter((each) => !this.#flows.has(each)))
      this.#flows.set(
        slot,
        this.#load(slot).then((flow) => this.#flows.set(slot, flow)),
      );
  }

  #slots(): number[] {
    const [first, last] = this.#range;
    return Array.from({ length: last.slot - first.slot + 1 }, (_, at) => first.slot + at);
  }

  #isShown(): boolean {
    const selection = getSelection();
    const [first, last] = this.#shown ?? [];
    return (
      selection?.type === 'Range' && selection.anchorNode === first && selection.focusNode === last
    );
  }

  #show(): void {
    if (this.#ending.signal.aborted) return;
    const [first, last] = this.#range;
    const words = wordsIn(this.#view);
    const isInside = (word: HTMLElement): boolean =>
      compare(first, placeOf(word)) <= 0 && compare(placeOf(word), last) <= 0;
    const [from, to] = [words.find(isInside), words.findLast(isInside)];
    // To turn the page is to leave its selection.
    if (!from && this.#view.matches('.stage')) return this.#ending.abort();
    // It goes when the view does.
    if (!from && !this.#standIn.isConnected) this.#view.append(this.#standIn);
    this.#shown = [from ?? this.#standIn, to ?? this.#standIn];
    if (!this.#isShown()) getSelection()?.setBaseAndExtent(this.#shown[0], 0, this.#shown[1], 1);
  }

  #copy(event: ClipboardEvent): void {
    if (!this.#isShown()) return;
    event.preventDefault();
    const [first, last] = this.#range;
    const words: FlowWord[] = [];
    for (const slot of this.#slots()) {
      const flow = this.#flows.get(slot) ?? [];
      // The clipboard's own interface is missing where a visitor comes without HTTPS.
      if (flow instanceof Promise) return void flow.then(() => document.execCommand('copy'));
      const end = slot === last.slot ? last.word + 1 : undefined;
      for (const word of flow.slice(slot === first.slot ? first.word : 0, end)) words.push(word);
    }
    event.clipboardData?.setData('text/plain', plainText(words));
  }
}

/** Scrolls a column while a drag is at its top or foot. */
function scrollAtEdges(view: Element, pointer: () => Point | undefined, signal: AbortSignal): void {
  const step = (before: number): number =>
    requestAnimationFrame((now) => {
      if (signal.aborted) return;
      const { top, bottom } = view.getBoundingClientRect();
      const y = pointer()?.y ?? (top + bottom) / 2;
      const out = Math.min(0, y - top - EDGE) + Math.max(0, y - bottom + EDGE);
      if (out) view.scrollBy({ top: out * SCROLL_RATE * Math.max(0, now - before) });
      step(now);
    });
  step(performance.now());
}

/** Selects from the word that was pressed to the one nearest the pointer, until that lifts. */
export function selectByDragging(pressed: HTMLElement, start: PointerEvent, load: LoadFlow): void {
  const view = pressed.closest(VIEW);
  if (!view) return;
  const anchor = placeOf(pressed);
  const dragging = new AbortController();
  const { signal } = dragging;
  let selection: WordSelection | undefined;
  let pointer: Point | undefined;

  const extend = (): void => {
    const word = pointer && nearestWord(view, pointer);
    if (word) (selection ??= new WordSelection(view, anchor, load)).extendTo(placeOf(word));
  };
  const follow = ({ clientX: x, clientY: y }: PointerEvent): void => {
    // A hand that shakes during a click has not begun to select.
    if (pointer || Math.hypot(x - start.clientX, y - start.clientY) >= TAP_SLOP) pointer = { x, y };
    extend();
  };
  const scrolled = (): void => {
    pointer ??= { x: start.clientX, y: start.clientY };
    extend();
  };
  // Words also come to the pointer, as their page gets its text.
  const pages = new MutationObserver(extend);
  pages.observe(view, { childList: true, subtree: true });
  const stop = (): void => {
    extend();
    pages.disconnect();
    dragging.abort();
  };
  view.addEventListener('scroll', scrolled, { signal });
  window.addEventListener('pointermove', follow, { signal });
  window.addEventListener('pointerup', stop, { signal });
  window.addEventListener('pointercancel', stop, { signal });
  if (view.matches('.strip')) scrollAtEdges(view, () => pointer, signal);
}
