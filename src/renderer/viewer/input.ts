/** What keys, the mouse, the wheel and fingers do on the stage. */
import { type RefObject, useEffect, useEffectEvent, useLayoutEffect } from 'react';
import { useCommands } from '../state/commands.ts';
import { directionOf, useItem } from '../state/item.ts';
import { type GestureHandlers, PointerGestures, WheelTurns, WordClicks } from './gestures.ts';
import type { Point } from './layout.ts';

/** Maps the screen's sides onto reading order. Returns a function to turn towards a side. */
export function useTurnCommands(turn: (step: 1 | -1) => void): (side: 1 | -1) => void {
  const forward = useItem(directionOf) === 'ltr' ? 1 : -1;
  const turnTowards = (side: 1 | -1): void => turn(side === forward ? 1 : -1);
  useCommands({ left: () => turnTowards(-1), right: () => turnTowards(1) });
  return turnTowards;
}

const REVEAL_EVENT = 'reveal';
/** In CSS pixels: clear of the bars. */
const MARGIN = 80;

export function reveal(element: Element | null): void {
  element?.dispatchEvent(new Event(REVEAL_EVENT, { bubbles: true }));
}

/** Centres the target along any axis on which it is out of view. */
function panToReveal(target: Element, stage: Element): Point {
  const [inner, outer] = [target.getBoundingClientRect(), stage.getBoundingClientRect()];
  const along = (start: 'left' | 'top', end: 'right' | 'bottom'): number =>
    inner[start] >= outer[start] + MARGIN && inner[end] <= outer[end] - MARGIN
      ? 0
      : (outer[start] + outer[end] - inner[start] - inner[end]) / 2;
  return { x: along('left', 'right'), y: along('top', 'bottom') };
}

/** `pan` is told how far, in CSS pixels, to move what is in `view` whenever something in it is revealed. */
export function useReveal(view: RefObject<HTMLElement | null>, pan: (by: Point) => void): void {
  const onReveal = useEffectEvent(pan);
  // Before the effects of what is inside it, which may ask at once.
  useLayoutEffect(() => {
    const element = view.current;
    if (!element) return;
    const listener = ({ target }: Event): void => onReveal(panToReveal(target as Element, element));
    element.addEventListener(REVEAL_EVENT, listener);
    return () => element.removeEventListener(REVEAL_EVENT, listener);
  }, [view]);
}

/** The share of the width, at each side, where a click turns the page. */
const SIDE_ZONE = 0.3;
const LINE_PIXELS = 32;
const ZOOM_PER_PIXEL = 0.01;
/** A wheel's notch is ten times a pinch's step, and would zoom too far. */
const MAX_ZOOM_PIXELS = 25;

/** Points are CSS pixels from the stage's centre. */
export interface StageInput {
  /** Returns whether the picture moved. */
  pan: (by: Point) => boolean;
  zoom: (factor: number, at: Point) => void;
  toggleZoom: (at: Point) => void;
  canPanAcross: boolean;
  turnTowards: (side: 1 | -1) => void;
  turn: (step: 1 | -1) => void;
  tapMiddle: (isTouch: boolean) => void;
}

function isOnText({ target }: Event): boolean {
  return target instanceof Element && target.matches('[data-word]');
}

/** Turns the mouse, the wheel, the touchpad and fingers into what they mean on the stage. */
export function useStageInput(stage: RefObject<HTMLElement | null>, input: StageInput): void {
  const latest = useEffectEvent(() => input);

  useEffect(() => {
    const element = stage.current;
    if (!element) return;
    const listening = new AbortController();
    const on = <Type extends keyof HTMLElementEventMap>(
      type: Type,
      listener: (event: HTMLElementEventMap[Type]) => void,
    ): void =>
      element.addEventListener(type, listener, { signal: listening.signal, passive: false });

    const pointOf = ({ clientX, clientY }: MouseEvent): Point => {
      const { x, y, width, height } = element.getBoundingClientRect();
      return { x: clientX - x - width / 2, y: clientY - y - height / 2 };
    };
    const isInMiddle = ({ x }: Point): boolean =>
      Math.abs(x) < element.clientWidth * (0.5 - SIDE_ZONE);
    // A mouse drag that starts on text selects it, and a click while text is selected only clears that.
    let [isSelecting, hadSelection] = [false, false];
    const clicks = new WordClicks();
    const handlersFor = ({ pointerType }: PointerEvent): GestureHandlers => ({
      onTap: (at) => {
        const turn = (): void => latest().turnTowards(at.x > 0 ? 1 : -1);
        if (hadSelection) getSelection()?.removeAllRanges();
        else if (isInMiddle(at)) latest().tapMiddle(pointerType !== 'mouse');
        else if (pointerType === 'mouse') clicks.turn(at, turn);
        else turn();
      },
      onDrag: (by) => isSelecting || latest().pan(by),
      onSwipe: (side) =>
        isSelecting || latest().canPanAcross || latest().turnTowards(side === 1 ? -1 : 1),
      onPinch: (factor, at) => latest().zoom(factor, at),
    });

    const gestures = new PointerGestures();
    on('pointerdown', (event) => {
      // A click that closes a menu does nothing else.
      if (event.button !== 0 || document.querySelector(':popover-open')) return;
      isSelecting = event.pointerType === 'mouse' && isOnText(event);
      hadSelection = getSelection()?.isCollapsed === false;
      (isSelecting ? (event.target as Element) : element).setPointerCapture(event.pointerId);
      clicks.move(pointOf(event));
      gestures.down(event.pointerId, pointOf(event));
    });
    on('pointermove', (event) => {
      clicks.move(pointOf(event));
      gestures.move(event.pointerId, pointOf(event), handlersFor(event));
    });
    on('pointerup', (event) => gestures.up(event.pointerId, pointOf(event), handlersFor(event)));
    on('pointercancel', () => gestures.cancel());
    // The second half of a double click on a thumbnail lands here, and must neither turn nor zoom.
    let hasOwnClick = false;
    on('mousedown', (event) => {
      const isRepeat = event.detail > 1;
      hasOwnClick ||= !isRepeat;
      const selects = event.button === 0 && clicks.press(isRepeat, isSelecting);
      if (selects || !hasOwnClick) gestures.cancel();
      // Quick clicks that turn pages must not select a word that comes under them.
      if (isRepeat && !selects && isSelecting) event.preventDefault();
    });
    on('dblclick', (event) => {
      if (hasOwnClick && !isOnText(event) && isInMiddle(pointOf(event)))
        latest().toggleZoom(pointOf(event));
    });

    const wheel = new WheelTurns();
    on('wheel', (event) => {
      event.preventDefault();
      const unit = [1, LINE_PIXELS, element.clientHeight][event.deltaMode] ?? 1;
      const [x, y] = [event.deltaX * unit, event.deltaY * unit];
      // A touchpad's pinch arrives as the wheel with Ctrl held.
      if (event.ctrlKey || event.metaKey) {
        const pixels = Math.max(-MAX_ZOOM_PIXELS, Math.min(y, MAX_ZOOM_PIXELS));
        latest().zoom(Math.exp(-pixels * ZOOM_PER_PIXEL), pointOf(event));
        return;
      }
      const isAcross = Math.abs(x) > Math.abs(y);
      const hasPanned = latest().pan({ x: -x, y: -y });
      const step = wheel.feed(isAcross ? x : y, event.timeStamp, hasPanned);
      if (step !== 0) latest()[isAcross ? 'turnTowards' : 'turn'](step);
    });
    return () => {
      listening.abort();
      clicks.cancel();
    };
  }, [stage]);
}
