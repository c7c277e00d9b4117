import './strip.css';
import {
  type ReactNode,
  type TouchEvent,
  useCallback,
  useEffect,
  useEffectEvent,
  useRef,
} from 'react';
import { strings } from '../../../shared/strings/index.ts';
import { useCommands } from '../../state/commands.ts';
import { useItem, useItemStore } from '../../state/item.ts';
import { usePixelSize } from '../../ui/use-pixel-size.ts';
import { useReveal, useTurnCommands } from '../input.ts';
import { type Layer, outline, sheetOf, type SheetParts } from '../layout.ts';
import { Loupe } from '../Loupe.tsx';
import { type PaneProps, SCREEN_STEP, usePane } from '../pane.ts';
import { type PageOverlays, SpreadLayer } from '../SpreadLayer.tsx';
import { useMargins, useSheetParts } from '../use-view.ts';
import { useWantedPages } from '../use-wanted-pages.ts';
import { lengthOf, rowsBetween, type StripRow, stripRows } from './strip-layout.ts';
import { useColumnWidth } from './use-column-width.ts';
import { useStripScroll } from './use-strip-scroll.ts';

// As shares of the view's height. Only pages this near are held, which bounds the memory.
const KEPT_BEHIND = 0.5;
const KEPT_AHEAD = 2;
const LINE_STEP = 0.2;
/** In CSS pixels: how far a finger must pull at an end to go past it. */
const PULL_DISTANCE = 60;
const DEFAULT_RATIO = 1.5;
const WHEEL_ZOOM_FACTOR = 1.06;

interface StripProps extends PageOverlays, PaneProps {
  showsLoupe: boolean;
  /** The user tried to go on at an end. */
  onPastEnd: (step: 1 | -1) => void;
  onTap: () => void;
}

function layerOf(
  index: number,
  { top, height }: StripRow,
  left: number,
  width: number,
  parts: SheetParts,
): Layer | null {
  const sheet = sheetOf([index], parts);
  if (!sheet) return null;
  // A placement is of the sheet before it is turned about its centre.
  const [across, down] = sheet.rotation % 180 === 0 ? [width, height] : [height, width];
  const corner = { left: left + (width - across) / 2, top: top + (height - down) / 2 };
  return { spread: [index], sheet, placement: { ...corner, widths: [across], height: down } };
}

/** The pages as one continuous column. */
export function Strip(props: StripProps): ReactNode {
  const { showsLoupe, onPastEnd, onTap, overlay, badge } = props;
  const store = useItemStore();
  const sequence = useItem((state) => state.sequence);
  const parts = useSheetParts();
  const scroller = useRef<HTMLDivElement>(null);
  const size = usePixelSize(scroller);
  const density = size?.density ?? 1;
  const [room, height] = [(size?.width ?? 0) * density, (size?.height ?? 0) * density];
  const { width, zoomBy } = useColumnWidth(size);

  const layOut = useCallback(
    (block: number) => {
      const heightOf = (slot: number): number | null => {
        const sheet = sheetOf([sequence.pageAt(slot)], parts);
        return sheet && (width * outline(sheet).height) / outline(sheet).width;
      };
      return size ? stripRows(block, sequence.length, heightOf, width * DEFAULT_RATIO) : [];
    },
    [sequence, parts, width, size],
  );
  const { rows, top, isAtFoot, onScroll, shift } = useStripScroll(scroller, size, layOut);
  const visible = rowsBetween(rows, top, top + height);
  const kept = rowsBetween(rows, top - height * KEPT_BEHIND, top + height * (1 + KEPT_AHEAD));
  const indexesOf = (some: StripRow[]): number[] => some.map(({ slot }) => sequence.pageAt(slot));
  useWantedPages({
    shown: indexesOf(visible),
    next: indexesOf(kept.filter((row) => !visible.includes(row))),
  });
  useMargins(indexesOf(kept), parts);

  const slot = useItem((state) => state.sequence.slotOf(state.position));
  const share = height / (rows.find((row) => row.slot === slot)?.height ?? 1);
  useEffect(() => {
    store.setState({ shareInView: share });
    return () => store.setState({ shareInView: Infinity });
  }, [store, share]);

  /** Returns false at either end. */
  const scrollBy = (share: number): boolean => {
    if (share < 0 ? top <= 0 : isAtFoot) return false;
    const isStill = matchMedia('(prefers-reduced-motion: reduce)').matches;
    scroller.current?.scrollBy({
      top: (share * height) / density,
      behavior: isStill ? 'instant' : 'smooth',
    });
    return true;
  };
  const goOn = (step: 1 | -1, share: number): void =>
    void (scrollBy(step * share) || onPastEnd(step));
  usePane(props, (step) => scrollBy(step * SCREEN_STEP), isAtFoot);
  useReveal(scroller, ({ y }) => shift(-y * density));
  useTurnCommands((step) => goOn(step, SCREEN_STEP));
  useCommands({
    up: () => goOn(-1, LINE_STEP),
    down: () => goOn(1, LINE_STEP),
    rotate: () => store.getState().rotate([store.getState().position]),
  });

  const onWheel = useEffectEvent((event: WheelEvent) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomBy(WHEEL_ZOOM_FACTOR ** -Math.sign(event.deltaY));
  });
  useEffect(() => {
    const element = scroller.current;
    const listener = (event: WheelEvent): void => onWheel(event);
    element?.addEventListener('wheel', listener, { passive: false });
    return () => element?.removeEventListener('wheel', listener);
  }, []);

  // Each page reaches under the next, as a browser may yet draw their edges between pixels.
  const overlap = Number.isInteger(density) ? 0 : Math.ceil(density);
  const layersOf = (some: StripRow[], from: number): Layer[] =>
    some.flatMap((row) => {
      const left = Math.round((room - width) / 2);
      return (
        layerOf(
          sequence.pageAt(row.slot),
          { ...row, top: row.top - from, height: row.height + overlap },
          left,
          width,
          parts,
        ) ?? []
      );
    });

  // Touch events, as the browser cancels a pointer that it scrolls with.
  const pulledFrom = useRef<number>(undefined);
  const onTouchEnd = ({ changedTouches }: TouchEvent): void => {
    if (
      (pulledFrom.current ?? -Infinity) - (changedTouches[0]?.clientY ?? Infinity) >
      PULL_DISTANCE
    )
      onPastEnd(1);
  };

  return (
    <>
      <div
        ref={scroller}
        className="strip"
        role="region"
        aria-label={strings.commands.continuous}
        tabIndex={0}
        onScroll={onScroll}
        onWheel={({ deltaY, ctrlKey }) => isAtFoot && deltaY > 0 && !ctrlKey && onPastEnd(1)}
        onTouchStart={({ touches }) =>
          (pulledFrom.current = isAtFoot && touches.length === 1 ? touches[0]?.clientY : undefined)
        }
        onTouchEnd={onTouchEnd}
        onPointerUp={({ pointerType }) => pointerType !== 'mouse' && onTap()}
      >
        <div style={{ height: lengthOf(rows) / density }}>
          {layersOf(kept, 0).map((layer) => (
            <SpreadLayer
              key={layer.spread[0]}
              {...layer}
              {...{ overlay, badge }}
              density={density}
              isCurrent
            />
          ))}
        </div>
      </div>
      {showsLoupe && <Loupe layers={layersOf(visible, top)} density={density} />}
    </>
  );
}
