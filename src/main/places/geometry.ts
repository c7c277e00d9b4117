import type { Position } from '../../shared/model/item.ts';

const KM_PER_DEGREE = 111.2;

/** The list of towns is cut into bands of one degree, counted from the South Pole. */
export function bandOf(latitude: number): number {
  return Math.floor(latitude + 90);
}

/** The shorter way round. */
function longitudeBetween(a: Position, b: Position): number {
  return Math.min(Math.abs(a.longitude - b.longitude), 360 - Math.abs(a.longitude - b.longitude));
}

/** As if the earth were flat between them, which it nearly is for places that are close. */
export function kilometresBetween(a: Position, b: Position): number {
  const shrinking = Math.cos(((a.latitude + b.latitude) * Math.PI) / 360);
  return KM_PER_DEGREE * Math.hypot(a.latitude - b.latitude, longitudeBetween(a, b) * shrinking);
}
