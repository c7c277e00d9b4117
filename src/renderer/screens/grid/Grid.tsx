import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import type { PhotoDay } from '../../../shared/contract/photos.ts';
import { isFilmName } from '../../../shared/model/films.ts';
import { strings } from '../../../shared/strings/index.ts';
import { itemSize } from '../../../shared/strings/phrases.ts';
import { useOwnAlbum } from '../../features/albums/own-album.ts';
import { useBookmarkCommand } from '../../features/bookmarks/marking.ts';
import { useStarsInView } from '../../features/stars/stars-state.tsx';
import { useCommands } from '../../state/commands.ts';
import { chosenPages, sortingOf, useItem, useItemStore } from '../../state/item.ts';
import { allFacts } from '../../state/sequence.ts';
import { useServices } from '../../state/services.ts';
import { useSettled, useThrottled } from '../../state/timing.ts';
import { usePixelSize } from '../../ui/use-pixel-size.ts';
import { DateScrubber } from './DateScrubber.tsx';
import { hasRoomForCount, headingText, sectionsFor, sectionsOfDays } from './headings.ts';
import { GridLayout, type GridPage, HEADING_HEIGHT, type Row, type Section } from './layout.ts';
import { selectAll, selectThrough, toggleSelected } from './selection.tsx';
import { Tile } from './Tile.tsx';
import { useOfflineRetries } from './use-offline-retries.ts';
import { useEmbeddedThumbnails } from './use-embedded-thumbnails.ts';
import { isInView, useGridScroll } from './use-grid-scroll.ts';

const GAP = 4;
/** How far past each edge rows are loaded, as a share of the view's height. */
const OVERSCAN = 0.5;
/** While scrolling, a report for every row would cost more than drawing it. */
const REPORT_EVERY_MS = 100;
const SCROLL_REST_MS = 200;
/** Below this width rows shrink in proportion, so that a phone shows more than one picture across. */
const ROOMY_WIDTH = 700;
/** A grid in order of date has a scrubber if it is at least so many screens long. */
const SCRUBBED_SCREENS = 3;

function range(start: number, end: number): number[] {
  return Array.from({ length: Math.max(0, end - start) }, (_, offset) => start + offset);
}

function pagesOf(rows: readonly Row[]): [start: number, end: number] {
  return [rows[0]?.start ?? 0, rows.at(-1)?.end ?? 0];
}

/** Tells the engine which thumbnails to make first. Returns the slots that it has been told of. */
function useWantedThumbnails(visible: readonly Row[], mounted: readonly Row[]): [number, number] {
  const { engine } = useServices();
  const { summary, updateShapes } = useItemStore().getState();
  const sequence = useItem((state) => state.sequence);
  const [reported, setReported] = useState<[number, number]>([0, 0]);
  const spans = useThrottled([...pagesOf(visible), ...pagesOf(mounted)].join(), REPORT_EVERY_MS);
  const [start = 0, end = 0, before = 0, after = 0] = spans.split(',').map(Number);
  const retries = useOfflineRetries(start, end);

  useEffect(() => {
    let isCurrent = true;
    const want = async (indexes: number[], from: number, to: number): Promise<void> => {
      updateShapes(await engine.call('thumbs.want', { item: summary.id, indexes }));
      if (isCurrent) setReported([from, to]);
    };
    const slots = [...range(start, end), ...range(end, after), ...range(before, start).reverse()];
    if (slots.length > 0) want(slots.map(sequence.pageAt), before, after).catch(console.warn);
    return () => void (isCurrent = false);
  }, [engine, summary, updateShapes, sequence, start, end, before, after, retries]);

  return reported;
}

/**
 * In the order shown, and turned as the user has turned them. Sizes that arrive during a scroll wait
 * for its end, as making up for the rows above would break its momentum.
 */
function useShownShapes(isScrolling: boolean): readonly GridPage[] {
  const sequence = useItem((state) => state.sequence);
  const latest = useItem((state) => state.pages);
  const [held, setHeld] = useState(latest);
  const pages = isScrolling && held.length === latest.length ? held : latest;
  if (pages !== held) setHeld(pages);
  const rotations = useItem((state) => state.rotations);
  return useMemo(() => {
    const turned = (page: GridPage, index: number): GridPage =>
      (rotations.get(index) ?? 0) % 180
        ? { ...page, width: page.height, height: page.width }
        : page;
    return sequence.arrange(rotations.size > 0 ? pages.map(turned) : pages);
  }, [sequence, pages, rotations]);
}

interface GridProps {
  rowHeight: number;
  /** Those of a list of photos, which has no sections unless it is in order of date. */
  days?: readonly PhotoDay[] | null;
}

