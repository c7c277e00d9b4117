/** Where the pages of a spread go on the stage: sizes, crops, zoom and pan. Pure functions. */
import { pageUrl } from '../../shared/contract/urls.ts';
import { isFilmName } from '../../shared/model/films.ts';
import {
  type Crop,
  type Direction,
  isMeasured,
  type PageEntry,
  type Rotation,
  type Size,
  sizeOf,
  type Zoom,
} from '../../shared/model/item.ts';
import type { Rect } from '../../shared/model/regions.ts';
import type { Spread } from '../../shared/model/spreads.ts';
import type { ItemState } from '../state/item.ts';
import { hasTiles } from './tiles/tiling.ts';

export interface Point {
  x: number;
  y: number;
}

export interface Viewport extends Size {
  density: number;
}

/** Facing pages at one height, side by side, at the tallest one's own scale. */
export interface Sheet {
  widths: number[];
  height: number;
  rotation: Rotation;
}

/** `pan` is the offset of the sheet's centre from the viewport's. */
export interface View {
  zoom: Zoom;
  pan: Point;
}

export interface Placement {
  scale: number;
  pan: Point;
  /** How far the sheet can be moved each way. */
  slack: Point;
  /** The sheet before it is rotated about its centre. */
  left: number;
  top: number;
  widths: number[];
  height: number;
}

export const CENTRE: Point = { x: 0, y: 0 };
/** In CSS pixels to one of the picture's: how far fitting, and zooming, may enlarge it. */
const MAX_FIT = 3;
const MAX_ZOOM = 8;

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(value, high));
}

export function makeSheet(sizes: readonly Size[], rotation: Rotation): Sheet {
  const height = Math.max(...sizes.map((size) => size.height));
  return { widths: sizes.map((size) => (size.width * height) / size.height), height, rotation };
}

/** The room that a sheet takes once it is turned. */
export function outline({ widths, height, rotation }: Sheet): Size {
  const width = sum(widths);
  return rotation % 180 === 0 ? { width, height } : { width: height, height: width };
}

export function scaleOf(zoom: Zoom, sheet: Sheet, viewport: Viewport): number {
  const { width, height } = outline(sheet);
  const fitWidth = viewport.width / width;
  const fitPage = Math.min(fitWidth, viewport.height / height, MAX_FIT * viewport.density);
  if (zoom === 'page') return fitPage;
  if (zoom === 'width') return fitWidth;
  return clamp(zoom, Math.min(fitPage, 1), MAX_ZOOM * viewport.density);
}

export function place(sheet: Sheet, viewport: Viewport, { zoom, pan }: View): Placement {
  const scale = scaleOf(zoom, sheet, viewport);
  const widths = sheet.widths.map((width) => Math.max(1, Math.round(width * scale)));
  const height = Math.max(1, Math.round(sheet.height * scale));
  const shown = outline(sheet);
  const slack = {
    x: Math.max(0, Math.round(shown.width * scale) - viewport.width) / 2,
    y: Math.max(0, Math.round(shown.height * scale) - viewport.height) / 2,
  };
  const held = { x: clamp(pan.x, -slack.x, slack.x), y: clamp(pan.y, -slack.y, slack.y) };
  const left = Math.round((viewport.width - sum(widths)) / 2 + held.x);
  const top = Math.round((viewport.height - height) / 2 + held.y);
  return { scale, pan: held, slack, left, top, widths, height };
}

export function panBy(sheet: Sheet, viewport: Viewport, view: View, by: Point): View {
  const { pan } = place(sheet, viewport, view);
  return { ...view, pan: { x: pan.x + by.x, y: pan.y + by.y } };
}

/** The share of the sheet's height that lies above the viewport. */
export function depthOf({ pan, slack }: Placement, viewport: Viewport): number {
  return (slack.y - pan.y) / (2 * slack.y + viewport.height);
}

export function panAtDepth(depth: number, { slack }: Placement, viewport: Viewport): number {
  return slack.y - depth * (2 * slack.y + viewport.height);
}

