import './search.css';
import { ChevronDown, ChevronUp } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { COMMANDS } from '../../../shared/commands.ts';
import { strings } from '../../../shared/strings/index.ts';
import type { Snippet } from '../../../shared/text/model.ts';
import { useCommands } from '../../state/commands.ts';
import { isAt, useItem, useItemStore } from '../../state/item.ts';
import { pageName } from '../../state/page-names.ts';
import { useSearch } from '../../state/search.tsx';
import { useAnswer } from '../../state/services.ts';
import { useText } from '../../state/text.tsx';
import { CommandButton } from '../../ui/buttons.tsx';
import { Panel } from '../../ui/Panel.tsx';
import { SearchBox } from '../../ui/SearchBox.tsx';

/** Snippets cost the engine about a millisecond each, so they are fetched as they come into view. */
const HITS_PER_BATCH = 12;

function HitRow({ index, snippet }: { index: number; snippet: Snippet | undefined }): ReactNode {
  const goToHit = useSearch((state) => state.goToHit);
  const name = useItem((state) => pageName(state, index));
  const isCurrent = useItem((state) => isAt(state, index));
  const row = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (isCurrent) row.current?.scrollIntoView({ block: 'nearest' });
  }, [isCurrent]);

  return (
    <button
      ref={row}
      type="button"
      className="panel-row hit"
      aria-current={isCurrent}
      onClick={() => goToHit(index)}
    >
      <strong>{name}</strong>
      <span dir="auto">
        {snippet?.map(({ text, isMatch }, at) => (isMatch ? <mark key={at}>{text}</mark> : text))}
      </span>
    </button>
  );
}

function HitBatch({ indexes, query }: { indexes: number[]; query: string }): ReactNode {
  const item = useItem((state) => state.summary.id);
  const batch = useRef<HTMLDivElement>(null);
  const [wasSeen, setSeen] = useState(false);
  const hits = useAnswer('text.hits', wasSeen ? { item, query, indexes } : null);

  useEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => entries.some(({ isIntersecting }) => isIntersecting) && setSeen(true),
    );
    if (batch.current) observer.observe(batch.current);
    return () => observer.disconnect();
  }, []);

  return (
    <div ref={batch} className="hit-batch">
      {indexes.map((index, at) => (
        <HitRow key={index} index={index} snippet={hits?.[at]?.snippet} />
      ))}
    </div>
  );
}

function SearchField(): ReactNode {
  const { typed, setTyped, query, hits, step } = useSearch((state) => state);
  const store = useItemStore();
  const { togglePanel } = store.getState();
  const input = useRef<HTMLInputElement>(null);
  /** Enter may come before the hits for what was typed, or before the text is indexed. */
  const pendingStep = useRef<1 | -1 | null>(null);
  const isAnswered = query === typed.trim() && Boolean(hits?.length);

  useEffect(() => {
    // Someone who came by a hit on the shelf has done their typing, and wants the keys to turn pages.
    if (store.getState().firstQuery) store.setState({ firstQuery: '' });
    else input.current?.select();
  }, [store]);
  useEffect(() => {
    if (!isAnswered || !pendingStep.current) return;
    step(pendingStep.current);
    pendingStep.current = null;
  }, [isAnswered, step]);
  useCommands({
    search: () =>
      document.activeElement === input.current ? togglePanel('search') : input.current?.select(),
  });

  return (
    <div className="search-controls">
      <SearchBox
        ref={input}
        label={COMMANDS.search.label}
        placeholder={strings.search.field}
        value={typed}
        onChange={(text) => {
          pendingStep.current = null;
          setTyped(text);
        }}
        onKeyDown={({ key, shiftKey }) => {
          if (key !== 'Enter') return;
          if (isAnswered) step(shiftKey ? -1 : 1);
          else pendingStep.current = shiftKey ? -1 : 1;
        }}
      />
      <div className="search-count" hidden={!query}>
        <span role="status">{hits && strings.search.pages(hits.length)}</span>
        <CommandButton command="previous-hit" icon={ChevronUp} disabled={!hits?.length} />
        <CommandButton command="next-hit" icon={ChevronDown} disabled={!hits?.length} />
      </div>
    </div>
  );
}

/** `children` says how the item's text is coming along. */
export function SearchPanel({ children }: { children: ReactNode }): ReactNode {
  const { query, hits = [] } = useSearch((state) => state);
  const hasText = useText(({ status }) => Boolean(status?.origin));
  const hasDescriptions = useItem(({ summary }) => summary.kind !== 'book');
  const batches = Array.from({ length: Math.ceil(hits.length / HITS_PER_BATCH) }, (_, at) =>
    hits.slice(at * HITS_PER_BATCH, (at + 1) * HITS_PER_BATCH),
  );
  return (
    <Panel title={COMMANDS.search.label} controls={<SearchField />}>
      {(hasText || hits.length === 0) && children}
      {(hasText || hasDescriptions) && !query && (
        <p className="panel-note">{strings.search.hint}</p>
      )}
      {batches.map((indexes, at) => (
        <HitBatch key={`${query} ${at}`} indexes={indexes} query={query} />
      ))}
    </Panel>
  );
}
