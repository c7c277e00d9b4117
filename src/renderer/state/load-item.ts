import { createStore } from 'zustand';
import type { Launch } from '../../shared/contract/items.ts';
import type { IndexedShape } from '../../shared/contract/pages.ts';
import {
  type ItemSummary,
  type ItemView,
  type PageEntry,
  type Rotation,
  unknownPage,
} from '../../shared/model/item.ts';
import { localTimes } from '../../shared/model/local-times.ts';
import type { Engine } from '../platform/engine.ts';
import { type HiddenPages, hiddenPages } from './hidden-pages.ts';
import {
  chosenPages,
  hiddenNow,
  homeScreen,
  type ItemState,
  type ItemStore,
  type Place,
  readingPlace,
  type Screen,
  selectedPages,
  sequenceFor,
} from './item.ts';
import { keepProgress } from './keep-progress.ts';
import { goToAmongAll } from './follow-photos.ts';
import { loadPhotos, type PhotoPlace } from './photos.ts';
import type { Save } from './saving.ts';
import { allFacts, areMostlyDated, NOTHING_FOUND, type Sequence } from './sequence.ts';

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
  /** In Photos: the place, among those that `query` finds, of the photo to show. */
  slot?: number;
  /** In Photos: what to show in place of all of them. */
  place?: PhotoPlace;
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
  return (
    page.width !== shape.width ||
    page.height !== shape.height ||
    page.reason?.key !== shape.reason?.key
  );
}

async function loadPages(
  engine: Engine,
  summary: ItemSummary,
): Promise<Pick<ItemState, 'pages' | 'hidden' | 'photos'>> {
  const brief = await engine.call('entries.list', { item: summary.id });
  const pages = brief.map((entry) => (typeof entry === 'string' ? unknownPage(entry) : entry));
  return { pages, hidden: hiddenPages(pages, summary), photos: null };
}

/** Where the user is after the order has changed. */
function placeIn(sequence: Sequence, before: ItemState, now: ItemState): Partial<ItemState> {
  const isNewQuestion = now.photos?.question !== before.photos?.question;
  const position = shownFor(now.position, hiddenNow(now), now.pages.length);
  const slot = Math.max(0, before.sequence.slotOf(before.position));
  // Pictures that arrive, or dates that do, must not carry someone away from the top.
  const staysAtTop =
    slot === 0 &&
    now.screen === 'grid' &&
    now.photos?.view.kind !== 'own' &&
    (now.photos !== before.photos || now.isDated !== before.isDated);
  if (isNewQuestion || staysAtTop)
    return { position: sequence.pageAt(0), depth: 0, ...(isNewQuestion && { gridAnchor: null }) };
  if (sequence.slotOf(position) !== -1 || sequence.length === 0 || now.screen === 'slideshow')
    return { position };
  // A photo that leaves an album gives way to the next.
  return { position: sequence.pageAt(now.photos ? slot : 0), depth: 0 };
}

