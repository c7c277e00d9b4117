import type { EngineEvent } from '../../../shared/contract/index.ts';
import type { Engine, ItemHandle, VisitorItems } from '../../engine/engine.ts';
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

  /** One item, or several that are joined, by its id or its key. */
  async loadById(id: string): Promise<ItemHandle> {
    const catalog = await this.catalogs.current();
    const joined = catalog.joined(id);
    if (!joined) return this.load(catalog.served(id));
    return this.#loaded.load(
      joined.id,
      () => Promise.resolve(joined.item),
      this.showsPositions,
      joined.list,
    );
  }

  readonly findPage = async (
    item: string,
    index: number,
  ): Promise<{ loaded: ItemHandle; index: number }> => {
    // Refuses a page that does not exist.
    (await this.catalogs.current()).page(item, index);
    const loaded = await this.loadById(item);
    await loaded.reach(index);
    return { loaded, index };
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
