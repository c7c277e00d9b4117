import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import type { Share } from '../../../shared/contract/serving.ts';
import { ZipleafError } from '../../../shared/errors.ts';
import { Engine } from '../../engine/engine.ts';
import type { Item } from '../../items/item.ts';
import type { AppContext } from '../host.ts';
import { Catalog } from './catalog.ts';
import { toServedItem } from './served-item.ts';
import { ServedLibrary } from './served-library.ts';
import { findNetworks } from './networks.ts';
import { startVisitorServer, type VisitorServer } from './server.ts';

export interface SharedItem extends VisitorServer, Pick<Share, 'address' | 'networks'> {
  item: Item;
  library: ServedLibrary;
}

/**
 * Serves one item, just as it is open, under a key that ends with the share. It listens on one
 * address only: the `wanted` one if this computer still has it, or else the best.
 */
export async function shareItem(
  engine: Engine,
  { env, appFolder }: AppContext,
  item: Item,
  { wanted, showsPositions }: { wanted: string | undefined; showsPositions: boolean },
): Promise<SharedItem> {
  const networks = env.ZIPLEAF_SHARE_ADDRESS ? [] : await findNetworks();
  const network = networks.find(({ address }) => address === wanted) ?? networks[0];
  const host = env.ZIPLEAF_SHARE_ADDRESS || network?.address;
  if (!host) throw new ZipleafError('not-found', { key: 'noNetwork' });
  const [salt, key] = [randomBytes(16).toString('hex'), randomBytes(12).toString('hex')];
  const served = await toServedItem(item, {
    salt,
    addedAt: Date.now(),
    open: () => Promise.resolve(item),
  });
  const catalog = Promise.resolve(new Catalog(salt, [served]));
  const library = new ServedLibrary(engine, { current: () => catalog, withUploads: () => catalog });
  library.showsPositions = showsPositions;
  const server = await startVisitorServer({
    ...{ host, port: 0, access: { to: 'key', key }, start: 'only-item' },
    library,
    interfaceFolder: join(appFolder, 'out/renderer'),
  });
  return { ...server, item, library, address: host, networks };
}
