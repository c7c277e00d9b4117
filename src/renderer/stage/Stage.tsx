import './stage.css';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { Spread } from '../../shared/spreads.ts';
import { useCommands } from '../commands/use-commands.ts';
import { usePixelSize } from '../controls/use-pixel-size.ts';
import { directionOf, useItem } from '../item/item-store.ts';
import { CENTRE, place, type Zoom } from './geometry.ts';
import { sheetOf, spreadKey } from './sheets.ts';
import { SpreadLayer } from './SpreadLayer.tsx';
import { usePreloading } from './use-preloading.ts';
import { useStageInput } from './use-stage-input.ts';
import { useTurnCommands } from './use-turn-commands.ts';
import { useView } from './use-view.ts';

export interface StageProps {
  spread: Spread;
  /** The spreads that may come next, the likeliest first. They are kept decoded and attached. */
  neighbours: readonly Spread[];
  fades?: boolean;
  /** In reading order. */
  onTurn: (step: 1 | -1) => void;
  onTapMiddle: () => void;
  /** Called with the pages that are attached and decoded, whenever they change. */
  onReady?: (pages: ReadonlySet<number>) => void;
  onZoom?: (zoom: Zoom) => void;
  /** Drawn over each page on screen, in a box of the page's size that turns with it. */
  overlay?: (index: number) => ReactNode;
}

/** The pages on screen, for the reader and the slideshow: layout, zoom, pan, turning, preloading. */
export function Stage(props: StageProps): ReactNode {
  const {
    spread,
    neighbours,
    fades = false,
    onTurn,
    onTapMiddle,
    onReady,
    onZoom,
    overlay,
  } = props;
  const pages = useItem((state) => state.pages);
  const rotations = useItem((state) => state.rotations);
  const rotate = useItem((state) => state.rotate);
  const isAlbum = useItem((state) => state.summary.kind === 'album');
  const direction = useItem(directionOf);
  const forward = direction === 'ltr' ? 1 : -1;

  const element = useRef<HTMLDivElement>(null);
  const size = usePixelSize(element);
  const viewport = size && {
    width: Math.round(size.width * size.density),
    height: Math.round(size.height * size.density),
    density: size.density,
  };

  const key = spreadKey(spread);
  const { view, arrival, ...input } = useView({
    key,
    sheet: sheetOf(spread, pages, rotations),
    viewport,
    startCorner: isAlbum ? CENTRE : { x: forward * Infinity, y: Infinity },
  });
  useEffect(() => onZoom?.(view.zoom), [onZoom, view.zoom]);

  const [decoded, setDecoded] = useState<ReadonlySet<number>>(new Set());
  useEffect(() => onReady?.(decoded), [onReady, decoded]);
  const isReady = spread.every((index) => decoded.has(index) || pages[index]?.problem);
  // An enlarged page takes many times the memory, so only the likeliest is kept ready.
  const attached = usePreloading(
    spread,
    view.zoom === 'page' ? neighbours : neighbours.slice(0, 1),
    isReady,
  );

  const turnTowards = useTurnCommands(onTurn);
  useStageInput(element, {
    ...input,
    turn: onTurn,
    turnTowards,
    tapMiddle: (isTouch) => isTouch && onTapMiddle(),
  });
  useCommands({ rotate: () => rotate(spread) });

  return (
    <div ref={element} className="stage" data-fades={fades} data-zoomed={view.zoom !== 'page'}>
      {attached.map((each) => {
        const sheet = sheetOf(each, pages, rotations);
        if (!sheet || !viewport) return null;
        const isCurrent = spreadKey(each) === key;
        return (
          <SpreadLayer
            key={spreadKey(each)}
            spread={each}
            placement={place(sheet, viewport, isCurrent ? view : arrival)}
            rotation={sheet.rotation}
            density={viewport.density}
            direction={direction}
            isCurrent={isCurrent}
            setDecoded={setDecoded}
            overlay={isCurrent ? overlay : undefined}
          />
        );
      })}
    </div>
  );
}
