/** The calls that a visitor may make. Any other is refused, as it is not in this table. */
import { keyIn, parseAddress } from '../../../shared/addresses.ts';
import { DEFAULT_ARRANGEMENT } from '../../../shared/calls/shelf.ts';
import type { CallHandlers, IndexedShape, Launch } from '../../../shared/contract.ts';
import type { ItemSummary, PageEntry } from '../../../shared/model.ts';
import type { ShelfItem } from '../../../shared/shelf.ts';
import { holdsTerm, noteTokens } from '../../../shared/text/notes.ts';
import { parseQuery } from '../../../shared/text/search.ts';
import type { LoadedItem } from '../../library/loaded-item.ts';
import { factsOf } from '../../library/page-facts.ts';
import { hitOn, pagesMatching, textOfPage } from '../../library/text-search.ts';
import type { Catalogue } from './catalogue.ts';
import { type Edition, nothingHere, pictureIdOf } from './edition.ts';
import { everythingNames, everythingSummary } from './everything.ts';
import type { Loans } from './loans.ts';
import type { Publication } from './publication.ts';
import type { ServedText } from './served-text.ts';

export interface Stock {
  catalogue: Catalogue;
  loans: Loans;
  text: ServedText;
}

function volumesOf({ publications }: Edition, { path }: Publication): Publication[] {
  return publications.filter((other) => other.path === path);
}

/** Field by field, so that nothing of the owner's can come along. */
function summaryOf({ id, item }: LoadedItem, volumes: Publication[]): ItemSummary {
  const { title, kind, direction, metadata, volume, contents, warnings, start } = item;
  return {
    ...{ id, title, kind, direction, metadata, volume, contents, warnings, position: start },
    volumes: volumes.flatMap(({ card }) => card.volume ?? []),
    ...{ openedAtPicture: false, encoding: null, others: { videos: 0, files: 0 }, view: {} },
  };
}

function shelfItemOf({ id, key, card, pageNames }: Publication): ShelfItem {
  return {
    ...{ ...card, id, path: key, cover: id, pageCount: pageNames.length },
    ...{ position: 0, isFinished: false, isOffline: false, openedAt: null },
  };
}

/** A photo or a slideshow goes on across all the sources. A page of a book is read in its book. */
function launchFor(edition: Edition, path: string): Launch {
  const address = parseAddress(path);
  if (address === null || address === 'bad-delay') throw nothingHere();
  if (address.kind === 'shelf') return { paths: [] };
  if (address.kind === 'item') return { paths: [address.key] };

  const { publication, index } = edition.picture(
    address.kind === 'picture' ? address.picture : edition.randomPicture(),
  );
  const { playing } = address;
  if (!playing && publication.card.kind !== 'album')
    return { paths: [publication.key], page: index };
  const page = edition.startOf(publication) + index;
  return { paths: [keyIn(edition.everythingId)], page, slideshow: Boolean(playing), ...playing };
}

export function visitorCalls({ catalogue, loans, text }: Stock): Partial<CallHandlers> {
  const onPage = async <T>(
    item: string,
    index: number,
    use: (loaded: LoadedItem, index: number) => Promise<T>,
  ): Promise<T> => {
    const page = (await catalogue.current()).page(item, index);
    return use(await loans.get(page.publication), page.index);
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
    ofEverything: (edition: Edition) => T,
    use: (loaded: LoadedItem) => T | Promise<T>,
  ): Promise<T> => {
    const edition = await catalogue.current();
    return edition.isEverything(item)
      ? ofEverything(edition)
      : use(await loans.get(edition.publication(item)));
  };

  return {
    'visit.launch': async ({ path }) => launchFor(await catalogue.current(), path),
    'visit.picture': async ({ item, index }) =>
      pictureIdOf((await catalogue.current()).page(item, index)),
    'items.open': async ({ paths: [key = ''], volume, joins }) => {
      const edition = await catalogue.withUploads();
      if (edition.isEverything(key)) return everythingSummary(edition, 0);
      const named = edition.publication(key);
      if (joins) return everythingSummary(edition, edition.startOf(named));
      const volumes = volumesOf(edition, named);
      const loaded = await loans.get(volumes.find(({ card }) => card.volume === volume) ?? named);
      void loans.measure(loaded);
      return summaryOf(loaded, volumes);
    },
    'items.neighbour': async ({ path, step }) => {
      const { publications } = await catalogue.current();
      const place = publications.findIndex(({ key }) => key === path);
      return (place !== -1 && publications[place + step]?.key) || null;
    },
    'entries.brief': ({ item }) =>
      onItem<(string | PageEntry)[]>(item, everythingNames, (loaded) => loaded.briefEntries()),
    // One visitor's view must not cancel another's pages, so these only answer.
    'thumbs.want': ({ item, indexes }) => shapes(item, indexes),
    'pages.want': ({ item, shown, next }) => shapes(item, [...shown, ...next]),
    'thumbs.glimpse': ({ item, indexes }) =>
      Promise.all(
        indexes.map((index) => onPage(item, index, (loaded, at) => loaded.images.glimpse(at))),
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
      const byName = (edition: Edition): number[] =>
        everythingNames(edition).flatMap((name, index) =>
          terms.length > 0 && terms.every((term) => holdsTerm(noteTokens(name), term)) ? index : [],
        );
      return onItem(item, byName, (loaded) => pagesMatching(loaded, terms));
    },
    'text.hits': ({ item, query, indexes }) =>
      onPages(item, indexes, (loaded, index) => hitOn(loaded, index, parseQuery(query))),
    'shelf.list': async () => {
      const edition = await catalogue.withUploads();
      void text.catchUp(edition);
      return {
        items: edition.publications.map(shelfItemOf),
        folders: [],
        arrangement: { ...DEFAULT_ARRANGEMENT, sort: 'title' },
      };
    },
    'shelf.search': async ({ query, skip, limit }) =>
      text.search(await catalogue.current(), parseQuery(query), skip, limit),
  };
}
