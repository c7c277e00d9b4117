import { useEffect, useMemo, useState } from 'react';
import { COMMANDS } from '../../shared/commands.ts';
import type { Crop, Zoom } from '../../shared/model/item.ts';
import type { Spread } from '../../shared/model/spreads.ts';
import { strings } from '../../shared/strings/index.ts';
import type { CheckedCommands } from '../state/commands-store.ts';
import { useCommands } from '../state/commands.ts';
import { directionOf, useItem, useItemStore } from '../state/item.ts';
import { useApp, useServices } from '../state/services.ts';
import type { StageInput } from './input.ts';
import {
  CENTRE,
  depthOf,
  pageStops,
  panAtDepth,
  panBy,
  panToReadOn,
  place,
  type Point,
  scaleOf,
  type Sheet,
  type SheetParts,
  spreadKey,
  stopAt,
  type View,
  type Viewport,
  zoomBy,
  zoomTo,
} from './layout.ts';
import { type Pane, SCREEN_STEP } from './pane.ts';

/** What sheets are made from. A slideshow shows pictures whole. */
export function useSheetParts(): SheetParts {
  const pages = useItem((state) => state.pages);
  const rotations = useItem((state) => state.rotations);
  const crops = useItem(({ view, screen, crops }) =>
    view.cropsMargins && screen === 'reader' ? crops : null,
  );
  return useMemo(() => ({ pages, rotations, crops }), [pages, rotations, crops]);
}

/** Has the engine find the margins of the pages that are about to be shown, if they are cropped. */
export function useMargins(indexes: readonly number[], { crops }: SheetParts): void {
  const { engine } = useServices();
  const store = useItemStore();
  const missing = JSON.stringify(crops ? indexes.filter((index) => !crops.has(index)) : []);

  useEffect(() => {
    let isCurrent = true;
    for (const index of JSON.parse(missing) as number[]) {
      const updateShapes = (crop: Crop | null): void =>
        store.setState((state) => ({ crops: new Map(state.crops).set(index, crop) }));
      // A page that fails is shown whole, unless it was only dropped for having been passed.
      engine
        .call('pages.margins', { item: store.getState().summary.id, index })
        .then(updateShapes, () => isCurrent && updateShapes(null));
    }
    return () => void (isCurrent = false);
  }, [engine, store, missing]);
}

const KEY_ZOOM_FACTOR = 1.25;
/** As a share of the viewport. */
const KEY_PAN = 0.2;

export interface ViewControl
  extends Pick<StageInput, 'pan' | 'zoom' | 'toggleZoom' | 'canPanAcross'>, Pane {
  view: View;
  /** The view that another spread would have on turning to it. */
  arrival: View;
  isAtFoot: boolean;
  /** As `pan`, for a move that is not the user's own. */
  reveal: (by: Point) => void;
}

export interface ViewParts {
  /** The zoom survives a change of it; the pan starts afresh. */
  spread: Spread;
  sheet: Sheet | null;
  viewport: Viewport | null;
}

export function checkedZoom(zoom: Zoom): CheckedCommands {
  return { 'fit-page': zoom === 'page', 'fit-width': zoom === 'width', 'actual-size': zoom === 1 };
}

