import { type KeyboardEvent, type ReactNode, useEffect, useMemo, useState } from 'react';
import type { Output } from '../../../shared/contract/index.ts';
import type { Language } from '../../../shared/contract/settings.ts';
import type { ItemHits, ShelfItem } from '../../../shared/model/shelf.ts';
import { strings } from '../../../shared/strings/index.ts';
import { explain } from '../../../shared/strings/phrases.ts';
import { parseQuery } from '../../../shared/text/search.ts';
import { useAnswer, useServices } from '../../state/services.ts';
import { IconButton } from '../../ui/buttons.tsx';
import { FoundPhotos, PHOTOS_SHOWN } from './FoundPhotos.tsx';
import { arrange, type TitleFinder } from './arrange.ts';
import { Cover } from './Cover.tsx';
import { ASK_AGAIN_MS, useShelf, useShelfStore } from './shelf-state.ts';
import { ShelfGrid } from './ShelfGrid.tsx';
import { byline } from './ShelfTile.tsx';

const ITEMS_A_BATCH = 6;

function FoundItem({
  item,
  hits,
  query,
}: {
  item: ShelfItem;
  hits: ItemHits;
  query: string;
}): ReactNode {
  const { openItem } = useShelfStore().getState();
  const about = [byline(item), item.isOffline && strings.shelf.offline];
  return (
    <li className="found">
      <Cover item={item} />
      <div>
        <h3 dir="auto">{item.title}</h3>
        <small dir="auto">
          {[...about, strings.shelf.search.matches(hits.count)].filter(Boolean).join(' · ')}
        </small>
        {hits.first.map(({ index, label, snippet }) => (
          <button
            key={index}
            type="button"
            className="found-hit"
            data-own-arrows
            onClick={() => openItem(item, { page: index, query })}
          >
            <strong>
              {label ? strings.item.printed([label]) : strings.search.page(index + 1)}
            </strong>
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

type Found = Output<'shelf.search'> | { failure: string };

/** It asks again when the items change, and for as long as the answer is missing or partial. */
function useFound(query: string, skip: number, items: ShelfItem[]): Found | undefined {
  const { engine } = useServices();
  const [found, setFound] = useState<Found>();
  useEffect(() => {
    let isCurrent = true;
    let timer: number | undefined;
    const ask = async (): Promise<void> => {
      const answer = await engine
        .call('shelf.search', { query, skip, limit: ITEMS_A_BATCH })
        .catch((error: unknown) => ({ failure: explain(error) }));
      if (!isCurrent) return;
      setFound(answer);
      if ('failure' in answer || answer.isPartial)
        timer = window.setTimeout(() => void ask(), ASK_AGAIN_MS);
    };
    void ask();
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [engine, query, skip, items]);
  return found;
}

interface BatchProps {
  items: ShelfItem[];
  query: string;
  skip: number;
  hasOthers: boolean;
}

/** Some of the items with a page that matches, and after them, on request, the next ones. */
function Batch({ items, query, skip, hasOthers }: BatchProps): ReactNode {
  const answer = useFound(query, skip, items);
  const shelfFailure = useShelf((state) => state.failure);
  const [wantsMore, setWantsMore] = useState(false);
  if (!answer) return null;
  if ('failure' in answer)
    return (
      <div className="shelf-nothing" role="alert">
        <h2>{strings.shelf.search.failed}</h2>
        {answer.failure !== shelfFailure && <p>{answer.failure}</p>}
      </div>
    );
  const stillSearching = answer.isPartial && !wantsMore && (
    <p className="found-partial" role="status">
      {strings.shelf.search.partial}
    </p>
  );
  if (answer.found.length === 0 && answer.isPartial) return stillSearching;
  if (answer.found.length === 0)
    return (
      <div className="shelf-nothing" role="status" hidden={hasOthers || skip > 0}>
        <h2>{strings.shelf.search.nothing(query)}</h2>
        <p>{strings.shelf.search.hint}</p>
      </div>
    );
  return (
    <>
      {skip === 0 && <h2>{strings.shelf.search.pages}</h2>}
      <ul className="found-list">
        {answer.found.map((hits) => {
          const item = items.find(({ id }) => id === hits.id);
          return item && <FoundItem key={hits.id} {...{ item, hits, query }} />;
        })}
      </ul>
      {stillSearching}
      {wantsMore ? (
        <Batch {...{ items, query, hasOthers }} skip={skip + ITEMS_A_BATCH} />
      ) : (
        answer.hasMore && (
          <IconButton
            label={strings.shelf.search.more}
            className="filled found-more"
            onClick={() => setWantsMore(true)}
            showsLabel
          />
        )
      )}
    </>
  );
}

interface SearchResultsProps {
  items: ShelfItem[];
  findTitles: TitleFinder;
  query: string;
}

export function SearchResults({ items, findTitles, query }: SearchResultsProps): ReactNode {
  const sort = useShelf(({ arrangement }) => arrangement.sort);
  const entries = useMemo(
    () => arrange(findTitles(parseQuery(query)), { sort, filter: 'all', groupsSeries: false }),
    [findTitles, query, sort],
  );
  const { host } = useServices();
  const language = strings.language as Language;
  const photos = useAnswer(
    'photos.find',
    host.visitor ? null : { query, language, limit: PHOTOS_SHOWN },
    items,
  );
  // Until the photos have answered, it is too soon to say that nothing matches.
  const hasOthers = entries.length > 0 || (!host.visitor && photos !== null);

  return (
    <>
      {entries.length > 0 && (
        <section aria-label={strings.shelf.search.titles}>
          <h2>{strings.shelf.search.titles}</h2>
          <ShelfGrid
            key={query}
            entries={entries}
            label={strings.shelf.search.titles}
            startsFolded
          />
        </section>
      )}
      {photos && <FoundPhotos found={photos} query={query} />}
      <section onKeyDown={stepThroughHits}>
        <Batch key={query} items={items} query={query} skip={0} hasOthers={hasOthers} />
      </section>
    </>
  );
}
