import type { EngineEvent } from '../../../shared/contract/index.ts';
import { type Engine, type ItemHandle, type VisitorItems } from '../../engine/engine.ts';
import type { CatalogProvider } from './catalog-builder.ts';
import type { ServedItem } from './served-item.ts';
import { ServedSearch } from './served-search.ts';

/**
 * The engine, confined to what the catalog lists. Any request can load its item, so no visitor
 * depends on which process answered before.
 */
export class ServedLibrary {
  readonly catalogs: CatalogProvider;
  readonly search: ServedSearch;
  /** Until the owner allows it, no item that is loaded here gives an exact position. */
  showsPositions = false;
  readonly #loaded: VisitorItems;
  readonly #listeners = new Set<(event: EngineEvent) => void>();

  constructor(engine: Engine, catalogs: CatalogProvider) {
    this.#loaded = engine.visitorItems((event) => this.#emit(event));
    this.catalogs = catalogs;
    this.search = new ServedSearch(engine, this);
  }

  load({ id, open }: Pick<ServedItem, 'id' | 'open'>): Promise<ItemHandle> {
    return this.#loaded.load(id, open, this.showsPositions);
  }

  readonly findPage = async (
    item: string,
    asked: number,
  ): Promise<{ loaded: ItemHandle; index: number }> => {
    const { served, index } = (await this.catalogs.current()).page(item, asked);
    return { loaded: await this.load(served), index };
  };

  readonly listen = (listener: (event: EngineEvent) => void): (() => void) => {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  };

  /** Every visitor hears it. */
  announce(event: EngineEvent): void {
    this.#listeners.forEach((listener) => listener(event));
  }

  close(): void {
    this.search.close();
    this.#loaded.close();
  }

  #emit(event: EngineEvent): void {
    if (event.name !== 'pages.measured' && event.name !== 'text.changed') return;
    // An item that was opened by its path has that path in its id.
    if (/^[0-9a-f]+$/.test(event.payload.item)) this.announce(event);
  }
}
