/** The calls that a visitor may make. Any other is refused, as it is not in this table. */
import { keyIn, parseAddress } from '../../../shared/contract/addresses.ts';
import type { CallHandlers } from '../../../shared/contract/index.ts';
import type { Launch } from '../../../shared/contract/items.ts';
import type { IndexedShape } from '../../../shared/contract/pages.ts';
import { DEFAULT_ARRANGEMENT } from '../../../shared/contract/shelf.ts';
import type { PageEntry } from '../../../shared/model/item.ts';
import type { ShelfItem } from '../../../shared/model/shelf.ts';
import { descriptionTokens, holdsTerm } from '../../../shared/text/descriptions.ts';
import { parseQuery } from '../../../shared/text/search.ts';
import { type LoadedItem, readOnlyHandlers } from '../../engine/engine.ts';
import { notFound } from '../http/responses.ts';
import {
  allPicturesNames,
  allPicturesSummary,
  type Catalog,
  pictureIdOf,
  type ServedItem,
  summaryOf,
} from './catalog.ts';
import { ServedLibrary } from './served-library.ts';

function volumesOf({ items }: Catalog, { path }: ServedItem): ServedItem[] {
  return items.filter((other) => other.path === path);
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

export function visitorCalls(library: ServedLibrary): Partial<CallHandlers> {
  const { catalogs, findPage } = library;
  const readOnly = readOnlyHandlers(findPage);
  // The library may hold text from files that only the owner may read. Reading replaces it.
  const withOwnText = readOnlyHandlers(async (item, index) => {
    const found = await findPage(item, index);
    await found.loaded.text.read();
    return found;
  });
  const shapes = (item: string, indexes: number[]): Promise<IndexedShape[]> =>
    Promise.all(
      indexes.map(async (asked) => {
        const { loaded, index } = await findPage(item, asked);
        return { ...(await loaded.index.shape(index)), index: asked };
      }),
    );
  const onItem = async <T>(
    item: string,
    ofAllPictures: (catalog: Catalog) => T,
    use: (loaded: LoadedItem) => T | Promise<T>,
  ): Promise<T> => {
    const catalog = await catalogs.current();
    return catalog.isAllPictures(item)
      ? ofAllPictures(catalog)
      : use(await library.load(catalog.served(item)));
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
      const loaded = await library.load(
        volumes.find(({ card }) => card.volume === volume) ?? named,
      );
      loaded.measureInBackground();
      return summaryOf(loaded, volumes);
    },
    'items.neighbour': async ({ path, step }) => {
      const { items } = await catalogs.current();
      const place = items.findIndex(({ key }) => key === path);
      return (place !== -1 && items[place + step]?.key) || null;
    },
    'entries.list': ({ item }) =>
      onItem<(string | PageEntry)[]>(item, allPicturesNames, (loaded) => loaded.briefEntries()),
    // These return sizes but set no priorities, as one visitor must not cancel another's pages.
    'thumbs.want': ({ item, indexes }) => shapes(item, indexes),
    'pages.want': ({ item, shown, next }) => shapes(item, [...shown, ...next]),
    'thumbs.embedded': readOnly['thumbs.embedded'],
    'pages.details': readOnly['pages.details'],
    'pages.margins': readOnly['pages.margins'],
    'pages.preparation': readOnly['pages.preparation'],
    'pages.facts': readOnly['pages.facts'],
    'text.page': withOwnText['text.page'],
    'text.hits': withOwnText['text.hits'],
    'text.status': ({ item }) =>
      onItem(
        item,
        () => ({ origin: null, pages: 0, work: null, language: null, warnings: [] }),
        // It waits for the text, since behind a proxy the progress events may come from another
        // process.
        (loaded) => loaded.text.read().then(() => loaded.text.status()),
      ),
    'text.search': ({ item, query }) => {
      const terms = parseQuery(query);
      const byName = (catalog: Catalog): number[] =>
        allPicturesNames(catalog).flatMap((name, index) =>
          terms.length > 0 && terms.every((term) => holdsTerm(descriptionTokens(name), term))
            ? index
            : [],
        );
      return onItem(item, byName, (loaded) =>
        loaded.text.read().then(() => loaded.search.pages(terms)),
      );
    },
    'shelf.list': async () => {
      const catalog = await catalogs.withUploads();
      void library.indexText();
      return {
        items: catalog.items.map(shelfItemOf),
        folders: [],
        arrangement: { ...DEFAULT_ARRANGEMENT, sort: 'title' },
      };
    },
    'shelf.search': ({ query, skip, limit }) => library.search(parseQuery(query), skip, limit),
  };
}
