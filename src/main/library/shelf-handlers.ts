import type { shelfInputs } from '../../shared/calls/shelf.ts';
import type { Handlers } from '../../shared/contract.ts';
import type { Library } from './library.ts';

export function shelfHandlers(library: Library): Pick<Handlers, keyof typeof shelfInputs> {
  return {
    'items.recent': () => library.recent(),
    'progress.finish': ({ item }) => {
      library.user.setFinished(library.item(item).identity, true);
      return null;
    },
  };
}
