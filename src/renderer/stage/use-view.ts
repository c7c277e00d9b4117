import { useState } from 'react';
import { COMMANDS } from '../../shared/commands.ts';
import { words } from '../../shared/words/index.ts';
import { useApp } from '../app/services.ts';
import type { CheckedCommands } from '../commands/registry.ts';
import { useCommands } from '../commands/use-commands.ts';
import {
  CENTRE,
  panBy,
  place,
  type Point,
  scaleOf,
  type Sheet,
  type View,
  type Viewport,
  type Zoom,
  zoomBy,
  zoomTo,
} from './geometry.ts';
import type { StageInput } from './use-stage-input.ts';

const KEY_ZOOM_FACTOR = 1.25;
/** As a share of the viewport. */
const KEY_PAN = 0.2;

export interface ViewControl extends Pick<
  StageInput,
  'pan' | 'zoom' | 'toggleZoom' | 'canPanAcross'
> {
  view: View;
  /** The view that another spread would have on turning to it. */
  arrival: View;
}

export interface ViewParts {
  /** Names the spread on screen. The zoom survives a change of it; the pan starts afresh. */
  key: string;
  sheet: Sheet | null;
  viewport: Viewport | null;
  /** Where reading starts on an enlarged page, as a pan beyond any limit. */
  startCorner: Point;
}

export function checkedZoom(zoom: Zoom): CheckedCommands {
  return { 'fit-page': zoom === 'page', 'fit-width': zoom === 'width', 'actual-size': zoom === 1 };
}

/** Zoom and pan, with the commands that change them. */
export function useView({ key, sheet, viewport, startCorner }: ViewParts): ViewControl {
  const showFlash = useApp((state) => state.showFlash);
  const [state, setState] = useState<View & { key: string | null }>({
    zoom: 'page',
    pan: CENTRE,
    key: null,
  });
  const arrivalOf = ({ zoom }: View): View => ({
    zoom,
    pan: zoom === 'width' ? { x: 0, y: Infinity } : startCorner,
  });
  const viewOf = (stored: typeof state): View => (stored.key === key ? stored : arrivalOf(stored));
  const view = viewOf(state);
  if (state.key !== null && state.key !== key) setState({ ...state, key: null });

  const density = viewport?.density ?? 1;
  const inDevicePixels = ({ x, y }: Point): Point => ({ x: x * density, y: y * density });
  const placement = sheet && viewport && place(sheet, viewport, view);

  /** From the latest state, as a pinch pans and zooms within one event. */
  const change = (next: (sheet: Sheet, viewport: Viewport, view: View) => View): void => {
    if (sheet && viewport)
      setState((stored) => ({ ...next(sheet, viewport, viewOf(stored)), key }));
  };

  const pan = (cssPixels: Point): boolean => {
    if (!placement) return false;
    const by = inDevicePixels(cssPixels);
    const moved = place(sheet, viewport, panBy(sheet, viewport, view, by)).pan;
    const hasMoved = moved.x !== placement.pan.x || moved.y !== placement.pan.y;
    if (hasMoved) change((...current) => panBy(...current, by));
    return hasMoved;
  };

  const zoom = (factor: number, at: Point): void => {
    if (!placement) return;
    const focus = inDevicePixels(at);
    change((...current) => zoomBy(...current, factor, focus));
    const next = zoomBy(sheet, viewport, view, factor, focus).zoom;
    showFlash(
      next === 'page'
        ? COMMANDS['fit-page'].label
        : words.reader.percent(scaleOf(next, sheet, viewport)),
    );
  };

  const setZoom = (next: Zoom, at = CENTRE): void => {
    if (next === 'width') setState({ zoom: next, pan: CENTRE, key: null });
    else change((...current) => zoomTo(...current, next, inDevicePixels(at)));
    showFlash(
      typeof next === 'number' ? words.reader.percent(next) : COMMANDS[`fit-${next}`].label,
    );
  };

  const panByKey = (x: number, y: number): void => {
    if (!viewport) return;
    const step = KEY_PAN / density;
    pan({ x: x * viewport.width * step, y: y * viewport.height * step });
  };

  useCommands(
    {
      'zoom-in': () => zoom(KEY_ZOOM_FACTOR, CENTRE),
      'zoom-out': () => zoom(1 / KEY_ZOOM_FACTOR, CENTRE),
      'fit-page': () => setZoom('page'),
      'fit-width': () => setZoom(view.zoom === 'width' ? 'page' : 'width'),
      'actual-size': () => setZoom(1),
      up: () => panByKey(0, 1),
      down: () => panByKey(0, -1),
      'pan-left': () => panByKey(1, 0),
      'pan-right': () => panByKey(-1, 0),
    },
    checkedZoom(view.zoom),
  );

  return {
    view,
    arrival: arrivalOf(view),
    canPanAcross: (placement?.slack.x ?? 0) > 0,
    pan,
    zoom,
    // Actual size, unless that would hardly be larger.
    toggleZoom: (at) =>
      setZoom(view.zoom === 'page' ? Math.max(1, 2 * (placement?.scale ?? 0)) : 'page', at),
  };
}
