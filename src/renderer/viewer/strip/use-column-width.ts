import { useState } from 'react';
import type { Zoom } from '../../../shared/model/item.ts';
import { strings } from '../../../shared/strings/index.ts';
import { useCommands } from '../../state/commands.ts';
import { useItem } from '../../state/item.ts';
import { useApp } from '../../state/services.ts';
import type { PixelSize } from '../../ui/use-pixel-size.ts';
import { checkedZoom } from '../use-view.ts';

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
  const showToast = useApp((state) => state.showToast);
  const current = useItem(({ pages, position }) => pages[position]?.width ?? null);
  const [natural, setNatural] = useState(current);
  if (natural === null && current !== null) setNatural(current);
  const zoom = useItem(({ view }) => view.zoom ?? 'page');
  const setZoom = useItem((state) => state.setZoom);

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
    showToast(strings.reader.percent(reached));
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
