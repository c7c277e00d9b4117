import './stage.css';
import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import type { Spread } from '../../shared/model/spreads.ts';
import { useCommands } from '../state/commands.ts';
import { useItem } from '../state/item.ts';
import { usePixelSize } from '../ui/use-pixel-size.ts';
import { type FilmPlayback, FilmPlaybackContext } from './films/playback.tsx';
import { useReveal, useStageInput, useTurnCommands } from './input.ts';
import { type Layer, place, sheetOf, spreadKey, urlsOf } from './layout.ts';
import { Loupe } from './Loupe.tsx';
import { fitsBitmap } from './PageBitmap.tsx';
import { type PaneProps, usePane } from './pane.ts';
import { PageFilesContext, usePreloading, useReadAhead } from './preloading.ts';
import { type PageOverlays, SpreadLayer } from './SpreadLayer.tsx';
import { useMargins, useSheetParts, useView } from './use-view.ts';

const BY_HAND: FilmPlayback = {};

export interface StageProps extends PageOverlays, PaneProps {
  spread: Spread;
  /** The spreads that may come next, the likeliest first. They are kept decoded and attached. */
  neighbours: readonly Spread[];
  /** The spreads in the direction of travel, nearest first. They are fetched while it rests. */
  ahead: () => Spread[];
  fades?: boolean;
  /** In reading order. */
  onTurn: (step: 1 | -1) => void;
  onTapMiddle: () => void;
  /** Called with the pages that are attached and decoded, whenever they change. */
  onReady?: (pages: ReadonlySet<number>) => void;
  showsLoupe?: boolean;
  playback?: FilmPlayback;
}

/** The pages on screen, for the reader and the slideshow: layout, zoom, pan, turning, preloading. */
export function Stage(props: StageProps): ReactNode {
  const {
    spread,
    neighbours,
    ahead,
    fades = false,
    onTurn,
    onTapMiddle,
    onReady,
    showsLoupe,
    playback = BY_HAND,
    overlay,
    badge,
  } = props;
  const parts = useSheetParts();
  const item = useItem((state) => state.summary.id);
  const rotate = useItem((state) => state.rotate);

  const element = useRef<HTMLDivElement>(null);
  const size = usePixelSize(element);
  const viewport = size && {
    width: Math.round(size.width * size.density),
    height: Math.round(size.height * size.density),
    density: size.density,
  };

  const key = spreadKey(spread);
  const { view, arrival, readOn, isAtFoot, reveal, ...input } = useView({
    spread,
    sheet: sheetOf(spread, parts),
    viewport,
  });
  usePane(props, readOn, isAtFoot);
  useReveal(element, reveal);

  const [decoded, setDecoded] = useState<ReadonlySet<number>>(new Set());
  useEffect(() => onReady?.(decoded), [onReady, decoded]);
  const isDone = (index: number): boolean => decoded.has(index) || !!parts.pages[index]?.problem;
  const isReady = spread.every(isDone);
  // An enlarged page takes many times the memory, so only the likeliest is kept ready.
  const attached = usePreloading(
    spread,
    view.zoom === 'page' ? neighbours : neighbours.slice(0, 1),
    isReady,
  );

  useMargins(attached.flat(), parts);

  const turnTowards = useTurnCommands(onTurn);
  useStageInput(element, {
    ...input,
    turn: onTurn,
    turnTowards,
    tapMiddle: (isTouch) => isTouch && onTapMiddle(),
  });
  useCommands({ rotate: () => rotate(spread, true) });

  const layerOf = (each: Spread): Layer[] => {
    const sheet = sheetOf(each, parts);
    if (!sheet || !viewport) return [];
    return [
      {
        spread: each,
        sheet,
        placement: place(sheet, viewport, spreadKey(each) === key ? view : arrival),
      },
    ];
  };
  const density = viewport?.density ?? 1;

  // Each step of a free zoom has sizes of its own, which would be fetched in vain.
  const isAtRest = typeof view.zoom !== 'number' && attached.flat().every(isDone);
  const layout = useMemo(
    () => (isAtRest ? { key, parts, size, zoom: view.zoom } : null),
    [isAtRest, key, parts, size, view.zoom],
  );
  const files = useReadAhead(layout, () =>
    ahead()
      .flatMap(layerOf)
      .map((layer) => urlsOf(layer, item, parts.pages).filter(fitsBitmap)),
  );

  return (
    <PageFilesContext value={files}>
      <div ref={element} className="stage" data-fades={fades} data-zoomed={view.zoom !== 'page'}>
        <FilmPlaybackContext value={playback}>
          {attached.flatMap(layerOf).map((layer) => (
            <SpreadLayer
              key={spreadKey(layer.spread)}
              {...layer}
              {...{ density, setDecoded, overlay, badge }}
              isCurrent={spreadKey(layer.spread) === key}
            />
          ))}
        </FilmPlaybackContext>
      </div>
      {showsLoupe && <Loupe layers={layerOf(spread)} density={density} />}
    </PageFilesContext>
  );
}
