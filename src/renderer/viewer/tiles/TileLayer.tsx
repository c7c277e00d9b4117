import { explain } from '../../../shared/strings/phrases.ts';
import './tiles.css';
import { type CSSProperties, type ReactNode, useLayoutEffect, useRef, useState } from 'react';
import { tileUrl } from '../../../shared/contract/urls.ts';
import { isCancellation } from '../../../shared/errors.ts';
import type { Rotation, Size } from '../../../shared/model/item.ts';
import { rectOf, scaleRect, type Tile, TILE_SIDE } from '../../../shared/model/regions.ts';
import { strings } from '../../../shared/strings/index.ts';
import { useItem } from '../../state/item.ts';
import { useApp } from '../../state/services.ts';
import { useSettled } from '../../state/timing.ts';
import { PageBitmap } from '../PageBitmap.tsx';
import { PageFilesContext } from '../preloading.ts';
import { Preparation } from '../Preparation.tsx';
import { areShown, type HeldTile, nextTiles, tileKey, type WantedTiles } from './tile-queue.ts';
import { tilesNear, visiblePart } from './tiling.ts';

/** How long a zoom must rest before tiles are fetched at its size. */
const SETTLE_MS = 40;
/** What hides the rest of a page: its cropping, and the view that it is in. */
const CLIPS = ['.page', '.loupe, .stage, .strip'];

function wantedIn(layer: HTMLElement, whole: Size, rotation: Rotation): WantedTiles {
  const clips = CLIPS.flatMap((clip) => layer.closest(clip)?.getBoundingClientRect() ?? []);
  const part = visiblePart(layer.getBoundingClientRect(), clips, rotation);
  if (!part) return { visible: [], near: [] };
  return { visible: tilesNear(part, whole), near: tilesNear(part, whole, TILE_SIDE) };
}

/** By percentages, so that a tile follows the zoom until those of the new size have come. */
function placed(tile: Tile): CSSProperties {
  const shares = scaleRect(rectOf(tile), tile.whole, { width: 100, height: 100 });
  return Object.fromEntries(Object.entries(shares).map(([name, share]) => [name, `${share}%`]));
}

interface TileLayerProps {
  index: number;
  /** The device pixels that the whole page fills. A tile has one pixel for each that it covers. */
  pixels: Size;
  rotation: Rotation;
}

/** The part of a page that is in view, in full detail, over a softer picture of all of it. */
export function TileLayer({ index, pixels, rotation }: TileLayerProps): ReactNode {
  const item = useItem((state) => state.summary.id);
  const notify = useApp((state) => state.notify);
  const layer = useRef<HTMLDivElement>(null);
  const [tiles, setTiles] = useState<HeldTile[]>([]);
  const [isSharp, setSharp] = useState(false);
  const size = `${pixels.width}x${pixels.height}`;
  const isAtRest = useSettled<string>(size, SETTLE_MS, '') === size;

  // After every render, since the stage, the strip and the loupe each render when they move a page.
  // eslint-disable-next-line react-hooks/exhaustive-deps
  useLayoutEffect(() => {
    if (!layer.current) return;
    const wanted = wantedIn(layer.current, pixels, rotation);
    setSharp(areShown(wanted.visible, tiles));
    if (isAtRest && nextTiles(tiles, wanted) !== tiles) setTiles((held) => nextTiles(held, wanted));
  });

  const settle = (tile: Tile, state: HeldTile['state']): void =>
    setTiles((held) =>
      held.map((each) => (tileKey(each) === tileKey(tile) ? { ...each, state } : each)),
    );
  const fail = (tile: Tile, error: unknown): void => {
    settle(tile, 'failed');
    if (!error || isCancellation(error) || tiles.some(({ state }) => state === 'failed')) return;
    notify({
      tone: 'warning',
      message: strings.reader.notSharpened(explain(error)),
    });
  };

  return (
    <div ref={layer} className="page-tiles" data-sharp={isSharp} aria-hidden>
      {/* Tiles must not push the pages that were read ahead out of memory. */}
      <PageFilesContext value={null}>
        {tiles.map((tile) => (
          <span key={tileKey(tile)} style={placed(tile)}>
            <PageBitmap
              url={tileUrl(item, index, tile)}
              alt=""
              onDecoded={() => settle(tile, 'shown')}
              onFailed={(error) => fail(tile, error)}
            />
          </span>
        ))}
      </PageFilesContext>
      {!isSharp && tiles.some(({ state }) => state === 'loading') && (
        <Preparation label={strings.reader.preparing} {...{ item, index }} />
      )}
    </div>
  );
}
