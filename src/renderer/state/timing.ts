import { useEffect, useRef, useState } from 'react';

/** Follows a value once it has rested for a while. It starts as `initial`. */
export function useSettled<T>(value: T, restMs: number, initial = value): T {
  const [settled, setSettled] = useState(initial);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), restMs);
    return () => clearTimeout(timer);
  }, [value, restMs]);
  return settled;
}

/** Follows a value at once, but no more often than every so many milliseconds. */
export function useThrottled<T>(value: T, everyMs: number): T {
  const [throttled, setThrottled] = useState(value);
  const changedAt = useRef(-Infinity);
  useEffect(() => {
    if (value === throttled) return;
    const follow = (): void => {
      changedAt.current = performance.now();
      setThrottled(value);
    };
    const wait = changedAt.current + everyMs - performance.now();
    if (wait <= 0) return follow();
    const timer = setTimeout(follow, wait);
    return () => clearTimeout(timer);
  }, [value, throttled, everyMs]);
  return throttled;
}
