import type { EngineEvent } from '../../shared/contract/index.ts';
import type { Item } from '../items/item.ts';
import type { PictureList } from '../items/picture-list.ts';
import { ItemCache } from './item/item-cache.ts';
import type { ItemLoader } from './item/item-loader.ts';
import { ItemHandle } from './item-handle.ts';

const MAX_LOADED_ITEMS = 32;
/** No one opens a served item again, so one with unreadable pages is loaded afresh after this. */
const RELOAD_AFTER_MS = 10_000;

/** The items that one server has loaded. */
export class VisitorItems {
  readonly #loader: ItemLoader;
  readonly #emit: (event: EngineEvent) => void;
  readonly #loaded = new ItemCache(MAX_LOADED_ITEMS);

  constructor(loader: ItemLoader, emit: (event: EngineEvent) => void) {
    this.#loader = loader;
    this.#emit = emit;
  }

  /** With `pictures`, the item is a list of those. */
  async load(
    id: string,
    list: () => Promise<Item>,
    showsPositions = false,
    pictures?: PictureList,
  ): Promise<ItemHandle> {
    if ((this.#loaded.get(id)?.index.missing.ageMs ?? 0) >= RELOAD_AFTER_MS)
      this.#loaded.delete(id);
    const loaded = await this.#loaded.getOrLoad(id, async () =>
      this.#loader.loadForVisitor(id, await list(), this.#emit, pictures),
    );
    loaded.positions.areHidden = !showsPositions;
    return new ItemHandle(loaded);
  }

  close(): void {
    this.#loaded.close();
  }
}
