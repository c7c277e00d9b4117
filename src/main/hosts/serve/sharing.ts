import type { Share } from '../../../shared/contract/serving.ts';
import type { CreateSharing } from '../host.ts';

type Running = Share & { close: () => void };

/** A window's one share. The server's code is loaded only when it is first needed. */
export const createSharing: CreateSharing = (engine, context) => {
  let current: Promise<Running> | undefined;
  const stop = (): void => {
    current?.then(
      ({ close }) => close(),
      () => undefined,
    );
    current = undefined;
  };
  const start = async (id: string): Promise<Running> => {
    const { item } = engine.item(id);
    const { shareItem } = await import('./share-item.ts');
    return { title: item.title, ...(await shareItem(engine, context, item)) };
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
      'sharing.stop': stop,
    },
  };
};