/** The layout counts in slots, which only the tiles turn into pages. */
export function Grid({ rowHeight, days }: GridProps): ReactNode {
  const store = useItemStore();
  const { summary, show } = store.getState();
  const sequence = useItem((state) => state.sequence);
  const [scrolls, setScrolls] = useState(0);
  const isScrolling = useSettled(scrolls, SCROLL_REST_MS) !== scrolls;
  const pages = useShownShapes(isScrolling);
  const position = useItem((state) => state.sequence.slotOf(state.position));
  const goTo = (slot: number): void => store.getState().goTo(sequence.pageAt(slot));
  const isSelecting = useItem(({ selection }) => selection.size > 0);
  const scroller = useRef<HTMLDivElement>(null);

  const size = usePixelSize(scroller);
  const height = size?.height ?? 0;
  const isAlbum = summary.kind === 'album';
  const sections = useMemo(() => {
    if (days !== undefined)
      return days ? sectionsOfDays(days) : [{ heading: '', start: 0, end: sequence.length }];
    const state = store.getState();
    const facts = allFacts(state.findings, state.pages);
    return sectionsFor(
      sortingOf(state).sort,
      sequence.arrange(state.pages),
      facts && sequence.arrange(facts),
    );
  }, [store, sequence, days]);
  // By a guess at its length that the scrubber's own width cannot change.
  const hasScrubber =
    sections[0]?.day !== undefined &&
    sequence.length * rowHeight ** 2 > SCRUBBED_SCREENS * innerWidth * innerHeight;
  const layout = useMemo(() => {
    if (!size) return null;
    return new GridLayout(pages, sections, {
      width: size.width - 2 * GAP,
      rowHeight: rowHeight * Math.min(1, size.width / ROOMY_WIDTH) * (isAlbum ? 1 : 1.3),
      gap: isAlbum ? GAP : 2 * GAP,
      defaultAspect: isAlbum ? 4 / 3 : 2 / 3,
    });
  }, [pages, sections, size, rowHeight, isAlbum]);

  const { top, onScroll } = useGridScroll(scroller, layout, height, position, sequence);
  const rowsWithin = (margin: number): Row[] =>
    layout?.rows.slice(layout.rowAt(top - margin), layout.rowAt(top + height + margin) + 1) ?? [];
  const [visible, mounted] = [rowsWithin(0), rowsWithin(height * OVERSCAN)];
  const [reportedStart, reportedEnd] = useWantedThumbnails(visible, mounted);

  const embedded = useEmbeddedThumbnails(range(...pagesOf(visible)).map(sequence.pageAt));

  const sizeOf = ({ start, end }: Section): string => {
    if (summary.photos) return strings.photos.count(end - start);
    const films =
      summary.filmsAfter && pages.slice(start, end).filter(({ name }) => isFilmName(name));
    return itemSize(summary.kind, end - start, films?.length);
  };

  useBookmarkCommand();
  useStarsInView(range(reportedStart, reportedEnd).map(sequence.pageAt));
  const reordering = useOwnAlbum();
  const moveUp = (rows: number): void => goTo(layout?.pageAbove(position, rows) ?? position);
  const selectBeside = (step: 1 | -1): void =>
    selectThrough(store, sequence.pageAt(position + step), sequence.pageAt(position));
  const screenful = Math.max(1, visible.length - 1);
  useCommands({
    left: () => goTo(position - 1),
    right: () => goTo(position + 1),
    up: () => moveUp(1),
    down: () => moveUp(-1),
    previous: () => moveUp(screenful),
    next: () => moveUp(-screenful),
    first: () => goTo(0),
    last: () => goTo(pages.length - 1),
    open: () => show('reader'),
    rotate: () => store.getState().rotate(chosenPages(store.getState())),
    select: () => toggleSelected(store, sequence.pageAt(position)),
    'select-all': () => selectAll(store),
    'pan-left': () => selectBeside(-1),
    'pan-right': () => selectBeside(1),
  });

  // Scrolling moves the position in an album. It must not lose a reader's place, or a selection's end.
  const followScroll = (): void => {
    const current = layout?.rows[layout.rowHolding(position)];
    if (!isAlbum || isSelecting || scrolls === 0 || !current || isInView(current, top, height))
      return;
    const firstWhole = visible.find((row) => row.top - (row.sections ? HEADING_HEIGHT : 0) >= top);
    if (firstWhole && firstWhole.top + firstWhole.height < top + height) goTo(firstWhole.start);
  };

  return (
    <div className="grid-frame">
      <div
        {...reordering}
        ref={scroller}
        className="grid"
        data-kind={summary.kind}
        data-selecting={isSelecting}
        onScroll={() => onScroll() && setScrolls((count) => count + 1)}
        onScrollEnd={followScroll}
      >
        <div className="grid-content" style={{ height: layout?.height, margin: GAP }}>
          {mounted.flatMap((row) =>
            layout?.headings(row).map(({ section, left, width }) => (
              <h2
                key={section.start}
                style={{ top: row.top - HEADING_HEIGHT, height: HEADING_HEIGHT, left, width }}
              >
                <bdi>{headingText(section, width)}</bdi>
                {hasRoomForCount(width) && <small>{sizeOf(section)}</small>}
              </h2>
            )),
          )}
          {mounted.flatMap((row) =>
            layout
              ?.tiles(row)
              .map((tile) => (
                <Tile
                  key={sequence.pageAt(tile.index)}
                  {...tile}
                  index={sequence.pageAt(tile.index)}
                  embeddedThumbnail={embedded.get(sequence.pageAt(tile.index))}
                  top={row.top}
                  height={row.height}
                  density={size?.density ?? 1}
                  isReported={tile.index >= reportedStart && tile.index < reportedEnd}
                />
              )),
          )}
        </div>
      </div>
      {hasScrubber && (
        <DateScrubber
          {...{ layout, top, height, isScrolling }}
          onScrollTo={(to) => scroller.current?.scrollTo({ top: to })}
        />
      )}
    </div>
  );
}
