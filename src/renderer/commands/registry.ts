import type { CommandId } from '../../shared/commands.ts';

export type CommandHandlers = Partial<Record<CommandId, () => void>>;

/** Routes a command to whichever part of the interface answers to it now. */
export class CommandRegistry {
  readonly #sources = new Set<() => CommandHandlers>();

  /** Of two that answer to one command, the later to appear wins. Returns the way to withdraw. */
  register(source: () => CommandHandlers): () => void {
    this.#sources.add(source);
    return () => this.#sources.delete(source);
  }

  /** Returns whether anything answered. */
  run(id: CommandId): boolean {
    const handler = [...this.#sources].map((source) => source()[id]).findLast(Boolean);
    handler?.();
    return handler !== undefined;
  }
}
