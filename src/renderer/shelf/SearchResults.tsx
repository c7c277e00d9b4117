import { type KeyboardEvent, type ReactNode, useMemo, useState } from 'react';
import type { ShelfItem } from '../../shared/shelf.ts';
import { parseQuery } from '../../shared/text/search.ts';
import { words } from '../../shared/words/index.ts';
import { IconButton } from '../controls/buttons.tsx';
import { useAnswer } from '../controls/use-answer.ts';
import { arrange, type TitleFinder } from './arrange.ts';
import { Cover } from './Cover.tsx';
import { useShelf, useShelfStore } from './shelf-store.ts';
import { StackGrid } from './StackGrid.tsx';
import { byline } from './StackTile.tsx';

const ITEMS_A_BATCH = 10;

function ItemHits({ item, query }: { item: ShelfItem; query: string }): ReactNode {
  const { openItem } = useShelfStore().getState();
  const hits = useAnswer('shelf.hits', { id: item.id, query }, item);
  const about = [byline(item), item.isOffline && words.shelf.offline];
  return (
    <li className="found" aria-busy={!hits}>
      <Cover item={item} />
      <div>
        <h3 dir="auto">{item.title}</h3>
        <small dir="auto">
          {[...about, hits && words.shelf.search.matches(hits.count)].filter(Boolean).join(' · ')}
        </small>
        {hits?.first.map(({ index, label, snippet }) => (
          <button
            key={index}
            type="button"
            className="found-hit"
            data-own-arrows
            onClick={() => openItem(item, { page: index, query })}
          >
            <strong>{label ? words.item.printed([label]) : words.search.page(index + 1)}</strong>
            <span dir="auto">
              {snippet.map(({ text, isMatch }, at) =>
                isMatch ? <mark key={at}>{text}</mark> : text,
              )}
            </span>
          </button>
        ))}
      </div>
    </li>
  );
}

function stepThroughHits(event: KeyboardEvent<HTMLElement>): void {
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step) return;
  event.preventDefault();
  const hits = [...event.currentTarget.querySelectorAll<HTMLElement>('.found-hit')];
  hits[hits.indexOf(event.target as HTMLElement) + step]?.focus();
}

/** The items with a page that matches. More are added below those that are shown. */
function PagesFound({
  items,
  query,
  hasTitles,
}: {
  items: ShelfItem[];
  query: string;
  hasTitles: boolean;
}): ReactNode {
  const [limit, setLimit] = useState(ITEMS_A_BATCH);
  const answer = useAnswer('shelf.search', { query, limit }, items);
  const [found, setFound] = useState(answer);
  if (answer && answer !== found) setFound(answer);
  const byId = useMemo(() => new Map(items.map((item) => [item.id, item])), [items]);

  if (!found?.ids.length)
    return (
      <div aria-busy={!found}>
        {found && !hasTitles && (
          <div className="shelf-nothing" role="status">
            <h2>{words.shelf.search.nothing(query)}</h2>
            <p>{words.shelf.search.hint}</p>
          </div>
        )}
      </div>
    );
  return (
    <section aria-label={words.shelf.search.pages}>
      <h2>{words.shelf.search.pages}</h2>
      <ul className="found-list" onKeyDown={stepThroughHits}>
        {found.ids
          .flatMap((id) => byId.get(id) ?? [])
          .map((item) => (
            <ItemHits key={item.id} item={item} query={query} />
          ))}
      </ul>
      {found.hasMore && (
        <IconButton
          label={words.shelf.search.more}
          className="filled found-more"
          onClick={() => setLimit(limit + ITEMS_A_BATCH)}
          showsLabel
        />
      )}
    </section>
  );
}

interface SearchResultsProps {
  items: ShelfItem[];
  findTitles: TitleFinder;
  query: string;
}

export function SearchResults({ items, findTitles, query }: SearchResultsProps): ReactNode {
  const sort = useShelf(({ arrangement }) => arrangement.sort);
  const stacks = useMemo(
    () => arrange(findTitles(parseQuery(query)), { sort, filter: 'all', groupsSeries: false }),
    [findTitles, query, sort],
  );
  return (
    <>
      {stacks.length > 0 && (
        <section aria-label={words.shelf.search.titles}>
          <h2>{words.shelf.search.titles}</h2>
          <StackGrid key={query} stacks={stacks} label={words.shelf.search.titles} startsFolded />
        </section>
      )}
      <PagesFound key={query} items={items} query={query} hasTitles={stacks.length > 0} />
    </>
  );
}
