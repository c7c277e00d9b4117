/** The state that the whole window shares, put together from its parts. */
import { createStore, type StoreApi } from 'zustand';
import { strings } from '../../shared/strings/index.ts';
import type { Engine } from '../platform/engine.ts';
import type { Host } from '../platform/host.ts';
import { createNoticesState, type NoticesState } from './notices.ts';
import { createOpeningState, type OpeningState } from './opening.ts';
import { createSave, type Save } from './saving.ts';
import { createSettingsState, type SettingsState } from './settings.ts';
import { createUndoState, type UndoState } from './undo.ts';

export interface AppState extends NoticesState, OpeningState, SettingsState, UndoState {
  isFullscreen: boolean;
  start: () => Promise<void>;
  save: Save;
}

export function createAppStore(engine: Engine, host: Host): StoreApi<AppState> {
  return createStore<AppState>((set, get) => {
    const save = createSave(engine, {
      onFailed: (error) => get().reportError(error, strings.notSaved),
      onLate() {
        const notice = { tone: 'error', message: strings.notYetSaved } as const;
        set({ notice });
        return () => get().notice === notice && set({ notice: null });
      },
    });

    return {
      ...createNoticesState(set),
      ...createOpeningState(set, get, { engine, host, save }),
      ...createSettingsState(set, get, engine, save),
      ...createUndoState(set, get, (error) => get().reportError(error, strings.undo.failed)),
      isFullscreen: false,
      save,

      start() {
        host.onFullscreen((isFullscreen) => set({ isFullscreen }));
        engine.on('storage.warned', get().warn);
        return get().followLaunches(get().followSettings());
      },
    };
  });
}
