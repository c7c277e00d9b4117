import './text.css';
import { createContext, type ReactNode, use, useEffect, useMemo, useState } from 'react';
import { createStore, type StoreApi, useStore } from 'zustand';
import type { Size } from '../../shared/model.ts';
import { flowOf, type FlowWord } from '../../shared/text/flow.ts';
import type { PageText, TextStatus } from '../../shared/text/model.ts';
import { words } from '../../shared/words/index.ts';
import { useServices } from '../app/services.ts';
import { useAnswer } from '../controls/use-answer.ts';
import { useItem } from '../item/item-store.ts';

/** Some of a page's words, as positions in its flow. `end` is one past the last. */
export interface Passage {
  index: number;
  start: number;
  end: number;
}

export interface TextState {
  status: TextStatus | null;
  /** What is being read aloud. */
  spoken: Passage | null;
}

export interface PageFlow extends Size {
  flow: FlowWord[];
}

const TextContext = createContext<StoreApi<TextState> | null>(null);

export function useTextStore(): StoreApi<TextState> {
  const store = use(TextContext);
  if (!store) throw new Error('No text above this component');
  return store;
}

export function useText<T>(select: (state: TextState) => T): T {
  return useStore(useTextStore(), select);
}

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
    return text && { width: text.width, height: text.height, flow: flowOf(text) };
  }, [origin, json]);
}

/** Has the engine index the item's text, and follows how far it has got. */
export function TextProvider({ children }: { children: ReactNode }): ReactNode {
  const { app, engine } = useServices();
  const id = useItem((state) => state.summary.id);
  const [store] = useState(() => createStore<TextState>(() => ({ status: null, spoken: null })));
  const work = useStore(store, ({ status }) => status?.work);

  useEffect(() => {
    const update = (status: TextStatus): void => {
      const message = status.warnings.find(
        (one) => !store.getState().status?.warnings.includes(one),
      );
      if (message) app.getState().notify({ tone: 'warning', message });
      store.setState({ status });
    };
    // An event is newer than an answer that it has overtaken.
    engine
      .call('text.status', { item: id })
      .then((status) => store.getState().status || update(status), console.warn);
    return engine.on('text.changed', ({ item, status }) => item === id && update(status));
  }, [app, engine, id, store]);

  return (
    <TextContext value={store}>
      {children}
      {work && (
        <progress
          className="text-progress"
          value={work.fraction}
          aria-label={work.kind === 'reading' ? words.text.reading : words.text.recognise}
        />
      )}
    </TextContext>
  );
}
