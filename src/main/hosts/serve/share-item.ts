import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import type { Network, Share } from '../../../shared/contract/serving.ts';
import { ZipleafError } from '../../../shared/errors.ts';
import type { Engine } from '../../engine/engine.ts';
import type { Item } from '../../items/item.ts';
import type { AppContext } from '../host.ts';
import { Catalog } from './catalog.ts';
import { findNetworks } from './networks.ts';
import { toServedItem } from './served-item.ts';
import { ServedLibrary } from './served-library.ts';
import { startVisitorServer, type VisitorServer } from './server.ts';

/** Serves one item, just as it is open, on one address, under a key that ends with the share. */
export class SharedItem {
  readonly #context: AppContext;
  readonly #title: string;
  readonly #library: ServedLibrary;
  readonly #key = randomBytes(12).toString('hex');
  #networks: Network[] = [];
  #address = '';
  #server: VisitorServer | undefined;

  private constructor(context: AppContext, title: string, library: ServedLibrary) {
    this.#context = context;
    this.#title = title;
    this.#library = library;
  }

  static async create(engine: Engine, context: AppContext, item: Item): Promise<SharedItem> {
    const salt = randomBytes(16).toString('hex');
    const open = (): Promise<Item> => Promise.resolve(item);
    const served = await toServedItem(item, { salt, addedAt: Date.now(), open });
    const catalog = Promise.resolve(new Catalog(salt, [served]));
    const catalogs = { current: () => catalog, withUploads: () => catalog };
    return new SharedItem(context, item.title, new ServedLibrary(engine, catalogs));
  }

  get share(): Share {
    return {
      title: this.#title,
      url: this.#server?.url ?? '',
      address: this.#address,
      networks: this.#networks,
      showsPositions: this.#library.showsPositions,
    };
  }

  setPositions(showsPositions: boolean): void {
    this.#library.showsPositions = showsPositions;
  }

  /** Listens on the `wanted` address if this computer has it now, and otherwise on its best. */
  async listen(wanted = this.#address): Promise<void> {
    const { env, appFolder } = this.#context;
    this.#networks = env.ZIPLEAF_SHARE_ADDRESS ? [] : await findNetworks();
    const network = this.#networks.find(({ address }) => address === wanted) ?? this.#networks[0];
    const host = env.ZIPLEAF_SHARE_ADDRESS || network?.address;
    if (!host) throw new ZipleafError('not-found', { key: 'noNetwork' });
    if (host === this.#address) return;

    const start = (port: number): Promise<VisitorServer> =>
      startVisitorServer({
        ...{ host, port, access: { to: 'key', key: this.#key }, start: 'only-item' },
        library: this.#library,
        interfaceFolder: join(appFolder, 'out/renderer'),
      });
    // With the same port, going back to a network brings its link back.
    const port = this.#server ? Number(new URL(this.#server.url).port) : 0;
    this.#server?.close();
    this.#server = await start(port).catch(() => start(0));
    this.#address = host;
  }

  close(): void {
    this.#server?.close();
    this.#library.close();
  }
}
