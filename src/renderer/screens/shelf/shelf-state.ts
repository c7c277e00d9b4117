import { createStore, type StoreApi } from 'zustand';
import { type Arrangement, DEFAULT_ARRANGEMENT } from '../../../shared/contract/shelf.ts';
import type { ScanProgress, ShelfFolder, ShelfItem } from '../../../shared/model/shelf.ts';
import { strings } from '../../../shared/strings/index.ts';
import { explain } from '../../../shared/strings/phrases.ts';
import type { Services } from '../../state/services.ts';
import { createStoreContext } from '../../state/store-context.ts';
import type { ShelfEntry } from './arrange.ts';

const PLACE_KEY = 'shelf-place';
const COVER_REQUEST_MS = 60;
/** How soon an engine that has not answered, or not in full, is asked again. */
export const ASK_AGAIN_MS = 2000;

/** Where the user is on the shelf. It is found again when an item is closed. */
interface Place {
  typed: string;
  /** The key of the series that has been opened. */
  series: string | null;
  /** The key of the entry that Tab and the arrows start from. */
  cursor: string | null;
}

export type Question =
  | { kind: 'rename'; item: ShelfItem }
  | { kind: 'remove' | 'erase'; items: ShelfItem[] }
  | { kind: 'folders' };

export interface ShelfState extends Place {
  /** Undefined until the engine has answered. */
  items: ShelfItem[] | undefined;
  /** Why the engine did not answer the last time. */
  failure: string | null;
  /** How often it has come back since. The covers are then loaded again. */
  recoveries: number;
  folders: ShelfFolder[];
  arrangement: Arrangement;
  progress: ScanProgress | null;
  /** The entries that the view holds, in its order. */
  shown: readonly ShelfEntry[];
  /** The ids of items, all of them in `shown`. */
  selection: ReadonlySet<string>;
  question: Question | null;
  /** How often the engine has made each cover, which is then loaded again. */
  coverVersions: ReadonlyMap<string, number>;

  /** Starts a scan, and follows the engine until the function that it returns is called. */
  follow: () => () => void;
  /** Has the engine make the covers that are in view. Null for an element that has left it. */
  setCoverInView: (element: Element, cover: string | null) => void;
  moveTo: (place: Partial<Place>) => void;
  leaveSeries: () => void;
  rearrange: (changes: Partial<Arrangement>) => void;
  /** Drops all else from the selection, so that no action reaches what cannot be seen. */
  setShown: (entries: readonly ShelfEntry[]) => void;
  select: (items: readonly ShelfItem[], isSelected: boolean) => void;
  clearSelection: () => void;
  ask: (question: Question | null) => void;
  open: (entry: ShelfEntry) => void;
  openItem: (item: ShelfItem, at?: { page: number; query: string }) => void;
  play: (items: readonly ShelfItem[]) => void;
  setFinished: (items: readonly ShelfItem[], isFinished: boolean) => void;
  rename: (item: ShelfItem, title: string) => Promise<void>;
  remove: (items: readonly ShelfItem[]) => void;
  erase: (items: readonly ShelfItem[]) => void;
  forget: (folder: ShelfFolder) => void;
}

export function selectedItems({
  shown,
  selection,
}: Pick<ShelfState, 'shown' | 'selection'>): ShelfItem[] {
  if (selection.size === 0) return [];
  return shown.flatMap(({ items }) => items).filter(({ id }) => selection.has(id));
}

/** Says which item an act was about, or else how many. */
function about(act: string, items: readonly ShelfItem[]): string {
  return `${act} · ${items.length === 1 ? items[0]?.title : strings.shelf.items(items.length)}`;
}

