import type { HandlersOf } from '../../../shared/contract/index.ts';
import type { savingInputs } from '../../../shared/contract/saving.ts';
import type { userDataInputs } from '../../../shared/contract/user-data.ts';
import { isPart } from '../../items/item.ts';
import type { Services } from '../services.ts';

export function userDataHandlers({
  item: itemOf,
  shelf,
  storage,
  emit,
}: Services): HandlersOf<typeof userDataInputs & typeof savingInputs> {
  const setBookmark = async (
    item: string,
    index: number,
    note?: string,
    depth?: number,
  ): Promise<void> => {
    await itemOf(item).setBookmark(index, note, depth);
    // A photo with a bookmark starts out starred.
    emit({ name: 'photos.marked', payload: null });
  };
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
    'bookmarks.set': ({ item, index, depth, note }) => setBookmark(item, index, note, depth),
    'bookmarks.unlock': ({ item, password }) => itemOf(item).userData.unlockNotes(password),
    'bookmarks.remove': ({ item, index, depth }) => setBookmark(item, index, undefined, depth),
  };
}
