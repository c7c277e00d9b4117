/** Which item is on screen, and the opening of the next. */
import type { Launch } from '../../shared/contract/items.ts';
import { toFailure } from '../../shared/errors.ts';
import {
  archiveTitle,
  groupIntoItems,
  isItemFileName,
  pathName,
} from '../../shared/files/names.ts';
import type { ItemSummary } from '../../shared/model/item.ts';
import { strings } from '../../shared/strings/index.ts';
import { explain, explainCause } from '../../shared/strings/phrases.ts';
import type { Engine } from '../platform/engine.ts';
import type { Host, IncomingFiles } from '../platform/host.ts';
import type { ItemStore } from './item.ts';
import { loadItem, type OpenOptions } from './load-item.ts';
import type { Notice, NoticesState } from './notices.ts';
import type { Save } from './saving.ts';
import { keepSession, NO_SESSION, savedSession, saveSession } from './session.ts';
import type { SettingsState } from './settings.ts';

export interface PasswordRequest {
  /** What is asked for, or what was wrong. */
  message: string;
  wasWrong: boolean;
  retry: (password: string) => Promise<void>;
}

export interface NextItem {
  name: string;
  open: () => Promise<void>;
}

export interface OpeningState {
  /** False until the launch has been looked at, so that the shelf does not flash by. */
  hasStarted: boolean;
  item: ItemStore | null;
  /** The items that were opened together, each as its paths, and the one last turned to. */
  openedTogether: { items: string[][]; current: number };
  opening: { name: string; progress?: number } | null;
  passwordRequest: PasswordRequest | null;

  open: (paths: string[], options?: OpenOptions) => Promise<void>;
  openPhotos: (options?: Pick<OpenOptions, 'query' | 'slot' | 'place'>) => Promise<void>;
  /** Opens the item on screen again, another way. */
  reopen: (changes: OpenOptions) => Promise<void>;
  receive: (arrival: IncomingFiles) => Promise<void>;
  switchTo: (index: number) => Promise<void>;
  openNeighbour: (step: 1 | -1) => Promise<void>;
  /** What follows the item on screen: its next volume, or the next of those beside it. */
  findNext: () => Promise<NextItem | null>;
  cancelOpening: () => void;
  closeItem: () => void;
  /** Shows what the engine holds for this window, or what a reload interrupted, once `ready`. */
  followLaunches: (ready: Promise<void>) => Promise<void>;
}

type Needed = OpeningState & NoticesState & SettingsState;

