import { createStore, type StoreApi } from 'zustand';
import type { Launch } from '../../shared/contract/items.ts';
import type { IndexedShape } from '../../shared/contract/pages.ts';
import {
  type Crop,
  type Direction,
  type ItemSummary,
  type ItemView,
  type PageEntry,
  type Rotation,
  unknownPage,
  type Zoom,
} from '../../shared/model/item.ts';
import { NOT_LOADED } from '../../shared/errors.ts';
import type { Engine } from '../platform/engine.ts';
import { type HiddenPages, hiddenPages, NONE_HIDDEN } from './hidden-pages.ts';
import { keepProgress, readingPlace } from './keep-progress.ts';
import type { Save } from './saving.ts';
import { arranged, type Findings, NOTHING_FOUND, type Sequence } from './sequence.ts';
import { createStoreContext } from './store-context.ts';

export type Screen = 'grid' | 'reader' | 'slideshow';
export type Panel = 'details' | 'search' | 'contents' | 'bookmarks' | 'others';
/**
 * How the user came to where they are: by a jump, by turning or scrolling either way, or by reading
 * back onto the foot of the page before.
 */
export type Move = 'jump' | 'onward' | 'back' | 'foot';

export interface ItemState {
  /** Differs for each opening, even of the same item. */
  key: string;
  summary: ItemSummary;
  pages: readonly PageEntry[];
  /** The index of the page the user is at, on whichever screen. */
  position: number;
  /** The share of that page's height that lies above the view. */
  depth: number;
  lastMove: Move;
  /** Counts the calls of `goTo`, each of which starts the view afresh, even on the same page. */
  arrivals: number;
  /** The pages that the reader shows together. None on another screen. */
  spread: readonly number[];
  /** In continuous scroll, the share of the current page's height that the view has room for. */
  shareInView: number;
  /** What was being searched for when it opened, until the search panel has taken it. */
  firstQuery: string;
  /** The pages that are selected in the grid, whether or not the filter lets them through. */
  selection: ReadonlySet<number>;
  /** The page that a range is selected from. */
  lastSelected: number | null;
  /** Where the grid was scrolled to when it was left: a slot, and its row's distance from the top. */
  gridAnchor: { index: number; offset: number } | null;
  view: ItemView;
  rotations: ReadonlyMap<number, Rotation>;
  /** The margins found so far. Null for a page that has none to crop. */
  crops: ReadonlyMap<number, Crop | null>;
  filter: string;
  findings: Findings;
  /** Whether something on screen needs the findings, other than the order and the filter. */
  wantsFindings: boolean;
  /** The pages that are left out unless `showsHidden`. */
  hidden: HiddenPages;
  showsHidden: boolean;
  sequence: Sequence;
  screen: Screen;
  /** What a running slideshow returns to. `screen` is null if the item was opened as one. */
  beforeShow: (Pick<ItemState, 'position' | 'depth' | 'panel'> & { screen: Screen | null }) | null;
  panel: Panel | null;

  goTo: (position: number, depth?: number, move?: Move) => void;
  /** Follows a view that has moved by itself. */
  track: (position: number, depth: number, move?: Move) => void;
  show: (screen: Screen) => void;
  endShow: () => void;
  togglePanel: (panel: Panel) => void;
  changeView: (changes: ItemView) => void;
  setZoom: (zoom: Zoom) => void;
  arrange: (changes: Partial<Pick<ItemState, 'filter' | 'findings' | 'showsHidden'>>) => void;
  /** For a description that arrives after the item has opened. */
  describe: (summary: ItemSummary) => void;
  /** Turns each page by a quarter. The pages of a spread turn `together`, to the first one's angle. */
  rotate: (indexes: readonly number[], together?: boolean) => void;
  updateShapes: (shapes: readonly IndexedShape[]) => void;
  /** For a page that the engine found nothing wrong with, but that did not load. */
  setLoadFailed: (index: number) => void;
}

export interface OpenOptions extends Pick<
  Launch,
  'page' | 'slideshow' | 'volume' | 'password' | 'encoding'
> {
  /** Shows the pages of several items as one album. */
  joins?: boolean;
  /** The picture to open in place of its folder. */
  picture?: string;
  /** Opens with this being searched for. */
  query?: string;
  screen?: Screen;
}

export type ItemStore = StoreApi<ItemState>;

/** The screen that an item opens on, and that leaving it passes through. */
export function homeScreen({ kind }: ItemSummary): Screen {
  return kind === 'album' ? 'grid' : 'reader';
}

export function directionOf({ view, summary }: ItemState): Direction {
  return view.direction ?? summary.direction;
}

