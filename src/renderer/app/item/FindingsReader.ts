/** Reads every page's facts and words, once the order, the filter or a date on screen needs them. */
import { useEffect, useMemo } from 'react';
import { isCancellation } from '../../../shared/errors.ts';
import { isMeasured, type PageFacts } from '../../../shared/model/item.ts';
import { localTimes } from '../../../shared/model/local-times.ts';
import { type ItemState, useItem, useItemStore } from '../../state/item.ts';
import { allFacts, areMostlyDated, needsFacts } from '../../state/sequence.ts';
import { useServices } from '../../state/services.ts';
import { useText } from '../../state/text.tsx';
import { useThrottled } from '../../state/timing.ts';

/** Pages that must be read come a few at a time. Even indexed ones leave room in the engine's queue. */
const PAGES_PER_CALL = { slow: 20, quick: 200 };
const QUICK_CALL_MS = 150;
/** Arranging a huge album takes long, and may have one part in so many of the time. */
const TIME_SHARE = 5;
const WORDS_EVERY_MS = 1000;

/** Only in the grid, as the order must not change under someone who is turning pages. */
function mayGoByDate({ summary, view, screen }: ItemState): boolean {
  return (
    summary.kind === 'album' && !summary.keepsOrder && view.sort === undefined && screen === 'grid'
  );
}

function useFacts(): void {
  const { app, engine } = useServices();
  const store = useItemStore();
  const all = useItem((state) => state.pages);
  // Not before, so that finding out whether an album has dates never delays one of its pictures.
  const areMeasured = useMemo(() => all.every(isMeasured), [all]);
  const isNeeded = useItem(
    (state) =>
      !allFacts(state.findings, state.pages) &&
      (state.wantsFindings ||
        needsFacts({ ...state.view, filter: state.filter }) ||
        (areMeasured && mayGoByDate(state))),
  );
  const known = useItem(({ findings, pages }) => allFacts(findings, pages));
  const hasDates = useMemo(() => areMostlyDated(known), [known]);
  const isToBeDated = useItem((state) => hasDates && !state.isDated && mayGoByDate(state));
  useEffect(() => {
    if (isToBeDated) store.getState().arrange({ isDated: true });
  }, [store, isToBeDated]);

  useEffect(() => {
    if (!isNeeded) return;
    let isCurrent = true;
    const { summary, pages, arrange } = store.getState();
    const fetchAll = async (): Promise<void> => {
      const [all, facts] = [[...pages.keys()], [] as PageFacts[]];
      let [count, showAt] = [PAGES_PER_CALL.slow, 0];
      while (facts.length < all.length) {
        const [indexes, askedAt] = [
          all.slice(facts.length, facts.length + count),
          performance.now(),
        ];
        const found = await engine
          .call('pages.facts', { item: summary.id, indexes })
          .catch((error: unknown) => {
            // The engine drops the pages that have been scrolled past, and they are asked for again.
            if (isCancellation(error)) return [];
            throw error;
          });
        if (!isCurrent) return;
        facts.push(...found);
        const now = performance.now();
        count = PAGES_PER_CALL[now - askedAt < QUICK_CALL_MS ? 'quick' : 'slow'];
        if (now < showAt && facts.length < all.length) continue;
        const findings = { ...store.getState().findings, facts: localTimes(facts) };
        // Only a filter changes what is shown before all have come.
        if (store.getState().filter || facts.length === all.length) arrange({ findings });
        else store.setState({ findings });
        showAt = now + Math.max(QUICK_CALL_MS, (performance.now() - now) * TIME_SHARE);
      }
    };
    fetchAll().catch((error: unknown) => isCurrent && app.getState().reportError(error));
    return () => void (isCurrent = false);
  }, [app, engine, store, isNeeded]);
}

/** While text is being recognised it asks for the pages that had none, and afterwards for all. */
function useWords(): void {
  const { engine } = useServices();
  const store = useItemStore();
  const isNeeded = useItem(({ filter }) => filter.trim() !== '');
  const isGrowing = useText(({ status }) => Boolean(status?.work));
  const pagesWithText = useThrottled(
    useText(({ status }) => status?.pages ?? 0),
    WORDS_EVERY_MS,
  );

  useEffect(() => {
    if (!isNeeded || pagesWithText === 0) return;
    let isCurrent = true;
    const { summary, pages, findings, arrange } = store.getState();
    const words = new Map(findings.words);
    const wanted = [...pages.keys()].filter((index) => !isGrowing || !words.has(index));
    const fetchAll = async (): Promise<void> => {
      do {
        const indexes = wanted.splice(0, PAGES_PER_CALL.quick);
        const found = await engine.call('text.words', { item: summary.id, indexes });
        if (!isCurrent) return;
        for (const [at, index] of indexes.entries()) if (found[at]) words.set(index, found[at]);
        const before = store.getState().findings;
        const pagesRead = wanted.length === 0 ? pagesWithText : before.pagesRead;
        if (found.some(Boolean) || wanted.length === 0)
          arrange({ findings: { ...before, words: new Map(words), pagesRead } });
      } while (wanted.length > 0);
    };
    fetchAll().catch(console.warn);
    return () => void (isCurrent = false);
  }, [engine, store, isNeeded, isGrowing, pagesWithText]);
}

/** It draws nothing. As a component, it can stand below the providers of the item and its text. */
export function FindingsReader(): null {
  useFacts();
  useWords();
  return null;
}
