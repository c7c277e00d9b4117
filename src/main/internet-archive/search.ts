/** Finds items: by words for a person to choose from, or all that a filter matches. */
import { about, type Cause } from '../../shared/causes.ts';
import type { FoundBooks } from '../../shared/contract/fetching.ts';
import { causeOf, ZipleafError } from '../../shared/errors.ts';
import { isIdentifier } from '../../shared/model/archive-identifiers.ts';
import { TemporaryError } from './answers.ts';
import type { Connection } from './connection.ts';
import { countOf, describeBook, fieldsOf, type Loose, textOf } from './loose-json.ts';

const SUBJECT = 'the search';
const RESULTS_A_PAGE = 30;
const LISTED_A_PAGE = 1000;
/** Advanced search refuses to page past this many results. */
const DEEPEST_RESULT = 10_000;

export interface Filter {
  collection?: string;
  contributor?: string;
  /** Days, as YYYY-MM-DD, between which the item was last changed. */
  from?: string;
  until?: string;
}

export interface Listing {
  identifiers: string[];
  /** Why the list is not whole, if it is not. */
  shortfall?: Cause;
}

interface Page {
  items: (Loose & { identifier: string })[];
  total: number;
}

function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

function filterQuery({ collection, contributor, from, until }: Filter): string {
  return [
    collection && `collection:${collection}`,
    (from ?? until) && `oai_updatedate:[${from ?? '1970-01-01'} TO ${until ?? '9999-12-31'}]`,
    contributor && `contributor:(${quoted(contributor)})`,
  ]
    .filter(Boolean)
    .join(' AND ');
}

/** Every word and "phrase" is quoted, so that nothing typed is read as syntax. */
function wordsQuery(text: string): string {
  const terms = (text.match(/"[^"]+"|[^\s"]+/g) ?? [])
    .filter((term) => /[\p{L}\p{N}]/u.test(term))
    .map((term) => quoted(term.replaceAll('"', '')));
  if (terms.length === 0) return '';
  const itself = isIdentifier(text) ? ` OR identifier:${quoted(text)}` : '';
  return `(${terms.join(' AND ')}${itself}) AND mediatype:texts AND NOT access-restricted-item:true`;
}

function readPage(error: unknown, items: unknown, total: unknown): Page {
  if (error) {
    const cause = { key: 'serverSays', detail: textOf(error) ?? 'error' } as const;
    throw cause.detail.includes('[DEEP_PAGING]')
      ? new ZipleafError('too-large', cause)
      : new TemporaryError(cause);
  }
  if (!Array.isArray(items)) throw new TemporaryError({ key: 'noList' });
  return {
    items: items
      .map(fieldsOf)
      .map((item) => ({ ...item, identifier: textOf(item.identifier) ?? '' })),
    total: countOf(total) ?? 0,
  };
}

function searchPage(
  connection: Connection,
  {
    fields,
    sorts,
    ...rest
  }: { q: string; rows: number; page: number; fields: string[]; sorts: string[] },
): Promise<Page> {
  const parameters = new URLSearchParams({
    q: rest.q,
    rows: `${rest.rows}`,
    page: `${rest.page}`,
    output: 'json',
  });
  for (const field of ['identifier', ...fields]) parameters.append('fl[]', field);
  // Unless the order is total, pages overlap.
  for (const sort of [...sorts, 'identifier asc']) parameters.append('sort[]', sort);
  return connection.json(`advancedsearch.php?${parameters}`, SUBJECT, (answer) => {
    const { error, response } = fieldsOf(answer);
    return readPage(error, fieldsOf(response).docs, fieldsOf(response).numFound);
  });
}

/** The books that anyone may download, the most read first. Pages count from 1. */
export async function searchBooks(
  connection: Connection,
  text: string,
  page: number,
): Promise<FoundBooks> {
  const q = wordsQuery(text.trim());
  if (!q) return { books: [], hasMore: false };
  const { items, total } = await searchPage(connection, {
    q,
    rows: RESULTS_A_PAGE,
    page,
    fields: ['title', 'creator', 'year', 'date'],
    sorts: ['downloads desc'],
  });
  return {
    books: items
      .filter(({ identifier }) => isIdentifier(identifier))
      .map((item) => describeBook(item.identifier, item)),
    hasMore: page * RESULTS_A_PAGE < Math.min(total, DEEPEST_RESULT - RESULTS_A_PAGE),
  };
}

/** The scraping service has no limit of depth, but may end early or go round in a circle. */
async function* scrapedPages(connection: Connection, q: string): AsyncGenerator<Page> {
  const parameters = new URLSearchParams({ q, fields: 'identifier', count: `${LISTED_A_PAGE}` });
  const cursors = new Set<string>();
  for (;;) {
    const path = `services/search/v1/scrape?${parameters}`;
    const { cursor, ...page } = await connection.json(path, SUBJECT, (answer) => {
      const { error, items, total, cursor } = fieldsOf(answer);
      return { ...readPage(error, items, total), cursor: textOf(cursor) };
    });
    yield page;
    if (!cursor || cursors.has(cursor)) return;
    cursors.add(cursor);
    parameters.set('cursor', cursor);
  }
}

async function* searchedPages(connection: Connection, q: string): AsyncGenerator<Page> {
  for (let page = 1; page * LISTED_A_PAGE <= DEEPEST_RESULT; page++)
    yield searchPage(connection, { q, rows: LISTED_A_PAGE, page, fields: [], sorts: [] });
}

/** Lists before anything is fetched, since a cursor need not outlive hours of downloads. */
export async function listItems(
  connection: Connection,
  filter: Filter,
  limit = Infinity,
): Promise<Listing> {
  const found = new Set<string>();
  let total: number | undefined;
  let cause: Cause | undefined;
  const isWhole = (): boolean => total !== undefined && found.size >= Math.min(total, limit);

  // What one service fails to list, the other may.
  for (const pages of [scrapedPages, searchedPages]) {
    const seen = new Set<string>();
    try {
      for await (const page of pages(connection, filterQuery(filter))) {
        const before = seen.size;
        for (const { identifier } of page.items) {
          seen.add(identifier);
          found.add(identifier);
        }
        total = Math.max(total ?? 0, page.total);
        if (seen.size === before || found.size >= limit) break;
        // A reported total can be too low, so only the second service's listing stops at it.
        if (pages === searchedPages && isWhole()) break;
      }
    } catch (error) {
      connection.signal?.throwIfAborted();
      total = total === undefined ? undefined : Math.max(total, found.size + 1);
      cause = causeOf(error);
    }
    if (isWhole()) return { identifiers: [...found].slice(0, limit) };
  }
  if (total === undefined)
    throw new ZipleafError('unreadable', cause ?? { key: 'noList' }, SUBJECT);
  const ended = about(SUBJECT, { key: 'listEndedEarly', number: found.size, total });
  const shortfall: Cause = cause ? { key: 'andAlso', cause: ended, next: cause } : ended;
  return { identifiers: [...found], shortfall };
}
