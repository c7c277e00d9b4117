import type { fetchingInputs } from '../../../shared/contract/fetching.ts';
import type { Handlers } from '../../../shared/contract/index.ts';
import type { Engine } from '../engine.ts';
import { typedPath } from '../shelf/browse-folders.ts';

export function fetchingHandlers({
  fetching,
}: Engine): Pick<Handlers, keyof typeof fetchingInputs> {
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
    'fetching.setFolder': ({ path }) => {
      fetching.moveTo(typedPath(path));
      return null;
    },
  };
}
