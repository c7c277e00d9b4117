import type { viewingInputs } from '../../shared/calls/viewing.ts';
import type { Handlers } from '../../shared/contract.ts';
import type { Library } from './library.ts';

export function viewingHandlers(library: Library): Pick<Handlers, keyof typeof viewingInputs> {
  return {
    'bookmarks.list': ({ item }) => library.item(item).marks.bookmarks(),
    'bookmarks.set': ({ item, index, note }) => {
      library.item(item).marks.setBookmark(index, note);
      return null;
    },
    'bookmarks.remove': ({ item, index }) => {
      library.item(item).marks.setBookmark(index);
      return null;
    },
  };
}
