import { fetchingInputs } from '../../../shared/contract/fetching.ts';
import type { HandlersOf } from '../../../shared/contract/index.ts';
import type { Services } from '../services.ts';
import { typedPath } from '../shelf/browse-folders.ts';

export function fetchingHandlers({ fetching }: Services): HandlersOf<typeof fetchingInputs> {
  return {
    'fetching.list': () => fetching.list(),
    'fetching.find': ({ query, page }) => fetching.find(query, page),
    'fetching.start': (book) => fetching.start(book),
    'fetching.stop': ({ identifier }) => fetching.stop(identifier),
    'fetching.setFolder': ({ path }) => fetching.setFolder(typedPath(path)),
  };
}
