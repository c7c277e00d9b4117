import type { HandlersOf } from '../../../shared/contract/index.ts';
import type { savingInputs } from '../../../shared/contract/saving.ts';
import { userDataInputs } from '../../../shared/contract/user-data.ts';
import { isPart } from '../../items/item.ts';
import type { Services } from '../services.ts';

export function userDataHandlers({
  item: itemOf,
  shelf,
  storage,
}: Services): HandlersOf<typeof userDataInputs & typeof savingInputs> {
  return {
    'saving.state': () => storage.saving,
    'progress.save': ({ item, index, depth }) => itemOf(item).savePosition(index, depth),
    'view.change': ({ item, changes }) => itemOf(item).changeView(changes),
    'progress.finish': ({ item }) => {
      const loaded = itemOf(item);
      // The last of a few chosen pictures is not the end, and neither is that of half a download.
      if (!isPart(loaded.item) && !loaded.item.isTruncated)
        shelf.setFinished([loaded.identity], true);
    },
    'bookmarks.list': ({ item }) => itemOf(item).userData.bookmarks(),
    'bookmarks.set': ({ item, index, depth, note }) => itemOf(item).setBookmark(index, note, depth),
    'bookmarks.unlock': ({ item, password }) => itemOf(item).userData.unlockNotes(password),
    'bookmarks.remove': ({ item, index, depth }) =>
      itemOf(item).setBookmark(index, undefined, depth),
  };
}
