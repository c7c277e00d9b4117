import type { CommandId } from '../../shared/commands.ts';

export type CommandHandlers = Partial<Record<CommandId, () => void>>;

/** Routes a command to whichever part of the interface answers to it now. */
export class CommandRegistry {
  readonly #sources = new Set<() => CommandHandlers>();

  /** No two parts on screen together may answer to one command. Returns the way to withdraw. */
  register(source: () => CommandHandlers): () => void {
    this.#sources.add(source);
    return () => this.#sources.delete(source);
  }

  /** Returns whether anything answered. */
  run(id: CommandId): boolean {
    const handler = [...this.#sources].map((source) => source()[id]).find(Boolean);
    handler?.();
    return handler !== undefined;
  }
}
