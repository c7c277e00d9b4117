import { createStore } from 'zustand';
import type { Launch } from '../../shared/contract/items.ts';
import type { IndexedShape } from '../../shared/contract/pages.ts';
import {
  type ItemView,
  type PageEntry,
  type Rotation,
  unknownPage,
} from '../../shared/model/item.ts';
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
} from './item.ts';
import { keepProgress } from './keep-progress.ts';
import type { Save } from './saving.ts';
import { arranged, NOTHING_FOUND } from './sequence.ts';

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

export async function loadItem(
  engine: Engine,
  save: Save,
  paths: string[],
  { slideshow, page, query = '', screen, ...how }: OpenOptions,
): Promise<ItemStore> {
  const summary = await engine.call('items.open', { paths, ...how });
  const brief = await engine.call('entries.list', { item: summary.id });
  const pages = brief.map((entry) => (typeof entry === 'string' ? unknownPage(entry) : entry));
  const usualScreen =
    summary.openedAtPicture || page !== undefined ? 'reader' : homeScreen(summary);
  const firstScreen = screen ?? (slideshow ? 'slideshow' : usualScreen);
  const isAlbum = summary.kind === 'album';
  const hidden = hiddenPages(pages, summary);
  const showsHidden = page !== undefined && hidden.shownAs.get(page) === null;
  const { filmsAfter } = summary;
  const hiddenAtFirst = hiddenNow({ hidden, showsHidden });
  const placeAt = (index: number): Place => ({
    position: shownFor(Math.min(index, pages.length - 1), hiddenAtFirst, pages.length),
    depth: index === summary.position ? (summary.depth ?? 0) : 0,
  });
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
      screen: firstScreen,
      beforeShow: firstScreen === 'slideshow' ? { panel: null } : null,
      heldPlace: isAlbum || firstScreen === 'reader' ? null : placeAt(summary.position),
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
