import type { fetchingInputs } from '../../shared/calls/fetching.ts';
import type { Handlers } from '../../shared/contract.ts';
import { typedPath } from './browse-folders.ts';
import type { Library } from './library.ts';

export function fetchingHandlers({
  fetching,
}: Library): Pick<Handlers, keyof typeof fetchingInputs> {
  return {
    'fetching.list': () => fetching.list(),
    'fetching.find': ({ query, page }) => fetching.find(query, page),
    'fetching.start': (book) => {
      fetching.start(book);
      return null;
    },
    'fetching.stop': ({ identifier }) => {
      fetching.stop(identifier);
      return null;
    },
    'fetching.moveTo': ({ path }) => {
      fetching.moveTo(typedPath(path));
      return null;
    },
  };
}
