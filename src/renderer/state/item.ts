import { createStore, type StoreApi } from 'zustand';
import type { Launch } from '../../shared/contract/items.ts';
import type { IndexedShape } from '../../shared/contract/pages.ts';
import {
  type Crop,
  type Direction,
  type ItemSummary,
  type ItemView,
  type PageEntry,
  type PageFacts,
  type Rotation,
  unknownPage,
} from '../../shared/model/item.ts';
import { NOT_LOADED } from '../../shared/errors.ts';
import type { Engine } from '../platform/engine.ts';
import { type HiddenPages, hiddenPages, NONE_HIDDEN } from './hidden-pages.ts';
import { arranged, type Sequence } from './sequence.ts';
import { createStoreContext } from './store-context.ts';

export type Screen = 'grid' | 'reader' | 'slideshow';
export type Panel = 'details' | 'search' | 'contents' | 'bookmarks' | 'others';

export interface ItemState {
  /** Differs for each opening, even of the same item. */
  key: string;
  summary: ItemSummary;
  pages: readonly PageEntry[];
  /** The index of the page the user is at, on whichever screen. */
  position: number;
  /** What was being searched for when it opened, until the search panel has taken it. */
  firstQuery: string;
  /** The pages that are selected in the grid. */
  selection: ReadonlySet<number>;
  view: ItemView;
  rotations: ReadonlyMap<number, Rotation>;
  /** The margins found so far. Null for a page that has none to crop. */
  crops: ReadonlyMap<number, Crop | null>;
  filter: string;
  facts: readonly PageFacts[] | null;
  /** The pages that are left out unless `showsHidden`. */
  hidden: HiddenPages;
  showsHidden: boolean;
  sequence: Sequence;
  screen: Screen;
  previousScreen: Screen | null;
  panel: Panel | null;

  goTo: (position: number) => void;
  show: (screen: Screen) => void;
  togglePanel: (panel: Panel) => void;
  changeView: (changes: ItemView) => void;
  arrange: (changes: Partial<Pick<ItemState, 'filter' | 'facts' | 'showsHidden'>>) => void;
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

/** The pages that an action is about: the selection in the grid, else the one that the user is at. */
export function chosenPages({ selection, position, screen }: ItemState): number[] {
  return screen === 'grid' && selection.size > 0
    ? [...selection].sort((a, b) => a - b)
    : [position];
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

function hasChanged(page: PageEntry, shape: IndexedShape): boolean {
  return page.width !== shape.width || page.height !== shape.height || page.reason !== shape.reason;
}

export async function loadItem(
  engine: Engine,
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

  return createStore<ItemState>((set, get) => {
    const saveProgress = (): void =>
      engine.tell('progress.save', { item: summary.id, index: get().position, view: get().view });

    return {
      key: `${summary.id} ${performance.now()}`,
      summary,
      pages,
      position: shownFor(
        Math.min(page ?? summary.position, pages.length - 1),
        hiddenAtFirst,
        pages.length,
      ),
      firstQuery: query,
      selection: new Set(),
      view: summary.view,
      rotations: new Map(summary.view.rotations),
      crops: new Map(),
      filter: '',
      facts: null,
      hidden,
      showsHidden,
      sequence: arranged(pages, null, { ...summary.view, filter: '', filmsAfter }, hiddenAtFirst),
      screen: screen ?? (slideshow ? 'slideshow' : firstScreen),
      previousScreen: null,
      panel: query ? 'search' : null,

      goTo(wanted) {
        const index = Math.max(0, Math.min(wanted, pages.length - 1));
        const shownAs = hiddenNow(get()).shownAs.get(index);
        const position = shownAs ?? index;
        if (position === get().position) return;
        // Only a bookmark, a hit or the contents lead to a deleted page, and they mean that page.
        if (shownAs === null) get().arrange({ showsHidden: true });
        if (get().sequence.slotOf(position) === -1) get().arrange({ filter: '' });
        set({ position });
        saveProgress();
      },

      show(screen) {
        // A filter that leaves nothing has nothing to show.
        if (get().sequence.length > 0) set((state) => ({ screen, previousScreen: state.screen }));
      },

      togglePanel: (panel) => set((state) => ({ panel: state.panel === panel ? null : panel })),

      changeView(changes) {
        set(({ view }) => ({ view: { ...view, ...changes } }));
        if ('sort' in changes || 'isReversed' in changes) get().arrange({});
        saveProgress();
      },

      arrange(changes) {
        const state = { ...get(), ...changes };
        const { view, filter, facts, showsHidden, selection } = state;
        const hidden = hiddenNow(state);
        const sequence = arranged(pages, facts, { ...view, filter, filmsAfter }, hidden);
        const position = shownFor(state.position, hidden, pages.length);
        const isShown = (index: number): boolean =>
          sequence.slotOf(index) !== -1 && !hidden.shownAs.has(index);
        set({
          ...{ filter, facts, showsHidden, sequence },
          position: isShown(position) || sequence.length === 0 ? position : sequence.pageAt(0),
          selection: new Set([...selection].filter(isShown)),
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