/** A second page that lacks less than this share of its width, which is its margin, is in view. */
const NEGLIGIBLE_WIDTH = 0.1;

/**
 * The pan across at which each page starts, if a spread is too wide to be read in one. `forward` is 1
 * where the second page is on the right.
 */
export function pageStops(
  { slack, widths: [first = 0, second] }: Placement,
  rotation: Rotation,
  forward: 1 | -1,
): number[] {
  const start = forward * slack.x;
  if (second === undefined || rotation !== 0 || 2 * slack.x <= NEGLIGIBLE_WIDTH * second)
    return [start];
  return [start, clamp(start - forward * first, -slack.x, slack.x)];
}

/** Which of `pageStops` the view is nearest to. */
export function stopAt(
  { pan }: Placement,
  [first = 0, second = Infinity]: readonly number[],
): number {
  return Math.abs(pan.x - second) < Math.abs(pan.x - first) ? 1 : 0;
}

/**
 * Where reading leads from a placement: `distance` down the page, or up it if that is negative, and then
 * to the facing page. Null if all has been seen.
 */
export function panToReadOn(
  placement: Placement,
  stops: readonly number[],
  distance: number,
): Point | null {
  const { pan, slack } = placement;
  const step = Math.sign(distance);
  if (slack.y + step * pan.y >= 1) return { x: pan.x, y: pan.y - distance };
  const x = stops[stopAt(placement, stops) + step];
  return x === undefined ? null : { x, y: step * slack.y };
}

/** Keeps the point under `focus` still. Zooming across the fitted size stops there. */
export function zoomBy(
  sheet: Sheet,
  viewport: Viewport,
  view: View,
  factor: number,
  focus: Point,
): View {
  const { scale, pan } = place(sheet, viewport, view);
  const fitPage = scaleOf('page', sheet, viewport);
  const zoom = scaleOf(scale * factor, sheet, viewport);
  const reachesFit = (scale - fitPage) * (zoom - fitPage) < 0 || zoom === fitPage;
  if (reachesFit) return { zoom: 'page', pan: CENTRE };
  return { zoom, pan: scaledAbout(pan, focus, zoom / scale) };
}

export function zoomTo(
  sheet: Sheet,
  viewport: Viewport,
  view: View,
  zoom: Zoom,
  focus: Point,
): View {
  const { scale, pan } = place(sheet, viewport, view);
  return { zoom, pan: scaledAbout(pan, focus, scaleOf(zoom, sheet, viewport) / scale) };
}

function scaledAbout(point: Point, focus: Point, factor: number): Point {
  return { x: focus.x + (point.x - focus.x) * factor, y: focus.y + (point.y - focus.y) * factor };
}

/** For a bad page with no neighbour to take its shape from. */
const BLANK_PAGE: Size = { width: 1000, height: 1400 };
const UNCROPPED: Crop = { left: 0, top: 0, right: 0, bottom: 0 };

export interface CroppedSheet extends Sheet {
  /** One for each page. */
  crops: Crop[];
}

/** `crops` is null unless margins are being cropped. */
export type SheetParts = Pick<ItemState, 'pages' | 'rotations'> & {
  crops: ItemState['crops'] | null;
};

export function spreadKey(spread: Spread): string {
  return spread.join('-');
}

/** Facing pages lose the same at head and foot, so that their print stays at one size. */
function cropsOf(found: readonly (Crop | null | undefined)[]): Crop[] {
  const printed = found.filter((crop) => !!crop);
  const least = (side: 'top' | 'bottom'): number => Math.min(...printed.map((crop) => crop[side]));
  const [first] = printed;
  return found.map((crop) =>
    first ? { ...(crop ?? first), top: least('top'), bottom: least('bottom') } : UNCROPPED,
  );
}

function cropped({ width, height }: Size, { left, top, right, bottom }: Crop = UNCROPPED): Size {
  return { width: width * (1 - left - right), height: height * (1 - top - bottom) };
}

