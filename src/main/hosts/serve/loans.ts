import type { EngineEvent } from '../../../shared/contract/index.ts';
import type { Engine } from '../../engine/engine.ts';
import type { LoadedItem } from '../../engine/item/loaded-item.ts';
import type { Item } from '../../items/item.ts';

const MAX_LOANS = 32;

/**
 * The items that visitors are looking at. Any request can bring one back, so no visitor depends on
 * which process has answered before.
 */
export class Loans {
  readonly #engine: Engine;
  readonly #emit: (event: EngineEvent) => void;
  /** In order of use, the latest last. */
  readonly #loans = new Map<string, Promise<LoadedItem>>();
  readonly #measuring = new WeakSet<LoadedItem>();

  constructor(engine: Engine, emit: (event: EngineEvent) => void) {
    this.#engine = engine;
    this.#emit = emit;
  }

  get({ id, open }: { id: string; open: () => Promise<Item> }): Promise<LoadedItem> {
    const loan = this.#loans.get(id) ?? this.#borrow(id, open);
    this.#loans.delete(id);
    this.#loans.set(id, loan);
    if (this.#loans.size > MAX_LOANS) this.#return(this.#loans.keys().next().value ?? '');
    return loan;
  }

  /** Pairing and search need every page's header. Unlike the owner's, this work follows no one's view. */
  async measure(loaded: LoadedItem): Promise<void> {
    if (this.#measuring.has(loaded)) return;
    this.#measuring.add(loaded);
    for (const index of loaded.item.pages.keys()) {
      if (!this.#loans.has(loaded.id)) return;
      // One that is dropped is measured when it is asked for.
      await loaded.index.shape(index, 'background').catch(() => undefined);
    }
  }

  close(): void {
    for (const id of this.#loans.keys()) this.#return(id);
  }

  #borrow(id: string, open: () => Promise<Item>): Promise<LoadedItem> {
    const loan = open().then((item) => this.#engine.loader.lend(id, item, this.#emit));
    loan.catch(() => this.#loans.get(id) === loan && this.#loans.delete(id));
    return loan;
  }

  #return(id: string): void {
    this.#loans.get(id)?.then(
      (loaded) => loaded.close(),
      () => undefined,
    );
    this.#loans.delete(id);
  }
}
