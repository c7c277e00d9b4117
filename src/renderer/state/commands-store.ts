import { createStore, type StoreApi } from 'zustand';
import { COMMAND_IDS, type CommandId, type CommandState } from '../../shared/commands.ts';

/** A command with no handler is disabled. */
export type CommandHandlers = Partial<Record<CommandId, () => void>>;
export type CheckedCommands = Partial<Record<CommandId, boolean>>;

type Source = () => { handlers: CommandHandlers; checked: CheckedCommands };

export interface CommandsState extends CommandState {
  /** If two sources handle one command, the later one wins. Returns the function that removes it. */
  register: (source: Source) => () => void;
  /** Returns whether anything handled it. */
  run: (id: CommandId) => boolean;
  /** Brings `enabled` and `checked` up to date, once for all the sources of one render. */
  refresh: () => void;
}

/** Routes a command to the part of the interface that handles it now, and tells menus which do. */
export function createCommandsStore(): StoreApi<CommandsState> {
  const sources = new Set<Source>();
  let isStale = false;
  return createStore<CommandsState>((set, get) => ({
    enabled: [],
    checked: [],
    register(source) {
      sources.add(source);
      return () => {
        sources.delete(source);
        get().refresh();
      };
    },
    run(id) {
      const handler = [...sources].map((source) => source().handlers[id]).findLast(Boolean);
      handler?.();
      return handler !== undefined;
    },
    refresh() {
      if (isStale) return;
      isStale = true;
      queueMicrotask(() => {
        isStale = false;
        const all = [...sources].map((source) => source());
        set({
          enabled: COMMAND_IDS.filter((id) => all.some(({ handlers }) => handlers[id])),
          checked: COMMAND_IDS.filter((id) => all.some(({ checked }) => checked[id])),
        });
      });
    },
  }));
}
