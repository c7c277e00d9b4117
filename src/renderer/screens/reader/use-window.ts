import { useSyncExternalStore } from 'react';

function subscribeToResize(onChange: () => void): () => void {
  window.addEventListener('resize', onChange);
  return () => window.removeEventListener('resize', onChange);
}

/** Follows something that depends on the window's size. */
export function useWindow<T>(measure: () => T): T {
  return useSyncExternalStore(subscribeToResize, measure);
}
