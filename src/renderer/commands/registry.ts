import { COMMAND_IDS, type CommandId, type CommandState } from '../../shared/commands.ts';

/** A command with no handler is disabled. */
export type CommandHandlers = Partial<Record<CommandId, () => void>>;
export type CheckedCommands = Partial<Record<CommandId, boolean>>;

type Source = () => { handlers: CommandHandlers; checked: CheckedCommands };

/** Routes a command to the part of the interface that handles it now, and tells menus which do. */
export class CommandRegistry {
  readonly #sources = new Set<Source>();
  readonly #listeners = new Set<() => void>();
  #state: CommandState = { enabled: [], checked: [] };
  #isStale = false;

  get state(): CommandState {
    return this.#state;
  }

  /** Of two that handle one command, the later to appear wins. Returns the way to withdraw. */
  register(source: Source): () => void {
    this.#sources.add(source);
    return () => {
      this.#sources.delete(source);
      this.refresh();
    };
  }

  /** Returns whether anything handled it. */
  run(id: CommandId): boolean {
    const handler = [...this.#sources].map((source) => source().handlers[id]).findLast(Boolean);
    handler?.();
    return handler !== undefined;
  }

  /** Brings `state` up to date, once for all the sources of one render. */
  refresh(): void {
    if (this.#isStale) return;
    this.#isStale = true;
    queueMicrotask(() => {
      this.#isStale = false;
      const sources = [...this.#sources].map((source) => source());
      this.#state = {
        enabled: COMMAND_IDS.filter((id) => sources.some(({ handlers }) => handlers[id])),
        checked: COMMAND_IDS.filter((id) => sources.some(({ checked }) => checked[id])),
      };
      for (const listener of this.#listeners) listener();
    });
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };
}
