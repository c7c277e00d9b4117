/** Which tiles are held, and which are fetched next. Pure functions. */
import type { Tile } from '../../../shared/model/regions.ts';

/**
 * A request cannot be taken back, so few are made at a time and the rest wait here, where they are
 * dropped once out of view. It also leaves a browser some of its six connections.
 */
const MAX_LOADING = 4;
/** The first may wait long for the picture to be prepared, as may those of the facing page. */
const MAX_FIRST_LOADING = 2;
/** Those out of view leave a decoder free for a turn. */
const MAX_UNSEEN_LOADING = 1;
/** Tiles of earlier zooms that are kept, for each one in view. */
const EARLIER_TILES = 2;

export interface HeldTile extends Tile {
  state: 'loading' | 'shown' | 'failed';
}

export interface WantedTiles {
  visible: Tile[];
  /** Those that a little panning would bring into view, and the visible ones. */
  near: Tile[];
}

export function tileKey({ whole, column, row }: Tile): string {
  return `${whole.width}x${whole.height}/${column}/${row}`;
}

export function areShown(tiles: readonly Tile[], held: readonly HeldTile[]): boolean {
  const shown = new Set(held.filter(({ state }) => state === 'shown').map(tileKey));
  return tiles.every((tile) => shown.has(tileKey(tile)));
}

/** The tiles to hold next, in the order of drawing. It is `held` itself if nothing changes. */
export function nextTiles(held: HeldTile[], { visible, near }: WantedTiles): HeldTile[] {
  const isSharp = areShown(visible, held);
  const isThisZoom = ({ whole }: Tile): boolean =>
    whole.width === near[0]?.whole.width && whole.height === near[0].whole.height;
  // Until then, those of earlier zooms are sharper than the page beneath them.
  const earlier = held.filter((tile) => !isSharp && tile.state === 'shown' && !isThisZoom(tile));
  const kept = new Set([...earlier.slice(-EARLIER_TILES * visible.length), ...near].map(tileKey));
  const staying = held.filter((tile) => tile.state === 'loading' || kept.has(tileKey(tile)));

  const hasBegun = held.some(({ state }) => state === 'shown');
  const limit = isSharp ? MAX_UNSEEN_LOADING : hasBegun ? MAX_LOADING : MAX_FIRST_LOADING;
  const room = limit - staying.filter(({ state }) => state === 'loading').length;
  const heldKeys = new Set(held.map(tileKey));
  const starting = (isSharp ? near : visible)
    .filter((tile) => !heldKeys.has(tileKey(tile)))
    .slice(0, Math.max(0, room))
    .map((tile): HeldTile => ({ ...tile, state: 'loading' }));
  return starting.length === 0 && staying.length === held.length ? held : [...staying, ...starting];
}
