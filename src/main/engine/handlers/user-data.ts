import type { HandlersOf } from '../../../shared/contract/index.ts';
import { userDataInputs } from '../../../shared/contract/user-data.ts';
import type { Services } from '../services.ts';

export function userDataHandlers({
  item: itemOf,
  shelf,
}: Services): HandlersOf<typeof userDataInputs> {
  return {
    'progress.save': ({ item, index, depth, view }) =>
      itemOf(item).saveProgress(index, view, depth),
    'progress.finish': ({ item }) => {
      const loaded = itemOf(item);
      // The last of a few chosen pictures is not the end of their folder.
      if (!loaded.item.isSelection) shelf.setFinished([loaded.identity], true);
    },
    'bookmarks.list': ({ item }) => itemOf(item).userData.bookmarks(),
    'bookmarks.set': ({ item, index, depth, note }) => itemOf(item).setBookmark(index, note, depth),
    'bookmarks.remove': ({ item, index, depth }) =>
      itemOf(item).setBookmark(index, undefined, depth),
  };
}