/** Null until every page's size and margins are known, so that nothing is laid out twice. */
export function sheetOf(
  spread: Spread,
  { pages, rotations, crops }: SheetParts,
): CroppedSheet | null {
  const shown = spread.flatMap((index) => pages[index] ?? []);
  if (!shown.every(isMeasured) || (crops && !spread.every((index) => crops.has(index))))
    return null;
  const sizes = shown.map(sizeOf);
  const fallback = sizes.find(Boolean) ?? BLANK_PAGE;
  const cuts = cropsOf(spread.map((index) => crops?.get(index)));
  const sheet = makeSheet(
    sizes.map((size, side) => cropped(size ?? fallback, cuts[side])),
    rotations.get(spread[0]) ?? 0,
  );
  return { ...sheet, crops: cuts };
}

/** A spread, and where it goes. */
export interface Layer {
  spread: Spread;
  sheet: CroppedSheet;
  placement: Pick<Placement, 'left' | 'top' | 'widths' | 'height'>;
}

/**
 * Where a layer's first corner lies once it is turned, in whole pixels. A layer that is turned about
 * its centre can land between pixels, which blurs it.
 */
export function turnedCorner({
  sheet: { rotation },
  placement,
}: Layer): Pick<Crop, 'left' | 'top'> {
  const { width, height } = outline({ ...placement, rotation });
  const left = Math.round(placement.left + (sum(placement.widths) - width) / 2);
  const top = Math.round(placement.top + (placement.height - height) / 2);
  return {
    left: rotation === 90 || rotation === 180 ? left + width : left,
    top: rotation >= 180 ? top + height : top,
  };
}

/** The room that each of a layer's pages takes on screen, once it is turned. */
export function pageBoxes({ sheet: { rotation }, placement }: Layer, direction: Direction): Rect[] {
  const { widths, height } = placement;
  const whole = outline({ ...placement, rotation });
  const left = placement.left + (sum(widths) - whole.width) / 2;
  const top = placement.top + (height - whole.height) / 2;
  const isReversed = (direction === 'rtl') !== rotation >= 180;
  return widths.map((width, side) => {
    const offset = sum(isReversed ? widths.slice(side + 1) : widths.slice(0, side));
    return rotation % 180 === 0
      ? { left: left + offset, top, width, height }
      : { left, top: top + offset, width: height, height: width };
  });
}

/** One of a layer's pages before it is cropped, relative to the part of it that is kept. */
export function wholePage(
  { sheet, placement }: Layer,
  side: number,
): Size & Pick<Crop, 'left' | 'top'> {
  const { left = 0, top = 0, right = 0, bottom = 0 } = sheet.crops[side] ?? {};
  const width = Math.round((placement.widths[side] ?? 0) / (1 - left - right));
  const height = Math.round(placement.height / (1 - top - bottom));
  return { width, height, left: -Math.round(left * width), top: -Math.round(top * height) };
}

/** The most that is asked for in one piece of a page that has tiles for its detail. */
const MAX_UNTILED_PIXELS = 4096 ** 2;
/** Past that, the piece is only a backdrop for the tiles, which wait for it. */
const BACKDROP_PIXELS = 2048 ** 2;

/** The pixels that a page fills, or its own if those are fewer. */
export function sharpSize(page: PageEntry, pixels: Size): Size {
  const width = Math.min(pixels.width, page.width ?? Infinity);
  const height = Math.min(pixels.height, page.height ?? Infinity);
  if (!hasTiles(page) || width * height <= MAX_UNTILED_PIXELS) return { width, height };
  const scale = Math.sqrt(BACKDROP_PIXELS / (width * height));
  return { width: Math.ceil(width * scale), height: Math.ceil(height * scale) };
}

/** What drawing a layer will ask for. */
export function urlsOf(layer: Layer, item: string, pages: readonly PageEntry[]): string[] {
  return layer.spread.flatMap((index, side) => {
    const page = pages[index];
    return page && !page.problem && !isFilmName(page.name)
      ? [pageUrl(item, index, sharpSize(page, wholePage(layer, side)))]
      : [];
  });
}
