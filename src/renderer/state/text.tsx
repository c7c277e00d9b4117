import { type ReactNode, useEffect, useMemo, useState } from 'react';
import { createStore } from 'zustand';
import { isAmong } from '../../shared/causes.ts';
import type { Size } from '../../shared/model/item.ts';
import { flowOf, type FlowWord, plainText } from '../../shared/text/flow.ts';
import type { PageText, TextStatus } from '../../shared/text/model.ts';
import { useItem } from './item.ts';
import { useAnswer, useServices } from './services.ts';
import { createStoreContext } from './store-context.ts';
import { useSettled } from './timing.ts';

/** Some of a page's words, as positions in its flow. `end` is one past the last. */
interface Passage {
  index: number;
  start: number;
  end: number;
}

interface TextState {
  status: TextStatus | null;
  /** What is being read aloud. */
  spoken: Passage | null;
}

export interface PageFlow extends Size {
  flow: FlowWord[];
  /** What it was made from. */
  text: PageText;
}

const [TextContext, useText, useTextStore] = createStoreContext<TextState>('text');
export { useText, useTextStore };

/** Changes whenever there may be more text than before. */
export function useTextVersion(): string {
  return useText(({ status }) => `${status?.pages} ${status?.language}`);
}

/** Undefined while it loads, and null if the page has no text. */
export function usePageFlow(index: number | null): PageFlow | null | undefined {
  const item = useItem((state) => state.summary.id);
  const origin = useText(({ status }) => status?.origin);
  const input = origin && index !== null ? { item, index } : null;
  // As JSON, so that an answer which repeats the last changes nothing, and a selection is kept.
  const json = JSON.stringify(useAnswer('text.page', input, useTextVersion()));
  return useMemo(() => {
    if (origin === null) return null;
    const text = json ? (JSON.parse(json) as PageText | null) : undefined;
    return text && { width: text.width, height: text.height, flow: flowOf(text), text };
  }, [origin, json]);
}

/** Has the engine index the item's text, and follows how far it has got. */
export function TextProvider({ children }: { children: ReactNode }): ReactNode {
  const { app, engine } = useServices();
  const id = useItem((state) => state.summary.id);
  const [store] = useState(() => createStore<TextState>(() => ({ status: null, spoken: null })));

  useEffect(() => {
    const update = (status: TextStatus): void => {
      const known = store.getState().status?.warnings ?? [];
      const warning = status.warnings.find((one) => !isAmong(known, one));
      if (warning) app.getState().warn([warning]);
      store.setState({ status });
    };
    // An event is newer than an answer that it has overtaken.
    engine
      .call('text.status', { item: id })
      .then((status) => store.getState().status || update(status), console.warn);
    return engine.on('text.changed', ({ item, status }) => item === id && update(status));
  }, [app, engine, id, store]);

  return <TextContext value={store}>{children}</TextContext>;
}

/** Pages that fly past are not asked about. */
const REST_MS = 400;
/** The text layer beside it has the whole page. */
const OPENING_WORDS = 40;

/** What a page says of itself, once the user has come to rest on it: its caption, or how its text begins. */
export function useAltText(index: number, isCurrent: boolean): string | undefined {
  const item = useItem((state) => state.summary.id);
  const isBook = useItem((state) => state.summary.kind === 'book');
  const isWanted = useSettled(isCurrent, REST_MS, false) && isCurrent;
  const iptc = useAnswer('pages.details', isWanted && !isBook ? { item, index } : null)?.iptc;
  const flow = usePageFlow(isWanted ? index : null)?.flow ?? [];
  return (
    (iptc?.caption ?? iptc?.headline ?? iptc?.title)?.[0] ??
    (plainText(flow.slice(0, OPENING_WORDS)) || undefined)
  );
}
