/** The Atom documents of an OPDS 1.2 catalogue, with the page streaming of OPDS-PSE. */
import { OPDS_PATH } from '../../../../shared/contract/addresses.ts';
import { strings } from '../../../../shared/strings/index.ts';
import { itemSize } from '../../../../shared/strings/phrases.ts';
import { element, type Markup, xmlDocument } from '../../../../shared/text/markup.ts';
import type { Picture } from '../../../engine/engine.ts';
import { notFound } from '../../http/responses.ts';
import { titleOf } from '../catalog.ts';
import type { ServedItem } from '../served-item.ts';

const PAGE_SIZE = 50;
const CATALOGUE_TYPE = 'application/atom+xml;profile=opds-catalog';
const SEARCH_TYPE = 'application/opensearchdescription+xml';
const OPENSEARCH = 'http://a9.com/-/spec/opensearch/1.1/';
const PSE = 'http://vaemendis.net/opds-pse';
const OPDS = 'http://opds-spec.org';

type Kind = 'navigation' | 'acquisition';

/** One request's view of the catalogue. */
export interface FeedContext {
  url: URL;
  origin: string;
  /** The key, if it came in the address. Every link then needs it too. */
  key: string | undefined;
  changedAt: number;
}

export interface Section {
  /** Below /opds. */
  path: string;
  title: string;
  kind: Kind;
  count: number;
  cover?: ServedItem;
}

/** `query` is taken as it is, as it may hold a template's braces. */
function hrefOf({ origin, key }: FeedContext, path: string, ...query: string[]): string {
  const parts = [...query, ...(key ? [`key=${key}`] : [])];
  return `${origin}${OPDS_PATH}${path}${parts.length > 0 ? `?${parts.join('&')}` : ''}`;
}

function link(rel: string, href: string, type: string, more: Record<string, number> = {}): Markup {
  return element('link', { rel, href, type, ...more });
}

function typeOf(kind: Kind): string {
  return `${CATALOGUE_TYPE};kind=${kind}`;
}

function heading(id: string, title: string, changedAt: number): Markup[] {
  return [
    element('id', {}, `urn:zipleaf:${id}`),
    element('title', {}, title),
    element('updated', {}, new Date(changedAt).toISOString()),
  ];
}

function coverLinks(context: FeedContext, { key }: ServedItem): Markup[] {
  return [
    link(`${OPDS}/image`, hrefOf(context, `/items/${key}/cover`), 'image/jpeg'),
    link(`${OPDS}/image/thumbnail`, hrefOf(context, `/items/${key}/thumbnail`), 'image/jpeg'),
  ];
}

export function itemEntry(context: FeedContext, served: ServedItem): Markup {
  const { key, card, pageNames, download } = served;
  const pages = hrefOf(context, `/items/${key}/pages/{pageNumber}`, 'width={maxWidth}');
  return element(
    'entry',
    {},
    heading(key, titleOf(served), card.addedAt),
    card.author && element('author', {}, element('name', {}, card.author)),
    element('content', { type: 'text' }, itemSize(card.kind, pageNames.length)),
    coverLinks(context, served),
    link(
      `${OPDS}/acquisition`,
      hrefOf(context, `/items/${key}/file.${download.extension}`),
      download.type,
    ),
    link(`${PSE}/stream`, pages, 'image/jpeg', { 'pse:count': pageNames.length }),
  );
}

export function sectionEntry(
  context: FeedContext,
  { path, title, kind, count, cover }: Section,
): Markup {
  return element(
    'entry',
    {},
    heading(path, title, context.changedAt),
    element('content', { type: 'text' }, `${count} ${count === 1 ? 'title' : 'titles'}`),
    cover && coverLinks(context, cover),
    link('subsection', hrefOf(context, path), typeOf(kind)),
  );
}

/** The page of `all` that the address asks for. Only its entries are written. */
export function feed<T>(
  context: FeedContext,
  { title, kind }: Pick<Section, 'title' | 'kind'>,
  all: readonly T[],
  toEntry: (context: FeedContext, each: T) => Markup,
): Picture {
  const { pathname, searchParams } = context.url;
  const [page, last] = [
    Number(searchParams.get('page') ?? 1),
    Math.ceil(all.length / PAGE_SIZE) || 1,
  ];
  if (!Number.isInteger(page) || page < 1 || page > last) throw notFound();
  const path = pathname.slice(OPDS_PATH.length);
  const query = searchParams.has('q')
    ? [`q=${encodeURIComponent(searchParams.get('q') ?? '')}`]
    : [];
  const toPage = (rel: string, number: number): Markup =>
    link(
      rel,
      hrefOf(context, path, ...query, ...(number > 1 ? [`page=${number}`] : [])),
      typeOf(kind),
    );
  const skipped = (page - 1) * PAGE_SIZE;
  const root = element(
    'feed',
    {
      xmlns: 'http://www.w3.org/2005/Atom',
      'xmlns:opensearch': OPENSEARCH,
      'xmlns:pse': `${PSE}/ns`,
    },
    heading(`${path || '/'}${query.map((each) => `?${each}`).join()}`, title, context.changedAt),
    element('author', {}, element('name', {}, strings.appName)),
    toPage('self', page),
    link('start', hrefOf(context, ''), typeOf('navigation')),
    link('search', hrefOf(context, '/search.xml'), SEARCH_TYPE),
    page > 1 && [toPage('first', 1), toPage('previous', page - 1)],
    page < last && [toPage('next', page + 1), toPage('last', last)],
    element('opensearch:totalResults', {}, all.length),
    element('opensearch:itemsPerPage', {}, PAGE_SIZE),
    element('opensearch:startIndex', {}, skipped + 1),
    all.slice(skipped, skipped + PAGE_SIZE).map((each) => toEntry(context, each)),
  );
  return { type: typeOf(kind), bytes: Buffer.from(xmlDocument(root)) };
}

export function searchDescription(context: FeedContext): Picture {
  const root = element(
    'OpenSearchDescription',
    { xmlns: OPENSEARCH },
    element('ShortName', {}, strings.appName),
    element('Description', {}, 'Search by title, author or series'),
    element('InputEncoding', {}, 'UTF-8'),
    element('Url', {
      type: typeOf('acquisition'),
      template: hrefOf(context, '/search', 'q={searchTerms}'),
    }),
  );
  return { type: SEARCH_TYPE, bytes: Buffer.from(xmlDocument(root)) };
}
