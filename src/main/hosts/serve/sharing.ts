import pLimit from 'p-limit';
import type { Share } from '../../../shared/contract/serving.ts';
import type { Engine } from '../../engine/engine.ts';
import { pagesAndFilms } from '../../items/films.ts';
import type { Item } from '../../items/item.ts';
import { withoutNames } from '../../items/kept-apart.ts';
import type { CreateSharing } from '../host.ts';
import type { SharedItem } from './share-item.ts';

/** Whoever shares a folder that holds nothing else, such as an export's archive, means those. */
async function withoutKeptApart(engine: Engine, item: Item): Promise<Item> {
  const rest = withoutNames(item, await engine.keptApart(item));
  return pagesAndFilms(rest).length > 0 ? rest : item;
}

/** A window's one share. The server's code is loaded only when it is first needed. */
export const createSharing: CreateSharing = (engine, context) => {
  /** So that a stop cannot overtake a start, and leave a server running. */
  const inTurn = pLimit(1);
  let current: SharedItem | undefined;
  /** The address that the user chose, which later shares keep. */
  let chosen: string | undefined;

  const end = (): void => {
    current?.close();
    current = undefined;
  };
  const listen = async (shared: SharedItem, address: string | undefined): Promise<Share> => {
    await shared.listen(address).catch((error: unknown) => {
      end();
      throw error;
    });
    return shared.share;
  };

  return {
    stop: () => void inTurn(end),
    handlers: {
      'sharing.get': () => inTurn(() => current?.share ?? null),
      'sharing.start': async ({ item: id, indexes, title }) => {
        const loaded = engine.item(id);
        const shared = indexes ?? (loaded.listLength && [...Array(loaded.listLength).keys()]);
        const whole = shared ? await loaded.selection(shared, title) : loaded.item;
        return inTurn(async () => {
          end();
          const item = indexes ? whole : await withoutKeptApart(engine, whole);
          const { SharedItem } = await import('./share-item.ts');
          return listen((current = await SharedItem.create(engine, context, item)), chosen);
        });
      },
      'sharing.listen': ({ address }) => {
        chosen = address ?? chosen;
        return inTurn(() => (current ? listen(current, address) : null));
      },
      'sharing.setPositions': ({ showsPositions }) =>
        inTurn(() => current?.setPositions(showsPositions)),
      'sharing.stop': () => inTurn(end),
    },
  };
};