/** The page that the user is at. There is none while a filter leaves nothing. */
export function currentPage({ position, sequence, screen }: ItemState): number | null {
  return screen === 'grid' && sequence.length === 0 ? null : position;
}

/** The pages that an action is about: the selection in the grid, else the one that the user is at. */
export function chosenPages(state: ItemState): number[] {
  const { selection, screen } = state;
  if (screen === 'grid' && selection.size > 0) return [...selection].sort((a, b) => a - b);
  const current = currentPage(state);
  return current === null ? [] : [current];
}

/** Whether the user is at a page, or at the one that faces it. */
export function isAt({ position, spread }: ItemState, index: number): boolean {
  return index === position || spread.includes(index);
}

/** The order of the pages, whatever the filter. */
export function unfiltered(state: ItemState): Sequence {
  const { pages, findings, view, summary, filter, sequence } = state;
  if (!filter) return sequence;
  return arranged(
    pages,
    findings,
    { ...view, filter: '', filmsAfter: summary.filmsAfter },
    hiddenNow(state),
  );
}

/** In the order of the grid. */
export function selectedPages(state: ItemState): number[] {
  const { slotOf } = unfiltered(state);
  return [...state.selection].sort((a, b) => slotOf(a) - slotOf(b));
}

/** The pages that are hidden now. */
export function hiddenNow({
  hidden,
  showsHidden,
}: Pick<ItemState, 'hidden' | 'showsHidden'>): HiddenPages {
  return showsHidden ? NONE_HIDDEN : hidden;
}

/** The page itself if it is shown, else the JPEG of a RAW file, or the page after a deleted one. */
function shownFor(index: number, { shownAs }: HiddenPages, pageCount: number): number {
  for (const step of [1, -1]) {
    let at = index;
    while (shownAs.get(at) === null) at += step;
    if (at >= 0 && at < pageCount) return shownAs.get(at) ?? at;
  }
  return index;
}

/** A photo is zoomed into for its own detail, so the next one to be picked is shown whole. */
function forAnotherPhoto(view: ItemView): ItemView {
  return typeof view.zoom === 'number' ? { ...view, zoom: undefined } : view;
}

function hasChanged(page: PageEntry, shape: IndexedShape): boolean {
  return page.width !== shape.width || page.height !== shape.height || page.reason !== shape.reason;
}

