import { randomBytes } from 'node:crypto';
import { ZipleafError } from '../../../shared/errors.ts';
import type { Item } from '../../items/item.ts';
import type { Library } from '../../library/library.ts';
import { Edition } from './edition.ts';
import { publish } from './publication.ts';
import { networkAddress, startVisitorServer, type VisitorServer } from './visitor-server.ts';

export interface ShareOptions {
  library: Library;
  interfaceFolder: string;
  /** Without one, the address that this computer has on its network. */
  address: string | undefined;
  onWarning: (message: string) => void;
}

/** Serves one item, just as it is open, under a key that ends with the share. */
export async function shareItem(
  item: Item,
  { address, ...options }: ShareOptions,
): Promise<VisitorServer> {
  const host = address ?? networkAddress();
  if (!host) throw new ZipleafError('not-found', 'This computer is not on a network');
  const [salt, key] = [randomBytes(16).toString('hex'), randomBytes(12).toString('hex')];
  const publication = publish(item, {
    salt,
    addedAt: Date.now(),
    open: () => Promise.resolve(item),
  });
  const edition = Promise.resolve(new Edition(salt, [publication]));
  return startVisitorServer({
    ...options,
    catalogue: { current: () => edition, withUploads: () => edition },
    ...{ host, port: 0, admission: { to: 'key', key }, start: 'only-item' },
  });
}
