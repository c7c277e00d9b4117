/** Where a spread goes on screen. All lengths are device pixels, so that edges land on whole ones. */
import type { Rotation, Size } from '../../shared/model.ts';

/** Fit the page, fit its width, or so many device pixels to one of the picture's. */
export type Zoom = 'page' | 'width' | number;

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
