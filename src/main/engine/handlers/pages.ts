import type { Handlers } from '../../../shared/contract/index.ts';
import { factsOf } from '../../../shared/text/descriptions.ts';
import { parseQuery } from '../../../shared/text/search.ts';
import type { LoadedItem } from '../item/loaded-item.ts';
import type { Services } from '../services.ts';

interface FoundPage {
  loaded: LoadedItem;
  index: number;
}

/** A server's album of all its pictures spans many items, so there the index may change too. */
export type FindPage = (item: string, index: number) => FoundPage | Promise<FoundPage>;

type ReadOnlyCall =
  | 'pages.details'
  | 'pages.margins'
  | 'pages.preparation'
  | 'pages.facts'
  | 'thumbs.embedded'
  | 'text.page'
  | 'text.words'
  | 'text.hits';

/** The calls that only read pages. The window and a server's visitors both use them. */
export function readOnlyHandlers(findPage: FindPage): Pick<Handlers, ReadOnlyCall> {
  type Read<T> = (loaded: LoadedItem, index: number) => Promise<T>;
  const onPage = async <T>(item: string, asked: number, read: Read<T>): Promise<T> => {
    const { loaded, index } = await findPage(item, asked);
    return read(loaded, index);
  };
  const onPages = <T>(item: string, indexes: number[], read: Read<T>): Promise<T[]> =>
    Promise.all(indexes.map((index) => onPage(item, index, read)));

  return {
    'pages.details': ({ item, index }) => onPage(item, index, (loaded, at) => loaded.details(at)),
    'pages.margins': ({ item, index }) =>
      onPage(item, index, ({ images }, at) => images.margins(at)),
    'pages.preparation': ({ item, index }) =>
      onPage(item, index, (loaded, at) => Promise.resolve(loaded.preparation(at))),
    'pages.facts': ({ item, indexes }) =>
      onPages(item, indexes, async (loaded, at) => factsOf(await loaded.details(at))),
    'thumbs.embedded': ({ item, indexes }) =>
      onPages(item, indexes, ({ images }, at) => images.embeddedThumbnail(at)),
    'text.page': ({ item, index }) => onPage(item, index, ({ search }, at) => search.pageText(at)),
    'text.words': ({ item, indexes }) =>
      onPages(item, indexes, ({ text }, at) => Promise.resolve(text.indexedWords(at))),
    'text.hits': ({ item, query, indexes }) =>
      Promise.all(
        indexes.map(async (index) => ({
          ...(await onPage(item, index, ({ search }, at) => search.hit(at, parseQuery(query)))),
          index,
        })),
      ),
  };
}

export function pageHandlers({
  item: itemOf,
}: Services): Pick<Handlers, 'pages.want' | 'thumbs.want' | 'films.savePoster'> {
  return {
    'pages.want': ({ item, shown, next }) => itemOf(item).wantPages(shown, next),
    'films.savePoster': ({ item, index, size, jpeg }) =>
      itemOf(item).images.savePoster(index, size, Buffer.from(jpeg, 'base64')),
    'thumbs.want': ({ item, indexes }) => itemOf(item).wantThumbnails(indexes),
  };
}
