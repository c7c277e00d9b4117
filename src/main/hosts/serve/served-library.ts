import type { EngineEvent } from '../../../shared/contract/index.ts';
import { type Engine, ItemCache, type LoadedItem } from '../../engine/engine.ts';
import type { CatalogProvider } from './catalog-builder.ts';
import type { ServedItem } from './served-item.ts';
import { ServedSearch } from './served-search.ts';

const MAX_LOADED_ITEMS = 32;
/** No one opens a served item again, so one with unreadable pages is loaded afresh after this. */
const RELOAD_AFTER_MS = 10_000;

/**
 * The engine, confined to what the catalog lists. Any request can load its item, so no visitor
 * depends on which process answered before.
 */
export class ServedLibrary {
  readonly catalogs: CatalogProvider;
  readonly search: ServedSearch;
  /** Until the owner allows it, no item that is loaded here gives an exact position. */
  showsPositions = false;
  readonly #engine: Engine;
  readonly #loaded = new ItemCache(MAX_LOADED_ITEMS);
  readonly #listeners = new Set<(event: EngineEvent) => void>();

  constructor(engine: Engine, catalogs: CatalogProvider) {
    this.#engine = engine;
    this.catalogs = catalogs;
    this.search = new ServedSearch(engine, this);
  }

  async load({ id, open }: Pick<ServedItem, 'id' | 'open'>): Promise<LoadedItem> {
    if ((this.#loaded.get(id)?.index.missing.ageMs ?? 0) >= RELOAD_AFTER_MS)
      this.#loaded.delete(id);
    const loaded = await this.#loaded.getOrLoad(id, async () =>
      this.#engine.load(id, await open(), (event) => this.#emit(event)),
    );
    loaded.positions.areHidden = !this.showsPositions;
    return loaded;
  }

  readonly findPage = async (
    item: string,
    asked: number,
  ): Promise<{ loaded: LoadedItem; index: number }> => {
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
