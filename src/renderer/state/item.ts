/** What the window knows of an open item, and what follows from that. `load-item.ts` makes the store. */
import type { StoreApi } from 'zustand';
import type { IndexedShape } from '../../shared/contract/pages.ts';
import type {
  Crop,
  Direction,
  ItemSummary,
  ItemView,
  PageEntry,
  Rotation,
  Zoom,
} from '../../shared/model/item.ts';
import { strings } from '../../shared/strings/index.ts';
import { type HiddenPages, NONE_HIDDEN } from './hidden-pages.ts';
import { type PhotoPlace, photoSequence, photoSorting, type PhotosState } from './photos.ts';
import { arranged, type Findings, type Sequence } from './sequence.ts';
import { createStoreContext } from './store-context.ts';

export type Screen = 'grid' | 'reader' | 'slideshow';
export type Panel = 'details' | 'search' | 'contents' | 'bookmarks' | 'others';
/**
 * How the user came to where they are: by a jump, by turning or scrolling either way, or by reading
 * back onto the foot of the page before.
 */
export type Move = 'jump' | 'onward' | 'back' | 'foot';

export type Place = Pick<ItemState, 'position' | 'depth'>;

export interface ItemState {
  /** Differs for each opening, even of the same item. */
  key: string;
  summary: ItemSummary;
  pages: readonly PageEntry[];
  /** The index of the page the user is at, on whichever screen. */
  position: number;
  /** The share of that page's height that lies above the view; negative if it begins lower down. */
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
  /** Most of its pictures have dates, so it is in order of date unless the user has chosen another. */
  isDated: boolean;
  /** In Photos and in an export. */
  photos: PhotosState | null;
  /** Whether something on screen needs the findings, other than the order and the filter. */
  wantsFindings: boolean;
  /** The pages that are left out unless `showsHidden`. */
  hidden: HiddenPages;
  showsHidden: boolean;
  sequence: Sequence;
  screen: Screen;
  /** What a running slideshow returns to. It has no screen if the item was opened as one. */
  beforeShow: { screen?: Screen; panel: Panel | null; display?: number } | null;
  /** Where a book or a comic is being read, while its grid or a slideshow moves `position`. */
  heldPlace: Place | null;
  panel: Panel | null;

  goTo: (position: number, depth?: number, move?: Move) => void;
  /** Follows a view that has moved by itself. */
  track: (position: number, depth: number, move?: Move) => void;
  /** The user has moved the view down the page, or up it if `distance` is negative. */
  noteScroll: (distance: number) => void;
  show: (screen: Screen) => void;
  endShow: () => void;
  /** Returns to the home screen, and in a book or a comic to where it was being read. */
  goHome: () => void;
  togglePanel: (panel: Panel) => void;
  changeView: (changes: ItemView) => void;
  setZoom: (zoom: Zoom) => void;
  arrange: (
    changes: Partial<Pick<ItemState, 'filter' | 'findings' | 'showsHidden' | 'isDated' | 'photos'>>,
  ) => void;
  /** Goes to another place among the photos. The search stays, unless another is given. */
  browse: (place: PhotoPlace, filter?: string) => void;
  /** For a description that arrives after the item has opened. */
  describe: (summary: ItemSummary) => void;
  /** Turns each page by a quarter. The pages of a spread turn `together`, to the first one's angle. */
  rotate: (indexes: readonly number[], together?: boolean) => void;
  updateShapes: (shapes: readonly IndexedShape[]) => void;
  /** For a page that the engine found nothing wrong with, but that did not load. */
  setLoadFailed: (index: number) => void;
}

export type ItemStore = StoreApi<ItemState>;

/** The screen that an item opens on, and that leaving it passes through. */
export function homeScreen({ kind }: ItemSummary): Screen {
  return kind === 'album' ? 'grid' : 'reader';
}

export function directionOf({ view, summary }: ItemState): Direction {
  return view.direction ?? summary.direction;
}

export function sortingOf({
  view,
  isDated,
  photos,
}: Pick<ItemState, 'view' | 'isDated' | 'photos'>): Required<
  Pick<ItemView, 'sort' | 'isReversed'>
> {
  if (photos) return photoSorting(view);
  return { sort: view.sort ?? (isDated ? 'taken' : 'name'), isReversed: view.isReversed ?? false };
}

/** What the pictures are called when they are given away: by their album, person or place, or else their item. */
export function shownTitle({ photos, summary }: ItemState): string {
  if (photos?.view.kind === 'favourites') return strings.photos.favourites;
  return (photos?.view.kind !== 'all' && photos?.title) || summary.title;
}

export function readingPlace({ heldPlace, position, depth }: ItemState): Place {
  return heldPlace ?? { position, depth };
}

/** The page that the user is at. There is none while a filter leaves nothing, or among a list's groups. */
export function currentPage({ position, sequence, screen, photos }: ItemState): number | null {
  return screen === 'grid' && (sequence.length === 0 || photos?.grouping) ? null : position;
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

type Arranged = Pick<
  ItemState,
  | 'pages'
  | 'summary'
  | 'view'
  | 'filter'
  | 'findings'
  | 'isDated'
  | 'photos'
  | 'hidden'
  | 'showsHidden'
>;

export function sequenceFor(state: Arranged): Sequence {
  const { pages, findings, summary, filter, photos, hidden, showsHidden } = state;
  if (photos) return photoSequence(photos.order, hidden, showsHidden);
  const arrangement = { ...sortingOf(state), filter, filmsAfter: summary.filmsAfter };
  return arranged(pages, findings, arrangement, hiddenNow(state));
}

/** The order of the pages, whatever the filter. A list of photos has only the order of those that it shows. */
export function unfiltered(state: ItemState): Sequence {
  return state.filter && !state.photos ? sequenceFor({ ...state, filter: '' }) : state.sequence;
}

/** In the order of the grid. */
export function selectedPages(state: ItemState): number[] {
  const { slotOf } = unfiltered(state);
  return [...state.selection].sort((a, b) => slotOf(a) - slotOf(b));
}

/** As `chosenPages`, in the order of the grid. */
export function chosenInOrder(state: ItemState): number[] {
  return state.screen === 'grid' && state.selection.size > 0
    ? selectedPages(state)
    : chosenPages(state);
}

/** The pages that are hidden now. */
export function hiddenNow({
  hidden,
  showsHidden,
}: Pick<ItemState, 'hidden' | 'showsHidden'>): HiddenPages {
  return showsHidden ? NONE_HIDDEN : hidden;
}

export const [ItemContext, useItem, useItemStore] = createStoreContext<ItemState>('item');
