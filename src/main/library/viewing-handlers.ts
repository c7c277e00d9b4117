import type { viewingInputs } from '../../shared/calls/viewing.ts';
import type { Handlers } from '../../shared/contract.ts';
import type { Library } from './library.ts';
import { factsOf } from './page-facts.ts';

export function viewingHandlers(library: Library): Pick<Handlers, keyof typeof viewingInputs> {
  return {
    'entries.brief': ({ item }) => library.item(item).briefEntries(),
    'thumbs.glimpse': ({ item, indexes }) =>
      Promise.all(indexes.map((index) => library.item(item).images.glimpse(index))),
    'pages.margins': ({ item, index }) => library.item(item).images.margins(index),
    'pages.facts': ({ item, indexes }) =>
      Promise.all(indexes.map((index) => factsOf(library.item(item), index))),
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