/** Zoom and pan, with the commands that change them. The reader's are kept with the item. */
export function useView({ spread, sheet, viewport }: ViewParts): ViewControl {
  const store = useItemStore();
  const showToast = useApp((state) => state.showToast);
  const isAlbum = useItem((state) => state.summary.kind === 'album');
  const forward = useItem(directionOf) === 'ltr' ? 1 : -1;
  const key = `${spreadKey(spread)} ${useItem((state) => state.arrivals)}`;
  const [isReader] = useState(store.getState().screen === 'reader');
  const side = useItem(({ position }) => spread.indexOf(position));
  const arrivalDepth = useItem((state) => (isReader ? state.depth : 0));
  const arrivesAtFoot = useItem((state) => isReader && state.lastMove === 'foot');
  const [state, setState] = useState<View & { key: string | null }>({
    zoom: (isReader && store.getState().view.zoom) || 'page',
    pan: CENTRE,
    key: null,
  });

  /** Where reading starts on an enlarged page, as a pan beyond any limit. */
  const startOf = (zoom: Zoom): View => ({
    zoom,
    pan: isAlbum && zoom !== 'width' ? CENTRE : { x: forward * Infinity, y: Infinity },
  });
  const arrivalOf = (zoom: Zoom): View => {
    const start = startOf(zoom);
    if (!sheet || !viewport) return start;
    const placed = place(sheet, viewport, start);
    const stops = isAlbum ? [] : pageStops(placed, sheet.rotation, forward);
    const x = stops[arrivesAtFoot ? 1 : side] ?? start.pan.x;
    if (arrivesAtFoot) return { zoom, pan: { x, y: -Infinity } };
    return {
      zoom,
      pan: { x, y: arrivalDepth ? panAtDepth(arrivalDepth, placed, viewport) : start.pan.y },
    };
  };
  const viewOf = (stored: typeof state): View =>
    stored.key === key ? stored : arrivalOf(stored.zoom);
  const view = viewOf(state);
  if (state.key !== null && state.key !== key) setState({ ...state, key: null });

  const density = viewport?.density ?? 1;
  const inDevicePixels = ({ x, y }: Point): Point => ({ x: x * density, y: y * density });
  const placement = sheet && viewport && place(sheet, viewport, view);

  const stops = placement && !isAlbum ? pageStops(placement, sheet.rotation, forward) : [];

  const isMoved = placement && (state.key === key || arrivesAtFoot);
  const movedDepth = isMoved ? depthOf(placement, viewport) : null;
  const pageInView = isMoved && stops.length > 1 ? spread[stopAt(placement, stops)] : undefined;
  useEffect(() => {
    if (!isReader) return;
    const { position, track, setZoom } = store.getState();
    if (movedDepth !== null) track(pageInView ?? position, movedDepth);
    setZoom(view.zoom);
  }, [store, isReader, movedDepth, pageInView, view.zoom]);

  /** From the latest state, as a pinch pans and zooms within one event. */
  const change = (next: (sheet: Sheet, viewport: Viewport, view: View) => View): void => {
    if (sheet && viewport)
      setState((stored) => ({ ...next(sheet, viewport, viewOf(stored)), key }));
  };

  const move = (cssPixels: Point): boolean => {
    if (!placement) return false;
    const by = inDevicePixels(cssPixels);
    const moved = place(sheet, viewport, panBy(sheet, viewport, view, by)).pan;
    const hasMoved = moved.x !== placement.pan.x || moved.y !== placement.pan.y;
    if (hasMoved) change((...current) => panBy(...current, by));
    return hasMoved;
  };

  const pan = (by: Point): boolean => {
    const hasMoved = move(by);
    if (hasMoved) store.getState().noteScroll(-by.y);
    return hasMoved;
  };

  const nextPan = (step: 1 | -1): Point | null =>
    placement && !isAlbum
      ? panToReadOn(placement, stops, step * SCREEN_STEP * viewport.height)
      : null;

  const readOn = (step: 1 | -1): boolean => {
    const next = nextPan(step);
    if (!next) return false;
    setState({ zoom: view.zoom, pan: next, key });
    store.getState().noteScroll(step);
    return true;
  };

  const zoom = (factor: number, at: Point): void => {
    if (!placement) return;
    const focus = inDevicePixels(at);
    change((...current) => zoomBy(...current, factor, focus));
    const next = zoomBy(sheet, viewport, view, factor, focus).zoom;
    showToast(
      next === 'page'
        ? COMMANDS['fit-page'].label
        : strings.reader.percent(scaleOf(next, sheet, viewport)),
    );
  };

  const setZoom = (next: Zoom, at = CENTRE): void => {
    if (next === 'width') setState({ ...startOf(next), key });
    else change((...current) => zoomTo(...current, next, inDevicePixels(at)));
    showToast(
      typeof next === 'number' ? strings.reader.percent(next) : COMMANDS[`fit-${next}`].label,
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
    arrival: startOf(view.zoom),
    isAtFoot: Boolean(placement) && nextPan(1) === null,
    readOn,
    reveal: move,
    canPanAcross: (placement?.slack.x ?? 0) > 0,
    pan,
    zoom,
    // Actual size, unless that would hardly be larger.
    toggleZoom: (at) =>
      setZoom(view.zoom === 'page' ? Math.max(1, 2 * (placement?.scale ?? 0)) : 'page', at),
  };
}
