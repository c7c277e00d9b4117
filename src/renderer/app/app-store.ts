import { createStore, type StoreApi } from 'zustand';
import type { Launch, Settings } from '../../shared/contract.ts';
import { messageOf } from '../../shared/errors.ts';
import { baseName, groupIntoItems } from '../../shared/names.ts';
import type { Engine } from '../host/engine.ts';
import type { Arrival, Host } from '../host/host.ts';
import { type ItemStore, loadItem } from '../item/item-store.ts';
import { words } from '../words.ts';

const DEFAULT_SETTINGS: Required<Settings> = { delay: 5, random: false, rowHeight: 200 };
/** Where a reload finds what was open. */
const OPEN_PATHS_KEY = 'open-paths';

export interface Notice {
  tone: 'error' | 'warning';
  title?: string;
  message: string;
}

export interface AppState {
  /** False until the launch has been looked at, so that the shelf does not flash by. */
  hasStarted: boolean;
  item: ItemStore | null;
  /** The items that were opened together, each as its paths, and the one last turned to. */
  together: { items: string[][]; current: number };
  opening: { name: string; progress?: number } | null;
  notice: Notice | null;
  /** A word or two on what a key did. */
  flash: { text: string } | null;
  settings: Required<Settings>;
  isFullscreen: boolean;

  start: () => Promise<void>;
  open: (paths: string[]) => Promise<void>;
  receive: (arrival: Arrival) => Promise<void>;
  switchTo: (index: number) => Promise<void>;
  openNeighbour: (step: 1 | -1) => Promise<void>;
  closeItem: () => void;
  notify: (notice: Notice | null) => void;
  showFlash: (text: string) => void;
  changeSettings: (changes: Settings) => void;
}

export function createAppStore(engine: Engine, host: Host): StoreApi<AppState> {
  return createStore<AppState>((set, get) => {
    /** Counts openings, so that a slow one gives way to any that was asked for since. */
    let latest = 0;

    function fail(error: unknown): void {
      const notice = {
        tone: 'error',
        title: words.opening.failed,
        message: messageOf(error),
      } as const;
      set({ notice, opening: null, hasStarted: true });
    }

    async function show(items: string[][], current: number, slideshow = false): Promise<void> {
      const paths = items[current] ?? [];
      const turn = ++latest;
      set({ opening: { name: baseName(paths[0] ?? '') }, together: { items, current } });
      try {
        const item = await loadItem(engine, paths, slideshow);
        if (turn !== latest) return;
        const [first, ...more] = item.getState().summary.warnings;
        const message = first && words.item.warnings(first, more.length);
        const notice = message ? ({ tone: 'warning', message } as const) : null;
        set({ item, notice, opening: null, hasStarted: true });
        sessionStorage.setItem(OPEN_PATHS_KEY, JSON.stringify(paths));
      } catch (error) {
        if (turn === latest) fail(error);
      }
    }

    /** Shows the first of the items that opens, and keeps word of any before it that did not. */
    async function showFirst(paths: string[], slideshow?: boolean): Promise<void> {
      const items = groupIntoItems(paths);
      const before = get().item;
      let failure: Notice | null = null;
      for (const index of items.keys()) {
        const turn = latest + 1;
        await show(items, index, slideshow);
        if (turn !== latest || get().item !== before) break;
        failure ??= get().notice;
      }
      if (failure) set({ notice: failure });
    }

    async function launch({ paths, slideshow, fullscreen, delay, random }: Launch): Promise<void> {
      // These hold for this run, and are not saved.
      set(({ settings }) => ({
        settings: {
          ...settings,
          delay: delay ?? settings.delay,
          random: random ?? settings.random,
        },
      }));
      if (fullscreen) host.setFullscreen(true);
      await showFirst(paths, slideshow);
    }

    async function takeLaunch(): Promise<void> {
      const waiting = await engine.call('launch.take', {});
      if (waiting) await launch(waiting);
    }

    return {
      hasStarted: false,
      item: null,
      together: { items: [], current: 0 },
      opening: null,
      notice: null,
      flash: null,
      settings: DEFAULT_SETTINGS,
      isFullscreen: false,

      async start() {
        host.onFullscreen((isFullscreen) => set({ isFullscreen }));
        try {
          set({ settings: { ...DEFAULT_SETTINGS, ...(await engine.call('settings.get', {})) } });
          engine.on('launch.waiting', () => void takeLaunch().catch(fail));
          const beforeReload = sessionStorage.getItem(OPEN_PATHS_KEY);
          await (beforeReload ? showFirst(JSON.parse(beforeReload) as string[]) : takeLaunch());
          set({ hasStarted: true });
        } catch (error) {
          fail(error);
        }
      },

      open: (paths) => showFirst(paths),

      async receive({ name, paths }) {
        const turn = ++latest;
        set({ opening: { name } });
        try {
          const received = await paths((progress) => {
            if (turn === latest) set({ opening: { name, progress } });
          });
          if (received.length === 0) throw new Error(words.opening.nothingDropped);
          if (turn === latest) await showFirst(received);
        } catch (error) {
          if (turn === latest) fail(error);
        }
      },

      switchTo: (index) => show(get().together.items, index),

      async openNeighbour(step) {
        const { item, together, showFlash } = get();
        if (together.items[together.current + step])
          return show(together.items, together.current + step);
        // From the path last tried, so that an item which will not open can be stepped over.
        const [path, ...others] = together.items[together.current] ?? [];
        if (!item || !path) return;
        const isAlone = together.items.length === 1 && others.length === 0;
        const neighbour =
          isAlone && (await engine.call('items.neighbour', { path, step }).catch(fail));
        if (neighbour) await show([[neighbour]], 0);
        else showFlash(step === 1 ? words.opening.noNext : words.opening.noPrevious);
      },

      closeItem() {
        latest++;
        const id = get().item?.getState().summary.id;
        if (id) engine.tell('items.close', { item: id });
        sessionStorage.setItem(OPEN_PATHS_KEY, '[]');
        set({ item: null, opening: null, notice: null });
      },

      notify: (notice) => set({ notice }),
      showFlash: (text) => set({ flash: { text } }),

      changeSettings(changes) {
        set(({ settings }) => ({ settings: { ...settings, ...changes } }));
        engine.tell('settings.set', changes);
      },
    };
  });
}
