import { useEffect, useState } from 'react';

/** Follows a value once it has rested for a while. It starts as `initial`. */
export function useSettled<T>(value: T, restMs: number, initial = value): T {
  const [settled, setSettled] = useState(initial);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), restMs);
    return () => clearTimeout(timer);
  }, [value, restMs]);
  return settled;
}
