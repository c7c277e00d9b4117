import { useEffect, useRef, useState } from 'react';
import { useItem } from '../../state/item.ts';
import { useServices } from '../../state/services.ts';
import { useThrottled } from '../../state/timing.ts';

/** A few screenfuls. */
const MAX_KEPT = 400;
const ASK_EVERY_MS = 100;

/** Placeholders for the thumbnails in view that have yet to be made, as data URLs by page. */
export function useEmbeddedThumbnails(
  visible: readonly number[],
): ReadonlyMap<number, string | null> {
  const { engine } = useServices();
  const item = useItem((state) => state.summary.id);
  const [embedded, setGlimpses] = useState<ReadonlyMap<number, string | null>>(new Map());
  const missing = useThrottled(
    JSON.stringify(visible.filter((index) => !embedded.has(index)).slice(0, MAX_KEPT)),
    ASK_EVERY_MS,
  );
  const isAsking = useRef(false);

  // One question at a time, so that rows which fly past are skipped.
  useEffect(() => {
    const indexes = (JSON.parse(missing) as number[]).filter((index) => !embedded.has(index));
    if (isAsking.current || indexes.length === 0) return;
    isAsking.current = true;
    void engine
      .call('thumbs.embedded', { item, indexes })
      .catch((): null[] => [])
      .then((found) => {
        isAsking.current = false;
        const added = indexes.map((index, at) => [index, found[at] ?? null] as const);
        setGlimpses((before) => new Map([...[...before].slice(-MAX_KEPT), ...added]));
      });
  }, [engine, item, missing, embedded]);

  return embedded;
}
