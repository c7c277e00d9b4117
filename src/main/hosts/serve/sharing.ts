import type { Share } from '../../../shared/contract/serving.ts';
import type { CreateSharing } from '../host.ts';
import type { ServedLibrary } from './served-library.ts';
import type { VisitorServer } from './server.ts';

type Running = VisitorServer & { title: string; library: ServedLibrary };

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
  const shown = ({ title, url, library: { showsPositions } }: Running): Share => ({
    title,
    url,
    showsPositions,
  });

  return {
    stop,
    handlers: {
      'sharing.get': () => current?.then(shown, () => null) ?? null,
      'sharing.start': ({ item }) => {
        stop();
        return (current = start(item)).then(shown);
      },
      'sharing.setPositions': async ({ showsPositions }) => {
        if (current) (await current).library.showsPositions = showsPositions;
      },
      'sharing.stop': stop,
    },
  };
};
