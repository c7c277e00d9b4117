import { useState } from 'react';
import { words } from '../../shared/words/index.ts';
import { useApp } from '../app/services.ts';
import { useCommands } from '../commands/use-commands.ts';
import type { PixelSize } from '../controls/use-pixel-size.ts';
import { useItem } from '../item/item-store.ts';
import type { Zoom } from '../stage/geometry.ts';
import { checkedZoom } from '../stage/use-view.ts';

/** In CSS pixels. Unzoomed, the column is as wide as the pages, within a comfortable measure. */
const MEASURE = { min: 560, max: 960 };
const MIN_WIDTH = 240;
const ZOOM_FACTOR = 1.15;

export interface ColumnWidth {
  /** In device pixels. */
  width: number;
  zoomBy: (factor: number) => void;
}

/** The width of a continuous column, with the commands that change it. */
export function useColumnWidth(size: PixelSize | null): ColumnWidth {
  const showFlash = useApp((state) => state.showFlash);
  const current = useItem(({ pages, position }) => pages[position]?.width ?? null);
  const [natural, setNatural] = useState(current);
  if (natural === null && current !== null) setNatural(current);
  const [zoom, setZoom] = useState<Zoom>('page');

  const { width: room = 0, density = 1 } = size ?? {};
  const own = natural ?? MEASURE.max;
  const widthAt = (each: Zoom): number => {
    if (each === 'width') return room;
    const wanted =
      each === 'page' ? Math.max(MEASURE.min, Math.min(own, MEASURE.max)) : (own * each) / density;
    return Math.min(room, Math.max(MIN_WIDTH, wanted));
  };
  const zoomTo = (scale: number): void => {
    const reached = (widthAt(scale) * density) / own;
    setZoom(Math.abs(reached - scale) < 1e-6 ? scale : reached);
    showFlash(words.reader.percent(reached));
  };
  const zoomBy = (factor: number): void => zoomTo((widthAt(zoom) * density * factor) / own);

  useCommands(
    {
      'zoom-in': () => zoomBy(ZOOM_FACTOR),
      'zoom-out': () => zoomBy(1 / ZOOM_FACTOR),
      'actual-size': () => zoomTo(1),
      'fit-page': () => setZoom('page'),
      'fit-width': () => setZoom(zoom === 'width' ? 'page' : 'width'),
    },
    checkedZoom(zoom),
  );
  return { width: Math.round(widthAt(zoom) * density), zoomBy };
}
