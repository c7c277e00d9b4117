import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { ZipleafError } from '../../../shared/errors.ts';
import { Engine } from '../../engine/engine.ts';
import type { Item } from '../../items/item.ts';
import type { AppContext } from '../host.ts';
import { Catalog } from './catalog.ts';
import { toServedItem } from './served-item.ts';
import { ServedLibrary } from './served-library.ts';
import { networkAddress, startVisitorServer, type VisitorServer } from './server.ts';

/** Serves one item, just as it is open, under a key that ends with the share. */
export async function shareItem(
  engine: Engine,
  { env, appFolder }: AppContext,
  item: Item,
): Promise<VisitorServer & { library: ServedLibrary }> {
  const host = env.ZIPLEAF_SHARE_ADDRESS || networkAddress();
  if (!host) throw new ZipleafError('not-found', { key: 'noNetwork' });
  const [salt, key] = [randomBytes(16).toString('hex'), randomBytes(12).toString('hex')];
  const served = await toServedItem(item, {
    salt,
    addedAt: Date.now(),
    open: () => Promise.resolve(item),
  });
  const catalog = Promise.resolve(new Catalog(salt, [served]));
  const library = new ServedLibrary(engine, { current: () => catalog, withUploads: () => catalog });
  const server = await startVisitorServer({
    ...{ host, port: 0, access: { to: 'key', key }, start: 'only-item' },
    library,
    interfaceFolder: join(appFolder, 'out/renderer'),
  });
  return { ...server, library };
}
