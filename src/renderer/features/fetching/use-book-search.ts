import { useRef, useState } from 'react';
import type { Cause } from '../../../shared/causes.ts';
import type { FoundBooks } from '../../../shared/contract/fetching.ts';
import { causeOf } from '../../../shared/errors.ts';
import { useServices } from '../../state/services.ts';

export interface BookSearch extends FoundBooks {
  query: string;
  /** How many pages of results `books` holds. */
  pages: number;
  isBusy: boolean;
  failure?: Cause;
}

/** Asks only when told to, never while the user types. */
export function useBookSearch(): {
  search: BookSearch | undefined;
  find: (query: string) => void;
  findMore: () => void;
} {
  const { engine } = useServices();
  const [search, setSearch] = useState<BookSearch>();
  const latest = useRef(0);

  const addPage = async (before: BookSearch): Promise<void> => {
    const turn = ++latest.current;
    const pages = before.pages + 1;
    setSearch({ ...before, isBusy: true, failure: undefined });
    const change = await engine.call('fetching.find', { query: before.query, page: pages }).then(
      ({ books, hasMore }) => {
        // The order can shift between two pages.
        const byIdentifier = new Map(
          [...before.books, ...books].map((book) => [book.identifier, book]),
        );
        return { books: [...byIdentifier.values()], hasMore, pages, failure: undefined };
      },
      (error: unknown) => ({ failure: causeOf(error) }),
    );
    if (turn === latest.current) setSearch({ ...before, ...change, isBusy: false });
  };

  return {
    search,
    find: (query) => void addPage({ query, books: [], hasMore: false, pages: 0, isBusy: true }),
    findMore: () => void (search && !search.isBusy && addPage(search)),
  };
}
