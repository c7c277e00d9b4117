import type { Share } from '../../../shared/contract/serving.ts';
import type { Item } from '../../items/item.ts';
import type { CreateSharing } from '../host.ts';
import type { SharedItem } from './share-item.ts';

/** A window's one share. The server's code is loaded only when it is first needed. */
export const createSharing: CreateSharing = (engine, context) => {
  let current: Promise<SharedItem> | undefined;
  /** The address that the user chose, which later shares keep. */
  let chosen: string | undefined;
  const stop = (): void => {
    current?.then(
      ({ close }) => close(),
      () => undefined,
    );
    current = undefined;
  };
  const shown = ({ item, url, address, networks, library }: SharedItem): Share => ({
    ...{ title: item.title, url, address, networks },
    showsPositions: library.showsPositions,
  });
  const start = (item: Item, showsPositions: boolean): Promise<Share> => {
    stop();
    current = import('./share-item.ts').then(({ shareItem }) =>
      shareItem(engine, context, item, { wanted: chosen, showsPositions }),
    );
    return current.then(shown);
  };

  return {
    stop,
    handlers: {
      'sharing.get': () => current?.then(shown, () => null) ?? null,
      'sharing.start': ({ item }) => start(engine.item(item).item, false),
      'sharing.setNetwork': async ({ address }) => {
        const before = current;
        const running = await before;
        if (!running || current !== before) return null;
        chosen = address;
        return start(running.item, running.library.showsPositions);
      },
      'sharing.setPositions': async ({ showsPositions }) => {
        if (current) (await current).library.showsPositions = showsPositions;
      },
      'sharing.stop': stop,
    },
  };
};