export function createShelfStore({ engine, app }: Services): StoreApi<ShelfState> {
  const { save } = app.getState();
  const idsOf = (items: readonly ShelfItem[]): string[] => items.map(({ id }) => id);
  const offerUndo = (text: string, items: readonly ShelfItem[], act: number): void =>
    app.getState().offerUndo(about(text, items), () => save('shelf.undo', { act }));

  let savedArrangement = DEFAULT_ARRANGEMENT;

  const coversInView = new Map<Element, string>();
  let coverTimer: number | undefined;
  const requestCovers = (): void => {
    coverTimer ??= window.setTimeout(() => {
      coverTimer = undefined;
      engine.tell('covers.want', { covers: [...coversInView.values()] });
    }, COVER_REQUEST_MS);
  };

  return createStore<ShelfState>((set, get) => ({
    typed: '',
    series: null,
    cursor: null,
    ...(JSON.parse(sessionStorage.getItem(PLACE_KEY) ?? '{}') as Partial<Place>),
    items: undefined,
    failure: null,
    recoveries: 0,
    folders: [],
    arrangement: DEFAULT_ARRANGEMENT,
    progress: null,
    shown: [],
    selection: new Set(),
    question: null,
    coverVersions: new Map(),

    follow() {
      let latest = 0;
      let retryTimer: number | undefined;
      const refresh = async (): Promise<void> => {
        const turn = ++latest;
        clearTimeout(retryTimer);
        try {
          const { arrangement, ...listed } = await engine.call('shelf.list', {});
          if (turn !== latest) return;
          // After the first answer, the arrangement on screen is the newer one.
          if (!get().items) set({ arrangement: (savedArrangement = arrangement) });
          const { failure, recoveries } = get();
          set({ ...listed, failure: null, recoveries: recoveries + (failure ? 1 : 0) });
        } catch (error) {
          if (turn !== latest) return;
          set({ failure: explain(error), progress: null });
          retryTimer = window.setTimeout(() => void refresh(), ASK_AGAIN_MS);
        }
      };
      const stops = [
        engine.on('shelf.changed', () => void refresh()),
        // A drive may have come back.
        engine.on('shelf.changed', requestCovers),
        engine.on('covers.made', ({ cover }) =>
          set(({ coverVersions: all }) => ({
            coverVersions: new Map(all).set(cover, (all.get(cover) ?? 0) + 1),
          })),
        ),
        engine.on('shelf.progress', (progress) => set({ progress })),
      ];
      const scan = (): void => void refresh().then(() => engine.tell('shelf.scan', {}));
      scan();
      // Files may have been copied in meanwhile, or fetched in a terminal.
      addEventListener('focus', scan);
      return () => {
        latest++;
        clearTimeout(retryTimer);
        removeEventListener('focus', scan);
        stops.forEach((stop) => stop());
      };
    },

    setCoverInView(element, cover) {
      if (cover === null) coversInView.delete(element);
      else coversInView.set(element, cover);
      requestCovers();
    },

    moveTo(place) {
      set(place);
      const { typed, series, cursor } = get();
      sessionStorage.setItem(PLACE_KEY, JSON.stringify({ typed, series, cursor }));
    },

    leaveSeries: () => get().moveTo({ series: null, cursor: get().series }),

    rearrange(changes) {
      const arrangement = { ...get().arrangement, ...changes };
      set({ arrangement });
      void save('shelf.arrange', changes).then((isSaved) => {
        if (isSaved) savedArrangement = arrangement;
        else if (get().arrangement === arrangement) set({ arrangement: savedArrangement });
      });
    },

    setShown(shown) {
      const { selection } = get();
      // A series that is only partly selected does not look selected.
      const kept = shown.filter(({ items }) => items.every(({ id }) => selection.has(id)));
      set({ shown, selection: new Set(kept.flatMap(({ items }) => idsOf(items))) });
    },
    select(items, isSelected) {
      const [before, these] = [get().selection, new Set(idsOf(items))];
      set({ selection: isSelected ? before.union(these) : before.difference(these) });
    },
    clearSelection: () => set({ selection: new Set() }),
    ask: (question) => set({ question }),

    open({ key, isSeries, front }) {
      get().moveTo(isSeries ? { series: key, cursor: front.id } : { cursor: key });
      if (!isSeries) get().openItem(front);
    },

    openItem: ({ path, volume, picture, position }, at) =>
      void app.getState().open([path], {
        volume: volume ?? undefined,
        ...(picture && { picture, page: position || undefined }),
        ...at,
      }),

    play(items) {
      // If all are offline one is tried, so that the user hears why nothing plays.
      const inReach = items.filter(({ isOffline }) => !isOffline);
      const played = inReach.length > 0 ? inReach : items.slice(0, 1);
      const paths = [...new Set(played.map(({ path }) => path))];
      if (paths.length === 0) return;

      const volume = (paths.length === 1 && played[0]?.volume) || undefined;
      const picture = paths.length === 1 ? played[0]?.picture : undefined;
      void app.getState().open(paths, { slideshow: true, volume, picture });
    },

    setFinished: (items, isFinished) =>
      void save('shelf.setFinished', { ids: idsOf(items), isFinished }, (act) =>
        offerUndo(isFinished ? strings.undo.markedRead : strings.undo.markedUnread, items, act),
      ),
    async rename(item, title) {
      const { id } = item;
      const rename = (): Promise<number> => engine.call('shelf.rename', { id, title });
      let act = await rename();
      app.getState().offerUndo(
        about(strings.undo.renamed, [item]),
        () => save('shelf.undo', { act }),
        async () => (act = await rename()),
      );
    },
    remove: (items) =>
      void save('shelf.remove', { ids: idsOf(items) }, (act) =>
        offerUndo(strings.undo.removed, items, act),
      ),
    // It rewrites the library, which may take longer than `save` waits.
    erase: (items) =>
      void engine
        .call('shelf.erase', { ids: idsOf(items) })
        // An undo must not bring back what was erased.
        .then(() => app.setState({ undoable: [], redoable: [], snackbar: null }))
        .catch((error: unknown) => app.getState().reportError(error)),
    forget: ({ path }) =>
      void save('folders.forget', { path }, () =>
        app.getState().offerUndo(strings.undo.folderForgotten, () => save('folders.add', { path })),
      ),
  }));
}

export const [ShelfContext, useShelf, useShelfStore] = createStoreContext<ShelfState>('shelf');
