import { Search, Landmark } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Fetches, FoundBook } from '../../../shared/contract/fetching.ts';
import { strings } from '../../../shared/strings/index.ts';
import { causeAsSentence } from '../../../shared/strings/phrases.ts';
import { useServices } from '../../state/services.ts';
import { Dialog } from '../../ui/Dialog.tsx';
import { BookRow } from './BookRow.tsx';
import { BooksFolder } from './BooksFolder.tsx';
import { type BookSearch, useBookSearch } from './use-book-search.ts';

function summaryOf(search: BookSearch | undefined): string {
  if (!search) return strings.fetching.hint;
  if (search.isBusy) return strings.fetching.searching;
  if (search.failure) return causeAsSentence(search.failure);
  const { length } = search.books;
  return length > 0 ? strings.fetching.found(length) : strings.fetching.nothingFound;
}

export function GetBookDialog({
  folder,
  fetches,
  onClose,
}: Fetches & { onClose: () => void }): ReactNode {
  const { app } = useServices();
  const [typed, setTyped] = useState('');
  const { search, find, findMore } = useBookSearch();
  const found = search?.books ?? [];
  const states = new Map(fetches.map(({ book, state }) => [book.identifier, state]));
  // A book that is among the results shows its download there, so that no row moves.
  const earlier = fetches
    .map(({ book }) => book)
    .filter(({ identifier }) => !found.some((book) => book.identifier === identifier));
  const showsSummary = search ? found.length === 0 || !!search.failure : earlier.length === 0;

  const read = (path: string): void => {
    onClose();
    void app.getState().open([path]);
  };
  const section = (heading: string, books: FoundBook[]): ReactNode =>
    books.length > 0 && (
      <section>
        <h3>{heading}</h3>
        <ul>
          {books.map((book) => (
            <BookRow
              key={book.identifier}
              book={book}
              state={states.get(book.identifier)}
              onRead={read}
            />
          ))}
        </ul>
      </section>
    );

  return (
    <Dialog title={strings.fetching.title} className="get-book" onClose={onClose}>
      <form
        role="search"
        onSubmit={(event) => {
          event.preventDefault();
          if (typed.trim()) find(typed.trim());
        }}
      >
        <label className="search-field">
          <Search />
          <input
            dir="auto"
            enterKeyHint="search"
            maxLength={1000}
            aria-label={strings.fetching.field}
            placeholder={strings.fetching.field}
            value={typed}
            onChange={({ target }) => setTyped(target.value)}
          />
        </label>
        <button className="button primary roomy-only">{strings.fetching.search}</button>
      </form>
      <div className="fetch-books">
        {section(strings.fetching.results, found)}
        <div
          className={showsSummary ? 'fetch-summary' : 'visually-hidden'}
          data-failed={!!search?.failure}
        >
          {found.length + earlier.length === 0 && <Landmark />}
          <p role="status">{summaryOf(search)}</p>
        </div>
        {search?.hasMore && (
          <button
            type="button"
            className="button fetch-more"
            aria-disabled={search.isBusy}
            onClick={findMore}
          >
            {strings.fetching.more}
          </button>
        )}
        {section(strings.fetching.downloads, earlier)}
      </div>
      <BooksFolder folder={folder} />
    </Dialog>
  );
}
