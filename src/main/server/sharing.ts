import type { Share, sharingInputs } from '../../shared/calls/serving.ts';
import type { CallHandlers } from '../../shared/contract.ts';
import type { ShareOptions } from './serving/share.ts';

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
    const { item } = options.library.item(id);
    const { shareItem } = await import('./serving/share.ts');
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
