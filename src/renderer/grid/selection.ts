import type { ItemStore } from '../item/item-store.ts';

export function toggleSelected(store: ItemStore, index: number): void {
  const selection = new Set(store.getState().selection);
  if (!selection.delete(index)) selection.add(index);
  store.setState({ selection });
  store.getState().goTo(index);
}

/** Adds every page from the current one to another, in the order shown. */
export function selectThrough(store: ItemStore, index: number): void {
  const { sequence, position, goTo } = store.getState();
  const selection = new Set(store.getState().selection);
  const ends = [sequence.slotOf(position), sequence.slotOf(index)];
  for (let slot = Math.min(...ends); slot <= Math.max(...ends); slot++)
    selection.add(sequence.pageAt(slot));
  store.setState({ selection });
  goTo(index);
}

export function selectAll(store: ItemStore): void {
  const { sequence, pages } = store.getState();
  store.setState({ selection: new Set(sequence.arrange([...pages.keys()])) });
}

export function selectNone(store: ItemStore): void {
  store.setState({ selection: new Set() });
}
