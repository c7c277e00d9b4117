import { randomBytes } from 'node:crypto';
import type { CallHandlers } from '../../../shared/contract/index.ts';
import type { Share, sharingInputs } from '../../../shared/contract/serving.ts';
import { ZipleafError } from '../../../shared/errors.ts';
import type { Engine } from '../../engine/engine.ts';
import type { Item } from '../../items/item.ts';
import { Catalog, toServedItem } from './catalog.ts';
import { networkAddress, startVisitorServer, type VisitorServer } from './server.ts';

export interface ShareOptions {
  engine: Engine;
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
  const served = toServedItem(item, {
    salt,
    addedAt: Date.now(),
    open: () => Promise.resolve(item),
  });
  const catalog = Promise.resolve(new Catalog(salt, [served]));
  return startVisitorServer({
    ...options,
    catalogs: { current: () => catalog, withUploads: () => catalog },
    ...{ host, port: 0, access: { to: 'key', key }, start: 'only-item' },
  });
}

export interface Sharing {
  handlers: Pick<CallHandlers, keyof typeof sharingInputs>;
  stop: () => void;
}

/** A window's one share. The server is loaded when it is first wanted. */
export function createSharing(
  options: Omit<ShareOptions, 'address'>,
  env: NodeJS.ProcessEnv,
): Sharing {
  let current: Promise<Share & { close: () => void }> | undefined;
  const stop = (): void => {
    current?.then(
      ({ close }) => close(),
      () => undefined,
    );
    current = undefined;
  };
  const start = async (id: string): Promise<Share & { close: () => void }> => {
    const { item } = options.engine.item(id);
    const { shareItem } = await import('./sharing.ts');
    return {
      title: item.title,
      ...(await shareItem(item, { ...options, address: env.ZIPLEAF_SHARE_ADDRESS || undefined })),
    };
  };
  const shown = ({ title, url }: Share): Share => ({ title, url });

  return {
    stop,
    handlers: {
      'sharing.get': () => current?.then(shown, () => null) ?? null,
      'sharing.start': ({ item }) => {
        stop();
        return (current = start(item)).then(shown);
      },
      'sharing.stop': () => {
        stop();
        return null;
      },
    },
  };
}
