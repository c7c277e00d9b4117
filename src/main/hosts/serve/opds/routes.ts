/** The OPDS catalogue, for comic and book apps. */
import { Hono } from 'hono/tiny';
import { strings } from '../../../../shared/strings/index.ts';
import type { Picture } from '../../../engine/engine.ts';
import { notFound, respond } from '../../http/responses.ts';
import { keyInAddress } from '../access.ts';
import type { Catalog } from '../catalog.ts';
import type { ServedItem } from '../served-item.ts';
import { originFor } from '../other-sites.ts';
import type { ServedLibrary } from '../served-library.ts';
import {
  feed,
  type FeedContext,
  itemEntry,
  searchDescription,
  type Section,
  sectionEntry,
} from './feeds.ts';
import { fileResponse, pageResponse } from './files.ts';
import { inOrder, Listing } from './listing.ts';

const TITLES = { all: 'All titles', series: 'Series', newest: 'Recently added' };

const COVER_SIDES = { cover: 1200, thumbnail: 400 };
/** For an app that names no width. The height leaves room for a webtoon's strips. */
const LARGEST_PAGE = { width: 4096, height: 16_384 };

function startFeed(context: FeedContext, { items, series }: Listing): Picture {
  const sections: Section[] = [
    { path: '/all', title: TITLES.all, kind: 'acquisition', count: items.length },
    { path: '/series', title: TITLES.series, kind: 'navigation', count: series.size },
    { path: '/new', title: TITLES.newest, kind: 'acquisition', count: items.length },
  ];
  const shown = sections.filter(({ count }, at) => at === 0 || count > 0);
  return feed(context, { title: strings.appName, kind: 'navigation' }, shown, sectionEntry);
}

function seriesFeed(context: FeedContext, { series }: Listing): Picture {
  return feed(
    context,
    { title: TITLES.series, kind: 'navigation' },
    [...series.values()],
    (_, each) => {
      const { id, name: title, items } = each;
      return sectionEntry(context, {
        path: `/series/${id}`,
        title,
        kind: 'acquisition',
        count: items.length,
        cover: inOrder(each)[0],
      });
    },
  );
}

function itemsFeed(context: FeedContext, title: string, items: readonly ServedItem[]): Picture {
  return feed(context, { title, kind: 'acquisition' }, items, itemEntry);
}

export function opdsRoutes(library: ServedLibrary): Hono {
  const listings = new WeakMap<Catalog, Listing>();
  const answer = async (
    request: Request,
    write: (context: FeedContext, listing: Listing) => Picture,
  ): Promise<Response> => {
    const [catalog, url] = [await library.catalogs.withUploads(), new URL(request.url)];
    const listing = listings.get(catalog) ?? new Listing(catalog);
    listings.set(catalog, listing);
    const context = {
      url,
      origin: originFor(request).origin,
      key: keyInAddress(url),
      changedAt: listing.changedAt,
    };
    return respond(write(context, listing), 'no-cache');
  };
  const itemAt = async (key: string): Promise<ServedItem> =>
    (await library.catalogs.withUploads()).served(key);

  return new Hono()
    .get('/', ({ req }) => answer(req.raw, startFeed))
    .get('/all', ({ req }) =>
      answer(req.raw, (context, { byTitle }) => itemsFeed(context, TITLES.all, byTitle)),
    )
    .get('/new', ({ req }) =>
      answer(req.raw, (context, { newestFirst }) => itemsFeed(context, TITLES.newest, newestFirst)),
    )
    .get('/series', ({ req }) => answer(req.raw, seriesFeed))
    .get('/series/:id', ({ req }) =>
      answer(req.raw, (context, { series }) => {
        const found = series.get(req.param('id'));
        if (!found) throw notFound();
        return itemsFeed(context, found.name, inOrder(found));
      }),
    )
    .get('/search.xml', ({ req }) => answer(req.raw, searchDescription))
    .get('/search', ({ req }) => {
      const text = req.query('q') ?? '';
      return answer(req.raw, (context, listing) => itemsFeed(context, text, listing.search(text)));
    })
    .get('/items/:key/:size{cover|thumbnail}', async ({ req }) => {
      const loaded = await library.load(await itemAt(req.param('key')));
      const side = COVER_SIDES[req.param('size') as keyof typeof COVER_SIDES];
      return pageResponse(req.raw, loaded, loaded.item.cover ?? 0, { width: side, height: side });
    })
    .get('/items/:key/pages/:index{\\d+}', async ({ req }) => {
      const loaded = await library.load(await itemAt(req.param('key')));
      // An app that does not know `{maxWidth}` sends it as it is.
      const asked = Number(/^[1-9]\d*$/.exec(req.query('width') ?? '')?.[0] ?? Infinity);
      const box = { ...LARGEST_PAGE, width: Math.min(asked, LARGEST_PAGE.width) };
      return pageResponse(req.raw, loaded, Number(req.param('index')), box);
    })
    .get('/items/:key/:name{file\\.\\w+}', async ({ req }) => {
      const served = await itemAt(req.param('key'));
      return fileResponse(req.raw, served, await library.load(served));
    });
}
