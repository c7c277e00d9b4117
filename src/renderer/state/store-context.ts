import { type Context, createContext, use } from 'react';
import { type StoreApi, useStore } from 'zustand';

export type StoreContext<State> = [
  context: Context<StoreApi<State> | null>,
  /** Renders again when the selected part changes. */
  useSelector: <T>(select: (state: State) => T) => T,
  /** The store itself, for event handlers. It never causes a render. */
  useStoreApi: () => StoreApi<State>,
];

/** All state that components share is a zustand store, handed down through one of these. */
export function createStoreContext<State>(name: string): StoreContext<State> {
  const context = createContext<StoreApi<State> | null>(null);
  function useStoreApi(): StoreApi<State> {
    const store = use(context);
    if (!store) throw new Error(`There is no ${name} store above this component`);
    return store;
  }
  function useSelector<T>(select: (state: State) => T): T {
    return useStore(useStoreApi(), select);
  }
  return [context, useSelector, useStoreApi];
}
