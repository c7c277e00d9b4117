import {
  type CSSProperties,
  type ReactNode,
  type RefObject,
  useCallback,
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from 'react';
import { strings } from '../../../shared/strings/index.ts';
import { useCommands } from '../../state/commands.ts';
import { usePixelSize } from '../../ui/use-pixel-size.ts';
import type { ShelfEntry } from './arrange.ts';
import { layOutShelf } from './shelf-layout.ts';
import { useShelf, useShelfStore } from './shelf-state.ts';
import { ShelfTile } from './ShelfTile.tsx';

const SPARE_ROWS = 1;

/** The first row in view and how many fit, for a list somewhere inside the scrolling shelf. */
function useRowsInView(list: RefObject<HTMLElement | null>, rowHeight: number): [number, number] {
  const [first, setFirst] = useState(0);
  const [count, setCount] = useState(0);
  useEffect(() => {
    const measure = (): void => {
      setFirst(Math.floor(-(list.current?.getBoundingClientRect().top ?? 0) / rowHeight));
      setCount(Math.ceil(innerHeight / rowHeight) + 1);
    };
    const observer = new ResizeObserver(measure);
    // What lies above the list may grow or shrink, as may the window.
    for (const element of [list.current?.closest('.shelf-content'), document.body])
      if (element) observer.observe(element);
    window.addEventListener('scroll', measure, { capture: true, passive: true });
    return () => {
      observer.disconnect();
      window.removeEventListener('scroll', measure, { capture: true });
    };
  }, [list, rowHeight]);
  return [first, count];
}

interface ShelfGridProps {
  entries: ShelfEntry[];
  label: string;
  /** Shows one row, and offers the rest. */
  startsFolded?: boolean;
}

/** Only the tiles in view exist, and the one at the cursor, so that the focus is never lost. */
export function ShelfGrid({ entries, label, startsFolded = false }: ShelfGridProps): ReactNode {
  const store = useShelfStore();
  const list = useRef<HTMLUListElement>(null);
  const width = usePixelSize(list)?.width;
  const { columns, tileWidth, coverHeight, across, down } = layOutShelf(width ?? 0);
  const [firstRow, rowsInView] = useRowsInView(list, down);
  const [isFolded, setFolded] = useState(startsFolded);
  const total = isFolded ? Math.min(entries.length, columns) : entries.length;
  const shown = useMemo(() => entries.slice(0, total), [entries, total]);
  useLayoutEffect(() => store.getState().setShown(shown), [store, shown]);
  useLayoutEffect(() => () => store.getState().setShown([]), [store]);

  const cursorKey = useShelf((state) => state.cursor);
  const found = useMemo(
    () => entries.findIndex(({ key }) => key === cursorKey),
    [entries, cursorKey],
  );
  // When the entry at the cursor is removed, the cursor stays where it was.
  const [lastFound, setLastFound] = useState(0);
  if (found >= 0 && found !== lastFound) setLastFound(found);
  const cursor = Math.max(0, Math.min(found >= 0 ? found : lastFound, total - 1));
  /** Coming back from an item or a series, the keyboard is where it was. */
  const wantsFocus = useRef(found >= 0 && document.activeElement?.tagName !== 'INPUT');

  const focusCursor = (): void => {
    const face = list.current?.querySelector<HTMLElement>('.shelf-tile-face[tabindex="0"]');
    if (!face) return;
    wantsFocus.current = false;
    face.focus({ preventScroll: true });
    face.scrollIntoView({ block: 'nearest' });
  };
  useLayoutEffect(() => {
    if (wantsFocus.current) focusCursor();
  });

  const hasFocus = (): boolean => list.current?.contains(document.activeElement) ?? false;
  const goTo = (place: number): void => {
    if (document.querySelector(':popover-open')) return;
    const key = entries[Math.max(0, Math.min(place, total - 1))]?.key ?? null;
    if (key === entries[cursor]?.key) return focusCursor();
    wantsFocus.current = true;
    store.getState().moveTo({ cursor: key });
  };
  const step = (by: number): void => goTo(hasFocus() ? cursor + by : cursor);
  const page = columns * Math.max(1, rowsInView - 2);
  useCommands({
    left: () => step(-1),
    right: () => step(1),
    up: () => step(cursor < columns ? 0 : -columns),
    down: () => step(columns),
    previous: () => step(-page),
    next: () => step(page),
    first: () => goTo(0),
    last: () => goTo(total - 1),
    select() {
      const { selection, select } = store.getState();
      const items = entries[cursor]?.items ?? [];
      select(items, !items.every(({ id }) => selection.has(id)));
    },
    'select-all': () =>
      store.getState().select(
        shown.flatMap(({ items }) => items),
        true,
      ),
  });

  const extendTo = useCallback(
    (place: number): void => {
      const { cursor: anchor, select } = store.getState();
      const from = Math.max(
        0,
        entries.findIndex(({ key }) => key === anchor),
      );
      const between = entries.slice(Math.min(from, place), Math.max(from, place) + 1);
      select(
        between.flatMap(({ items }) => items),
        true,
      );
    },
    [store, entries],
  );

  const start = Math.max(0, (firstRow - SPARE_ROWS) * columns);
  const end = Math.min(total, (firstRow + rowsInView + SPARE_ROWS) * columns);
  const inView = Array.from({ length: Math.max(0, end - start) }, (_, offset) => start + offset);
  const places = width ? [...new Set([...inView, cursor])].sort((a, b) => a - b) : [];
  const style = {
    height: Math.max(1, width ? Math.ceil(total / columns) * down : 0),
    '--tile-width': `${tileWidth}px`,
    '--cover-height': `${coverHeight}px`,
  } as CSSProperties;

  return (
    <>
      {width && total < entries.length && (
        <button type="button" className="link shelf-tiles-unfold" onClick={() => setFolded(false)}>
          {strings.shelf.search.allTitles(entries.length)}
        </button>
      )}
      <ul ref={list} className="shelf-tiles" style={style} aria-label={label}>
        {places.map((place) => {
          const entry = entries[place];
          return (
            entry && (
              <ShelfTile
                key={entry.key}
                {...{ entry, place, total }}
                isCursor={place === cursor}
                left={Math.round((place % columns) * across)}
                top={Math.floor(place / columns) * down}
                onExtend={extendTo}
              />
            )
          );
        })}
      </ul>
    </>
  );
}
