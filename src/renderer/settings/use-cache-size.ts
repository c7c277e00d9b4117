import { useEffect, useState } from 'react';
import { useServices } from '../app/services.ts';

const REFRESH_MS = 2000;

/** Kept current, as indexing goes on behind the dialog. A new `version` asks again at once. */
export function useCacheSize(version: unknown): number | undefined {
  const { engine } = useServices();
  const [size, setSize] = useState<number>();

  useEffect(() => {
    let isCurrent = true;
    const ask = (): void => {
      if (!isCurrent) return;
      engine.call('cache.size', {}).then((bytes) => {
        if (isCurrent) setSize(bytes);
        // Only after an answer, so that questions do not pile up behind a busy engine.
        setTimeout(ask, REFRESH_MS);
      }, console.warn);
    };
    ask();
    return () => void (isCurrent = false);
  }, [engine, version]);

  return size;
}
