import type { Handlers } from '../../../shared/contract/index.ts';
import type { viewingInputs } from '../../../shared/contract/viewing.ts';
import type { PageFacts } from '../../../shared/model/item.ts';
import { descriptionOf } from '../../../shared/text/descriptions.ts';
import type { Engine } from '../engine.ts';
import type { LoadedItem } from '../item/loaded-item.ts';

/** What a page is sorted and filtered by. */
export async function factsOf(loaded: LoadedItem, index: number): Promise<PageFacts> {
  const { taken, bytes, iptc } = await loaded.details(index);
  return { taken, bytes, text: descriptionOf('', iptc) };
}

export function viewingHandlers(engine: Engine): Pick<Handlers, keyof typeof viewingInputs> {
  return {
    'entries.brief': ({ item }) => engine.item(item).briefEntries(),
    'thumbs.embedded': ({ item, indexes }) =>
      Promise.all(indexes.map((index) => engine.item(item).images.embeddedThumbnail(index))),
    'pages.margins': ({ item, index }) => engine.item(item).images.margins(index),
    'pages.facts': ({ item, indexes }) =>
      Promise.all(indexes.map((index) => factsOf(engine.item(item), index))),
    'bookmarks.list': ({ item }) => engine.item(item).marks.bookmarks(),
    'bookmarks.set': ({ item, index, note }) => {
      engine.item(item).marks.setBookmark(index, note);
      return null;
    },
    'bookmarks.remove': ({ item, index }) => {
      engine.item(item).marks.setBookmark(index);
      return null;
    },
  };
}
