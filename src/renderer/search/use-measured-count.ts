import { useEffect, useState } from 'react';
import { useServices } from '../app/services.ts';

/** Changes as an item's headers are read, and with them its captions and keywords. */
export function useMeasuredCount(id: string, isWanted: boolean): number {
  const { engine } = useServices();
  const [count, setCount] = useState(0);
  useEffect(() => {
    if (isWanted)
      return engine.on('index.progress', ({ item, done }) => item === id && setCount(done));
  }, [engine, id, isWanted]);
  return count;
}