export function createOpeningState(
  set: (changes: Partial<Needed> | ((state: Needed) => Partial<Needed>)) => void,
  get: () => Needed,
  { engine, host, save }: { engine: Engine; host: Host; save: Save },
): OpeningState {
  /** Counts openings, so that a slow one gives way to any that was asked for since. */
  let latest = 0;
  /** How the item on screen was opened. Its password lives here and in the engine's memory alone. */
  let shown = NO_SESSION;
  let stopKeepingSession: (() => void) | undefined;

  function fail(error: unknown, action?: Notice['action']): void {
    const notice = {
      tone: 'error',
      title: strings.opening.failed,
      message: explain(error),
      action,
    } as const;
    set({ notice, opening: null, hasStarted: true });
  }

  /** The offer to hand a file that Zipleaf does not show to its own program, if that is allowed. */
  async function offerFor([path, ...others]: string[]): Promise<Notice['action']> {
    if (host.visitor || !path || others.length > 0) return undefined;
    const canOpen = await engine.call('others.canOpenPath', { path }).catch(() => false);
    const run = (): void => {
      set({ notice: null });
      engine.call('others.openPath', { path }).catch((error: unknown) => fail(error));
    };
    return canOpen ? { label: strings.opening.elsewhere, run } : undefined;
  }

  function askForNotesPassword({ id }: ItemSummary): void {
    const retry = async (password: string): Promise<void> => {
      const isOpen = await engine.call('bookmarks.unlock', { item: id, password }).catch(fail);
      if (isOpen) await get().reopen({});
      else
        set({
          passwordRequest: { message: strings.bookmarks.notUnlocked, wasWrong: true, retry },
        });
    };
    set({
      notice: null,
      passwordRequest: { message: strings.bookmarks.unlockHint, wasWrong: false, retry },
    });
  }

  function noticeFor(summary: ItemSummary): Notice | null {
    const [first, ...more] = summary.warnings;
    if (summary.hasLockedNotes && !first) {
      const run = (): void => askForNotesPassword(summary);
      return {
        tone: 'info',
        message: strings.bookmarks.locked,
        action: { label: strings.bookmarks.unlock, run },
      };
    }
    if (!first) return null;
    return { tone: 'warning', message: strings.item.warnings(explainCause(first), more.length) };
  }

  async function show(
    items: string[][],
    current: number,
    options: OpenOptions = {},
  ): Promise<void> {
    const paths = items[current] ?? [];
    const turn = ++latest;
    const name = host.visitor ? '' : pathName(paths[0] ?? strings.photos.name);
    set({ opening: { name }, openedTogether: { items, current }, passwordRequest: null });
    try {
      const item = await loadItem(engine, save, paths, options);
      if (turn !== latest) return;
      set({ item, notice: noticeFor(item.getState().summary), opening: null, hasStarted: true });
      shown = {
        items,
        current,
        options: {
          ...options,
          slideshow: false,
          page: undefined,
          screen: undefined,
          query: undefined,
          slot: undefined,
        },
      };
      stopKeepingSession?.();
      stopKeepingSession = keepSession(item, shown);
    } catch (error) {
      const { code } = toFailure(error);
      const offer = code === 'unsupported' ? await offerFor(paths) : undefined;
      if (turn !== latest) return;
      if (!code.startsWith('password')) return fail(error, offer);
      const wasWrong = code === 'password-wrong';
      const retry = (password: string): Promise<void> =>
        show(items, current, { ...options, password });
      set({
        passwordRequest: {
          message: strings.password[wasWrong ? 'wrong' : 'needed'](name),
          wasWrong,
          retry,
        },
        opening: null,
        hasStarted: true,
      });
    }
  }

  /** Shows the first of the items that opens, and keeps word of any before it that did not. */
  async function showFirst(paths: string[], options?: OpenOptions): Promise<void> {
    const items = groupIntoItems(paths);
    if (options?.slideshow && items.length > 1)
      return show([paths], 0, { ...options, joins: true });
    const { item: before, openedTogether } = get();
    const failures: string[] = [];
    for (const index of items.keys()) {
      const turn = latest + 1;
      await show(items, index, options);
      if (turn !== latest || get().passwordRequest) return;
      if (get().item !== before) break;
      failures.push(get().notice?.message ?? '');
    }
    if (get().item === before) set({ openedTogether });
    // One item's own notice is already up, with any offer.
    if (failures.length > 0 && items.length > 1) fail(failures.join('\n'));
  }

  async function launch({ paths, fullscreen, delay, random, ...options }: Launch): Promise<void> {
    // These hold for this run, and are not saved.
    set(({ settings }) => ({
      settings: {
        ...settings,
        delay: delay ?? settings.delay,
        random: random ?? settings.random,
      },
    }));
    if (fullscreen) host.setFullscreen(true);
    await showFirst(paths, options);
  }

  async function findNeighbour(step: 1 | -1): Promise<NextItem | null> {
    const { items, current } = get().openedTogether;
    const offer = (among: string[][], at: number): NextItem => {
      const name = pathName(among[at]?.[0] ?? '');
      const title = isItemFileName(name) ? archiveTitle(name) : name;
      // A visitor has only its key.
      return {
        name: host.visitor ? strings.commands['next-item'] : title,
        open: () => show(among, at),
      };
    };
    if (items[current + step]) return offer(items, current + step);
    // From the path last tried, so that an item which will not open can be stepped over.
    const [path, ...others] = items.flat();
    if (!get().item || !path || others.length > 0) return null;
    const neighbour = await engine.call('items.neighbour', { path, step });
    return neighbour ? offer([[neighbour]], 0) : null;
  }

  async function takeLaunch(): Promise<void> {
    const waiting = await engine.call('launch.take', {});
    if (waiting) await launch(waiting);
  }

  return {
    hasStarted: false,
    item: null,
    openedTogether: { items: [], current: 0 },
    opening: null,
    passwordRequest: null,

    async followLaunches(ready) {
      // After the settings, as the first item is, so that the later of the two wins.
      engine.on('launch.waiting', () => void ready.then(takeLaunch).catch(fail));
      try {
        // A visitor's address says what to show.
        const session = host.visitor ? null : savedSession();
        const [first] = await Promise.all([session ? null : engine.call('launch.take', {}), ready]);
        if (session?.items.length) await show(session.items, session.current, session.options);
        else if (first) await launch(first);
        set({ hasStarted: true });
      } catch (error) {
        fail(error);
      }
    },

    open: showFirst,
    openPhotos: (options) => show([[]], 0, options),
    reopen: (changes) => show(shown.items, shown.current, { ...shown.options, ...changes }),

    async receive({ name, paths }) {
      const turn = ++latest;
      set({ opening: { name } });
      try {
        const received = await paths((progress) => {
          if (turn === latest) set({ opening: { name, progress } });
        });
        if (received.length === 0) throw new Error(strings.opening.nothingDropped);
        if (turn === latest) await showFirst(received);
      } catch (error) {
        if (turn === latest) fail(error);
      }
    },

    switchTo: (index) => show(get().openedTogether.items, index),

    async openNeighbour(step) {
      const neighbour = await findNeighbour(step).catch(fail);
      if (neighbour) await neighbour.open();
      else get().showToast(step === 1 ? strings.opening.noNext : strings.opening.noPrevious);
    },

    async findNext() {
      const { volumes = [], volume = null } = get().item?.getState().summary ?? {};
      const next = volume && volumes[volumes.indexOf(volume) + 1];
      return next ? { name: next, open: () => get().reopen({ volume: next }) } : findNeighbour(1);
    },

    cancelOpening() {
      latest++;
      engine.tell('items.cancel', {});
      set({ opening: null, hasStarted: true });
    },

    closeItem() {
      latest++;
      const id = get().item?.getState().summary.id;
      if (id) engine.tell('items.close', { item: id });
      stopKeepingSession?.();
      saveSession(NO_SESSION);
      set({ item: null, opening: null, notice: null });
    },
  };
}
