/** The calls that a visitor may make. Any other is refused, as it is not in this table. */
import { keyIn, parseAddress } from '../../../shared/contract/addresses.ts';
import type { CallHandlers, IndexedShape, Launch } from '../../../shared/contract/index.ts';
import { DEFAULT_ARRANGEMENT } from '../../../shared/contract/shelf.ts';
import type { ItemSummary, PageEntry } from '../../../shared/model/item.ts';
import type { ShelfItem } from '../../../shared/model/shelf.ts';
import { descriptionTokens, holdsTerm } from '../../../shared/text/descriptions.ts';
import { parseQuery } from '../../../shared/text/search.ts';
import { factsOf } from '../../engine/handlers/pages.ts';
import type { LoadedItem } from '../../engine/item/loaded-item.ts';
import { hitOn, pagesMatching, textOfPage } from '../../engine/text/item-search.ts';
import type { CatalogProvider } from './catalog-builder.ts';
import {
  allPicturesNames,
  allPicturesSummary,
  type Catalog,
  notFound,
  pictureIdOf,
  type ServedItem,
} from './catalog.ts';
import type { Loans } from './loans.ts';
import type { ServedSearch } from './search.ts';

export interface ServeContext {
  catalogs: CatalogProvider;
  loans: Loans;
  text: ServedSearch;
}

function volumesOf({ items }: Catalog, { path }: ServedItem): ServedItem[] {
  return items.filter((other) => other.path === path);
}

/** Field by field, so that nothing of the owner's can come along. */
function summaryOf({ id, item }: LoadedItem, volumes: ServedItem[]): ItemSummary {
  const { title, kind, direction, metadata, volume, contents, warnings, start } = item;
  return {
    ...{ id, title, kind, direction, metadata, volume, contents, warnings, position: start },
    volumes: volumes.flatMap(({ card }) => card.volume ?? []),
    ...{ openedAtPicture: false, encoding: null, others: { videos: 0, files: 0 }, view: {} },
  };
}

function shelfItemOf({ id, key, card, pageNames }: ServedItem): ShelfItem {
  return {
    ...{ ...card, id, path: key, cover: id, pageCount: pageNames.length },
    ...{ position: 0, isFinished: false, isOffline: false, openedAt: null },
  };
}

/** A photo or a slideshow goes on across all the sources. A page of a book is read in its book. */
function launchFor(catalog: Catalog, path: string): Launch {
  const address = parseAddress(path);
  if (address === null || address === 'bad-delay') throw notFound();
  if (address.kind === 'shelf') return { paths: [] };
  if (address.kind === 'item') return { paths: [address.key] };

  const { served, index } = catalog.picture(
    address.kind === 'picture' ? address.picture : catalog.randomPicture(),
  );
  const { playing } = address;
  if (!playing && served.card.kind !== 'album') return { paths: [served.key], page: index };
  const page = catalog.startOf(served) + index;
  return { paths: [keyIn(catalog.allPicturesId)], page, slideshow: Boolean(playing), ...playing };
}

export function visitorCalls({ catalogs, loans, text }: ServeContext): Partial<CallHandlers> {
  const onPage = async <T>(
    item: string,
    index: number,
    use: (loaded: LoadedItem, index: number) => Promise<T>,
  ): Promise<T> => {
    const page = (await catalogs.current()).page(item, index);
    return use(await loans.get(page.served), page.index);
  };
  const onPages = <T>(
    item: string,
    indexes: number[],
    use: (loaded: LoadedItem, index: number) => Promise<T>,
  ): Promise<(T & { index: number })[]> =>
    Promise.all(indexes.map(async (index) => ({ ...(await onPage(item, index, use)), index })));
  const shapes = (item: string, indexes: number[]): Promise<IndexedShape[]> =>
    onPages(item, indexes, (loaded, index) => loaded.index.shape(index));
  const onItem = async <T>(
    item: string,
    ofAllPictures: (catalog: Catalog) => T,
    use: (loaded: LoadedItem) => T | Promise<T>,
  ): Promise<T> => {
    const catalog = await catalogs.current();
    return catalog.isAllPictures(item)
      ? ofAllPictures(catalog)
      : use(await loans.get(catalog.served(item)));
  };

  return {
    'visit.launch': async ({ path }) => launchFor(await catalogs.current(), path),
    'visit.picture': async ({ item, index }) =>
      pictureIdOf((await catalogs.current()).page(item, index)),
    'items.open': async ({ paths: [key = ''], volume, joins }) => {
      const catalog = await catalogs.withUploads();
      if (catalog.isAllPictures(key)) return allPicturesSummary(catalog, 0);
      const named = catalog.served(key);
      if (joins) return allPicturesSummary(catalog, catalog.startOf(named));
      const volumes = volumesOf(catalog, named);
      const loaded = await loans.get(volumes.find(({ card }) => card.volume === volume) ?? named);
      void loans.measure(loaded);
      return summaryOf(loaded, volumes);
    },
    'items.neighbour': async ({ path, step }) => {
      const { items } = await catalogs.current();
      const place = items.findIndex(({ key }) => key === path);
      return (place !== -1 && items[place + step]?.key) || null;
    },
    'entries.brief': ({ item }) =>
      onItem<(string | PageEntry)[]>(item, allPicturesNames, (loaded) => loaded.briefEntries()),
    // One visitor's view must not cancel another's pages, so these only answer.
    'thumbs.want': ({ item, indexes }) => shapes(item, indexes),
    'pages.want': ({ item, shown, next }) => shapes(item, [...shown, ...next]),
    'thumbs.embedded': ({ item, indexes }) =>
      Promise.all(
        indexes.map((index) =>
          onPage(item, index, (loaded, at) => loaded.images.embeddedThumbnail(at)),
        ),
      ),
    'pages.details': ({ item, index }) => onPage(item, index, (loaded, at) => loaded.details(at)),
    'pages.margins': ({ item, index }) =>
      onPage(item, index, (loaded, at) => loaded.images.margins(at)),
    'pages.facts': ({ item, indexes }) => onPages(item, indexes, factsOf),
    'text.status': ({ item }) =>
      onItem(
        item,
        () => ({ origin: null, pages: 0, work: null, language: null, warnings: [] }),
        // It waits, as the events that would tell the rest may be another process's.
        (loaded) => loaded.text.read().then(() => loaded.text.status()),
      ),
    'text.page': ({ item, index }) => onPage(item, index, textOfPage),
    'text.search': ({ item, query }) => {
      const terms = parseQuery(query);
      const byName = (catalog: Catalog): number[] =>
        allPicturesNames(catalog).flatMap((name, index) =>
          terms.length > 0 && terms.every((term) => holdsTerm(descriptionTokens(name), term))
            ? index
            : [],
        );
      return onItem(item, byName, (loaded) => pagesMatching(loaded, terms));
    },
    'text.hits': ({ item, query, indexes }) =>
      onPages(item, indexes, (loaded, index) => hitOn(loaded, index, parseQuery(query))),
    'shelf.list': async () => {
      const catalog = await catalogs.withUploads();
      void text.catchUp(catalog);
      return {
        items: catalog.items.map(shelfItemOf),
        folders: [],
        arrangement: { ...DEFAULT_ARRANGEMENT, sort: 'title' },
      };
    },
    'shelf.search': async ({ query, skip, limit }) =>
      text.search(await catalogs.current(), parseQuery(query), skip, limit),
  };
}
