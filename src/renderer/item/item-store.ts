import { createContext, use } from 'react';
import { createStore, type StoreApi, useStore } from 'zustand';
import type { IndexedShape, Launch } from '../../shared/contract.ts';
import type { Direction, ItemSummary, ItemView, PageEntry, Rotation } from '../../shared/model.ts';
import { words } from '../../shared/words/index.ts';
import type { Engine } from '../host/engine.ts';

export type Screen = 'grid' | 'reader' | 'slideshow';
export type Panel = 'details' | 'search' | 'contents' | 'others';

export interface ItemState {
  /** Differs for each opening, even of the same item. */
  key: string;
  summary: ItemSummary;
  pages: readonly PageEntry[];
  /** The index of the page the user is at, on whichever screen. */
  position: number;
  /** What was being searched for when it opened. */
  firstQuery: string;
  /** The pages that are selected in the grid. */
  selection: ReadonlySet<number>;
  view: ItemView;
  rotations: ReadonlyMap<number, Rotation>;
  screen: Screen;
  previousScreen: Screen | null;
  panel: Panel | null;

  goTo: (position: number) => void;
  show: (screen: Screen) => void;
  togglePanel: (panel: Panel) => void;
  changeView: (changes: ItemView) => void;
  rotate: (indexes: readonly number[]) => void;
  learn: (shapes: readonly IndexedShape[]) => void;
  /** For a page that the engine found nothing wrong with, but that did not load. */
  markNotLoaded: (index: number) => void;
}

export interface OpenOptions extends Pick<
  Launch,
  'slideshow' | 'volume' | 'password' | 'encoding'
> {
  /** Shows the pages of several items as one album. */
  joins?: boolean;
  /** The index of the page to open the reader at. */
  page?: number;
  /** Opens with this being searched for. */
  query?: string;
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

function isNews(page: PageEntry, shape: IndexedShape): boolean {
  return page.width !== shape.width || page.height !== shape.height || page.reason !== shape.reason;
}

export async function loadItem(
  engine: Engine,
  paths: string[],
  { slideshow, page, query = '', ...how }: OpenOptions,
): Promise<ItemStore> {
  const summary = await engine.call('items.open', { paths, ...how });
  const pages = await engine.call('entries.list', { item: summary.id });
  const firstScreen =
    summary.openedAtPicture || page !== undefined ? 'reader' : homeScreen(summary);

  return createStore<ItemState>((set, get) => {
    const saveProgress = (): void =>
      engine.tell('progress.save', { item: summary.id, index: get().position, view: get().view });

    return {
      key: `${summary.id} ${performance.now()}`,
      summary,
      pages,
      position: Math.min(page ?? summary.position, pages.length - 1),
      firstQuery: query,
      selection: new Set(),
      view: summary.view,
      rotations: new Map(),
      screen: slideshow ? 'slideshow' : firstScreen,
      previousScreen: null,
      panel: query ? 'search' : null,

      goTo(wanted) {
        const position = Math.max(0, Math.min(wanted, pages.length - 1));
        if (position === get().position) return;
        set({ position });
        saveProgress();
      },

      show: (screen) => set((state) => ({ screen, previousScreen: state.screen })),
      togglePanel: (panel) => set((state) => ({ panel: state.panel === panel ? null : panel })),

      changeView(changes) {
        set(({ view }) => ({ view: { ...view, ...changes } }));
        saveProgress();
      },

      rotate(indexes) {
        const rotations = new Map(get().rotations);
        const rotation = (((rotations.get(indexes[0] ?? 0) ?? 0) + 90) % 360) as Rotation;
        for (const index of indexes) rotations.set(index, rotation);
        set({ rotations });
      },

      learn(shapes) {
        let updated: PageEntry[] | undefined;
        for (const shape of shapes) {
          const { index, ...learnt } = shape;
          const page = get().pages[index];
          if (page && isNews(page, shape))
            (updated ??= [...get().pages])[index] = { ...page, ...learnt };
        }
        if (updated) set({ pages: updated });
      },

      markNotLoaded(index) {
        const page = get().pages[index];
        if (!page || page.problem) return;
        const { width, height } = page;
        get().learn([{ index, width, height, problem: 'damaged', reason: words.notLoaded }]);
      },
    };
  });
}

export const ItemContext = createContext<ItemStore | null>(null);

export function useItemStore(): ItemStore {
  const store = use(ItemContext);
  if (!store) throw new Error('No item above this component');
  return store;
}

export function useItem<T>(select: (state: ItemState) => T): T {
  return useStore(useItemStore(), select);
}