export async function loadItem(
  engine: Engine,
  save: Save,
  paths: string[],
  { slideshow, page, query = '', screen, slot, place, ...how }: OpenOptions,
): Promise<ItemStore> {
  const summary = await engine.call('items.open', { paths, ...how });
  // The shelf's search has shown the newest first.
  const inUsualOrder = { ...summary.view, sort: undefined, isReversed: undefined };
  const stored = summary.photos && query ? inUsualOrder : summary.view;
  const view = summary.openedAtPicture ? forAnotherPhoto(stored) : stored;
  const listed = await (summary.photos
    ? loadPhotos(engine, summary, query, view, place)
    : loadPages(engine, summary));
  const { pages, hidden, photos } = listed;

  const usualScreen =
    summary.openedAtPicture || (page ?? slot) !== undefined ? 'reader' : homeScreen(summary);
  const firstScreen = screen ?? (slideshow ? 'slideshow' : usualScreen);
  const isAlbum = summary.kind === 'album';
  const showsHidden = page !== undefined && hidden.shownAs.get(page) === null;
  const { filmsAfter, facts } = summary;
  const findings = facts ? { ...NOTHING_FOUND, facts: localTimes(facts) } : NOTHING_FOUND;
  const arrangement = {
    ...{ ...listed, summary, view, findings, showsHidden },
    filter: photos ? query : '',
    isDated: areMostlyDated(allFacts(findings, pages)),
  };
  const sequence = sequenceFor(arrangement);
  const placeAt = (index: number): Place => ({
    position: shownFor(Math.min(index, pages.length - 1), hiddenNow(arrangement), pages.length),
    depth: index === summary.position ? (summary.depth ?? 0) : 0,
  });
  // An album that has not been left anywhere starts at the head of its order.
  const isAtStart =
    photos !== null || (arrangement.isDated && summary.position === 0 && !summary.openedAtPicture);

  return createStore<ItemState>((set, get, store) => {
    const { saveNow, saveSoon } = keepProgress(store, save, view);

    return {
      key: `${summary.id} ${performance.now()}`,
      ...{ ...arrangement, sequence },
      ...placeAt(page ?? (isAtStart ? sequence.pageAt(slot ?? 0) : summary.position)),
      lastMove: 'jump',
      arrivals: 0,
      spread: [],
      shareInView: Infinity,
      firstQuery: photos ? '' : query,
      selection: new Set(),
      lastSelected: null,
      gridAnchor: null,
      rotations: new Map(summary.view.rotations),
      crops: new Map(),
      wantsFindings: false,
      screen: firstScreen,
      beforeShow: firstScreen === 'slideshow' ? { panel: null } : null,
      heldPlace: isAlbum || firstScreen === 'reader' ? null : placeAt(summary.position),
      panel: query && !photos ? 'search' : null,

      goTo(wanted, depth = 0, lastMove = 'jump') {
        const index = Math.max(0, Math.min(wanted, get().pages.length - 1));
        const shownAs = hiddenNow(get()).shownAs.get(index);
        const position = shownAs ?? index;
        // Only a bookmark, a hit or the contents lead to a deleted page, and they mean that page.
        if (shownAs === null) get().arrange({ showsHidden: true });
        // A slideshow of the selection plays what the filter hides, too.
        if (get().screen !== 'slideshow' && get().sequence.slotOf(position) === -1) {
          if (photos) return goToAmongAll(store, position);
          get().arrange({ filter: '' });
        }
        const before = get();
        const isAnotherPhoto = before.screen === 'grid' && isAlbum && position !== before.position;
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

      noteScroll: (distance) => set({ lastMove: distance > 0 ? 'onward' : 'back' }),

      show(screen) {
        const state = get();
        const { position, panel, heldPlace } = state;
        if (screen === 'slideshow') {
          const chosen = chosenPages(state);
          if (chosen.length === 0) return;
          const first = chosen.includes(position) ? position : selectedPages(state)[0];
          return set({
            screen,
            position: first,
            panel: null,
            beforeShow: { screen: state.screen, panel },
          });
        }
        // A filter that leaves nothing has nothing to show.
        if (state.sequence.length === 0) return;
        set({ screen, heldPlace: screen === 'grid' && !isAlbum ? readingPlace(state) : null });
        if (screen === 'grid' || !heldPlace) return;
        if (heldPlace.position === position && state.depth === 0) set(heldPlace);
        else saveNow();
      },

      goHome() {
        set(readingPlace(get()));
        get().show(homeScreen(summary));
      },

      endShow() {
        const { heldPlace, beforeShow } = get();
        const { screen = homeScreen(summary), panel = null } = beforeShow ?? {};
        set({ ...heldPlace, screen, panel, beforeShow: null, lastMove: 'jump' });
        if (screen === 'reader') set({ heldPlace: null });
        get().arrange({});
      },

      togglePanel: (panel) => set((state) => ({ panel: state.panel === panel ? null : panel })),

      changeView(changes) {
        // Another layout has another foot, which no one has read down to.
        set(({ view, lastMove }) => ({
          view: { ...view, ...changes },
          lastMove: lastMove === 'jump' ? lastMove : 'back',
        }));
        if (!photos && ('sort' in changes || 'isReversed' in changes)) get().arrange({});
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
        const sequence = sequenceFor(state);
        const selected = [...state.selection].flatMap((index) => {
          const shownAs = hiddenNow(state).shownAs.get(index);
          return shownAs === null ? [] : (shownAs ?? index);
        });
        set({
          ...changes,
          sequence,
          ...placeIn(sequence, get(), state),
          selection: new Set(selected),
        });
      },

      browse(place, filter = get().filter) {
        const { photos: before, selection } = get();
        if (!before) return;
        const isSame = !place.view || JSON.stringify(place.view) === JSON.stringify(before.view);
        set({
          filter,
          photos: {
            ...before,
            grouping: null,
            ...(!isSame && { level: 'days' }),
            ...place,
            ...(isSame && { view: before.view }),
          },
          // It lasts through searches, but not into another album.
          selection: isSame && !place.grouping ? selection : new Set(),
        });
      },

      describe(summary) {
        set({ summary: { ...get().summary, ...summary } });
        if (photos) return;
        set({ hidden: hiddenPages(pages, summary) });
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
        if (!filmsAfter || !shapes.some(({ time }) => time)) return;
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
        get().updateShapes([
          { index, width, height, problem: 'damaged', reason: { key: 'notLoaded' } },
        ]);
      },
    };
  });
}
