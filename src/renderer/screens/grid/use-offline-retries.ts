import { useEffect, useState } from 'react';
import { useItem } from '../../state/item.ts';
import { useServices } from '../../state/services.ts';

const RETRY_MS = 3000;

/** Counts up now and then while one of these slots is offline, as its drive may be plugged in again. */
export function useOfflineRetries(start: number, end: number): number {
  const { engine } = useServices();
  const [retries, setRetries] = useState(0);
  const isWaiting = useItem(({ pages, sequence }) => {
    for (let slot = start; slot < end; slot++)
      if (pages[sequence.pageAt(slot)]?.reason?.key === 'offline') return true;
    return false;
  });
  useEffect(() => {
    if (!isWaiting) return;
    const timer = setInterval(() => {
      engine.tell('shelf.scan', {});
      setRetries((count) => count + 1);
    }, RETRY_MS);
    return () => clearInterval(timer);
  }, [engine, isWaiting]);
  return retries;
}
