/** The calls that a visitor may make. Any other is refused, as it is not in this table. */
import { keyIn, parseAddress } from '../../../shared/contract/addresses.ts';
import type { CallHandlers } from '../../../shared/contract/index.ts';
import type { Launch } from '../../../shared/contract/items.ts';
import type { IndexedShape } from '../../../shared/contract/pages.ts';
import { DEFAULT_ARRANGEMENT } from '../../../shared/contract/shelf.ts';
import type { ShelfItem } from '../../../shared/model/shelf.ts';
import { parseQuery } from '../../../shared/text/search.ts';
import { ItemHandle } from '../../engine/engine.ts';
import { notFound } from '../http/responses.ts';
import { type Catalog, pictureIdOf, summaryOf } from './catalog.ts';
import type { ServedItem } from './served-item.ts';
import type { ServedLibrary } from './served-library.ts';

function volumesOf({ items }: Catalog, { path }: ServedItem): ServedItem[] {
  return items.filter((other) => other.path === path);
}

function shelfItemOf({ id, key, card, pageNames }: ServedItem): ShelfItem {
  return {
    ...{ ...card, id, path: key, cover: id, pageCount: pageNames.length },
    ...{ position: 0, isFinished: false, isOffline: false, openedAt: null },
  };
}

/**
 * A photo or a slideshow goes on across all the sources, unless it was `within` something before the
 * page was reloaded. A page of a book is read in its book.
 */
function launchFor(catalog: Catalog, path: string, within = ''): Launch {
  const address = parseAddress(path);
  if (address === null || address === 'bad-delay') throw notFound();
  if (address.kind === 'shelf') return { paths: [] };
  const joined = catalog.joined(within);
  if (address.kind === 'item')
    return { paths: [joined && keyIn(joined.id) === address.key ? joined.id : address.key] };

  const { served, index } = catalog.picture(
    address.kind === 'picture' ? address.picture : catalog.randomPicture(),
  );
  const { playing } = address;
  const how = { slideshow: Boolean(playing), ...playing };
  if (keyIn(within) === served.key || (!joined && !playing && served.card.kind !== 'album'))
    return { paths: [served.key], page: index, ...how };
  const album = joined?.items.includes(served) ? joined : catalog.allPictures;
  return { paths: [album.id], page: album.startOf(served) + index, ...how };
}

export function visitorCalls(library: ServedLibrary): Partial<CallHandlers> {
  const { catalogs, findPage, search } = library;
  const readOnly = ItemHandle.readOnlyHandlers(findPage);
  // A visitor's index is filled when it is first needed, by whichever process is asked.
  const withOwnText = ItemHandle.readOnlyHandlers(async (item, asked) => {
    const { served, index } = (await catalogs.current()).page(item, asked);
    const loaded = await library.load(served);
    await loaded.readText();
    return { loaded, index };
  });
  const shapes = (item: string, indexes: number[]): Promise<IndexedShape[]> =>
    Promise.all(
      indexes.map(async (index) => ({
        ...(await (await findPage(item, index)).loaded.shape(index)),
        index,
      })),
    );

  return {
    'visit.launch': async ({ path, within }) => launchFor(await catalogs.current(), path, within),
    'visit.picture': async ({ item, index }) =>
      pictureIdOf((await catalogs.current()).page(item, index)),
    'items.open': async ({ paths, volume, joins }) => {
      const catalog = await catalogs.withUploads();
      const [key = ''] = paths;
      const joined = joins ? catalog.join(paths) : catalog.joined(key);
      if (joined) return summaryOf(await library.loadById(joined.id), []);
      const named = catalog.served(key);
      const volumes = volumesOf(catalog, named);
      const served = volumes.find(({ card }) => card.volume === volume) ?? named;
      const loaded = await library.load(served);
      search.noteOpened(served);
      loaded.measureInBackground();
      return summaryOf(loaded, volumes);
    },
    'items.neighbour': async ({ path, step }) => {
      const { items } = await catalogs.current();
      const place = items.findIndex(({ key }) => key === path);
      return (place !== -1 && items[place + step]?.key) || null;
    },
    'entries.list': async ({ item }) => (await library.loadById(item)).briefEntries(),
    // These return sizes but set no priorities, as one visitor must not cancel another's pages.
    'thumbs.want': ({ item, indexes }) => shapes(item, indexes),
    'pages.want': ({ item, shown, next }) => shapes(item, [...shown, ...next]),
    'thumbs.embedded': readOnly['thumbs.embedded'],
    'pages.details': readOnly['pages.details'],
    'pages.margins': readOnly['pages.margins'],
    'pages.preparation': readOnly['pages.preparation'],
    'pages.facts': readOnly['pages.facts'],
    'text.page': withOwnText['text.page'],
    'text.words': withOwnText['text.words'],
    'text.hits': withOwnText['text.hits'],
    'text.status': async ({ item }) => {
      const loaded = await library.loadById(item);
      // It waits for the text, since behind a proxy the progress events may come from another process.
      await loaded.readText();
      return loaded.textStatus();
    },
    'text.search': async ({ item, query }) => {
      const joined = (await catalogs.current()).joined(item);
      return joined
        ? search.inJoined(joined, parseQuery(query))
        : search.inItem(await library.loadById(item), parseQuery(query));
    },
    'shelf.list': async () => {
      const catalog = await catalogs.withUploads();
      void search.indexText();
      return {
        items: catalog.items.map(shelfItemOf),
        folders: [],
        arrangement: { ...DEFAULT_ARRANGEMENT, sort: 'title' },
      };
    },
    'shelf.search': ({ query, skip, limit }) => search.shelf(parseQuery(query), skip, limit),
  };
}