export async function loadItem(
  engine: Engine,
  save: Save,
  paths: string[],
  { slideshow, page, query = '', screen, ...how }: OpenOptions,
): Promise<ItemStore> {
  const summary = await engine.call('items.open', { paths, ...how });
  const brief = await engine.call('entries.list', { item: summary.id });
  const pages = brief.map((entry) => (typeof entry === 'string' ? unknownPage(entry) : entry));
  const firstScreen =
    summary.openedAtPicture || page !== undefined ? 'reader' : homeScreen(summary);
  const hidden = hiddenPages(pages, summary);
  const showsHidden = page !== undefined && hidden.shownAs.get(page) === null;
  const { filmsAfter } = summary;
  const hiddenAtFirst = hiddenNow({ hidden, showsHidden });
  const placeAt = (index: number): Pick<ItemState, 'position' | 'depth'> => ({
    position: shownFor(Math.min(index, pages.length - 1), hiddenAtFirst, pages.length),
    depth: index === summary.position ? (summary.depth ?? 0) : 0,
  });
  const isShow = (screen ?? (slideshow && 'slideshow')) === 'slideshow';
  const view = summary.openedAtPicture ? forAnotherPhoto(summary.view) : summary.view;

  return createStore<ItemState>((set, get, store) => {
    const { saveNow, saveSoon } = keepProgress(store, save, view);

    return {
      key: `${summary.id} ${performance.now()}`,
      summary,
      pages,
      ...placeAt(page ?? summary.position),
      lastMove: 'jump',
      arrivals: 0,
      spread: [],
      shareInView: Infinity,
      firstQuery: query,
      selection: new Set(),
      lastSelected: null,
      gridAnchor: null,
      view,
      rotations: new Map(summary.view.rotations),
      crops: new Map(),
      filter: '',
      findings: NOTHING_FOUND,
      wantsFindings: false,
      hidden,
      showsHidden,
      sequence: arranged(pages, NOTHING_FOUND, { ...view, filter: '', filmsAfter }, hiddenAtFirst),
      screen: isShow ? 'slideshow' : (screen ?? firstScreen),
      beforeShow: isShow ? { ...placeAt(summary.position), screen: null, panel: null } : null,
      panel: query ? 'search' : null,

      goTo(wanted, depth = 0, lastMove = 'jump') {
        const index = Math.max(0, Math.min(wanted, pages.length - 1));
        const shownAs = hiddenNow(get()).shownAs.get(index);
        const position = shownAs ?? index;
        // Only a bookmark, a hit or the contents lead to a deleted page, and they mean that page.
        if (shownAs === null) get().arrange({ showsHidden: true });
        // A slideshow of the selection plays what the filter hides, too.
        if (get().screen !== 'slideshow' && get().sequence.slotOf(position) === -1)
          get().arrange({ filter: '' });
        const before = get();
        const isAnotherPhoto =
          before.screen === 'grid' && summary.kind === 'album' && position !== before.position;
        const view = isAnotherPhoto ? forAnotherPhoto(before.view) : before.view;
        set({ position, depth, lastMove, view, arrivals: before.arrivals + 1 });
        const [was, is] = [readingPlace(before), readingPlace(get())];
        if (is.position !== was.position || is.depth !== was.depth) saveNow();
      },

      track(position, depth, lastMove = get().lastMove) {
        const before = get();
        set({ position, depth, lastMove });
        if (position !== before.position) saveNow();
        else if (depth !== before.depth) saveSoon();
      },

      show(screen) {
        const state = get();
        const { position, depth, panel } = state;
        if (screen !== 'slideshow') {
          // A filter that leaves nothing has nothing to show.
          if (state.sequence.length > 0) set({ screen });
        } else if (chosenPages(state).length > 0)
          set({
            screen,
            panel: null,
            beforeShow: { screen: state.screen, position, depth, panel },
          });
      },

      endShow() {
        const { position, depth } = readingPlace(get());
        const { screen, panel = null } = get().beforeShow ?? {};
        set({
          position,
          depth,
          panel,
          screen: screen ?? homeScreen(summary),
          beforeShow: null,
          lastMove: 'jump',
        });
        get().arrange({});
      },

      togglePanel: (panel) => set((state) => ({ panel: state.panel === panel ? null : panel })),

      changeView(changes) {
        set(({ view }) => ({ view: { ...view, ...changes } }));
        if ('sort' in changes || 'isReversed' in changes) get().arrange({});
        saveNow();
      },

      setZoom(zoom) {
        if (zoom === (get().view.zoom ?? 'page')) return;
        set(({ view }) => ({ view: { ...view, zoom } }));
        if (typeof zoom === 'number') saveSoon();
        else saveNow();
      },

      arrange(changes) {
        const state = { ...get(), ...changes };
        const { view, filter, findings, showsHidden, selection, screen } = state;
        const hidden = hiddenNow(state);
        const sequence = arranged(pages, findings, { ...view, filter, filmsAfter }, hidden);
        const position = shownFor(state.position, hidden, pages.length);
        const stays =
          sequence.slotOf(position) !== -1 || sequence.length === 0 || screen === 'slideshow';
        const selected = [...selection].flatMap((index) => {
          const shownAs = hidden.shownAs.get(index);
          return shownAs === null ? [] : (shownAs ?? index);
        });
        set({
          ...{ filter, findings, showsHidden, sequence },
          ...(stays ? { position } : { position: sequence.pageAt(0), depth: 0 }),
          selection: new Set(selected),
        });
      },

      describe(summary) {
        set({ summary, hidden: hiddenPages(pages, summary) });
        get().arrange({});
      },

      rotate(indexes, together = false) {
        const before = get().rotations;
        const rotations = new Map(before);
        for (const index of indexes) {
          const from = before.get(together ? (indexes[0] ?? index) : index) ?? 0;
          rotations.set(index, ((from + 90) % 360) as Rotation);
        }
        set({ rotations });
        get().changeView({ rotations: [...rotations].filter(([, turned]) => turned !== 0) });
      },

      updateShapes(shapes) {
        let updated: PageEntry[] | undefined;
        for (const shape of shapes) {
          const { index, ...learnt } = shape;
          const page = get().pages[index];
          if (page && hasChanged(page, shape))
            (updated ??= [...get().pages])[index] = { ...page, ...learnt };
        }
        if (!updated) return;
        set({ pages: updated });
        if (!filmsAfter || !shapes.some(({ motion }) => motion)) return;
        // A film that has been read may turn out to be part of a Live Photo, or not to be.
        const [before, now] = [get().hidden, hiddenPages(updated, summary)];
        if (String([...now.shownAs]) === String([...before.shownAs])) return;
        set({ hidden: now });
        get().arrange({});
      },

      setLoadFailed(index) {
        const page = get().pages[index];
        if (!page || page.problem) return;
        const { width, height } = page;
        get().updateShapes([{ index, width, height, problem: 'damaged', reason: NOT_LOADED }]);
      },
    };
  });
}

export const [ItemContext, useItem, useItemStore] = createStoreContext<ItemState>('item');
