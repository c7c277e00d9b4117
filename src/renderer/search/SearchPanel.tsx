import { ChevronDown, ChevronUp } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { COMMANDS } from '../../shared/commands.ts';
import type { Snippet } from '../../shared/text/model.ts';
import { words } from '../../shared/words/index.ts';
import { useCommands } from '../commands/use-commands.ts';
import { CommandButton } from '../controls/buttons.tsx';
import { SearchBox } from '../controls/SearchBox.tsx';
import { useAnswer } from '../controls/use-answer.ts';
import { useItem, useItemStore } from '../item/item-store.ts';
import { pageName } from '../item/page-names.ts';
import { Panel } from '../panels/Panel.tsx';
import { Recognition } from '../text/Recognition.tsx';
import { useText } from '../text/TextProvider.tsx';
import { useSearch } from './SearchProvider.tsx';

/** Snippets cost the engine about a millisecond each, so they are fetched as they come into view. */
const HITS_A_BATCH = 12;

function HitRow({ index, snippet }: { index: number; snippet: Snippet | undefined }): ReactNode {
  const { goToHit } = useSearch();
  const name = useItem((state) => pageName(state.pages, index));
  const isCurrent = useItem((state) => state.position === index);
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
  const { typed, setTyped, query, hits, step } = useSearch();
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
        placeholder={words.search.field}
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
        <span role="status">{hits && words.search.pages(hits.length)}</span>
        <CommandButton command="previous-hit" icon={ChevronUp} disabled={!hits?.length} />
        <CommandButton command="next-hit" icon={ChevronDown} disabled={!hits?.length} />
      </div>
    </div>
  );
}

export function SearchPanel(): ReactNode {
  const { query, hits = [] } = useSearch();
  const hasText = useText(({ status }) => Boolean(status?.origin));
  const hasNotes = useItem(({ summary }) => summary.kind !== 'book');
  const batches = Array.from({ length: Math.ceil(hits.length / HITS_A_BATCH) }, (_, at) =>
    hits.slice(at * HITS_A_BATCH, (at + 1) * HITS_A_BATCH),
  );
  return (
    <Panel title={COMMANDS.search.label} controls={<SearchField />}>
      {(hasText || hits.length === 0) && <Recognition />}
      {(hasText || hasNotes) && !query && <p className="panel-note">{words.search.hint}</p>}
      {batches.map((indexes, at) => (
        <HitBatch key={`${query} ${at}`} indexes={indexes} query={query} />
      ))}
    </Panel>
  );
}
