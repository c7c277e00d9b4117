/** The pages that are shown, in the order that they are shown. A slot is a place in that order. */
export interface Sequence {
  length: number;
  /** The page's index. A slot past either end gives the page at that end. */
  pageAt: (slot: number) => number;
  /** -1 for a page that is left out. */
  slotOf: (index: number) => number;
  /** Picks and orders a list that has one element for each page. */
  arrange: <T>(perPage: readonly T[]) => readonly T[];
}

export function everyPage(length: number): Sequence {
  return {
    length,
    pageAt: (slot) => Math.max(0, Math.min(slot, length - 1)),
    slotOf: (index) => index,
    arrange: (perPage) => perPage,
  };
}

export function sequenceOf(indexes: readonly number[]): Sequence {
  const slots = new Map(indexes.map((index, slot) => [index, slot]));
  return {
    length: indexes.length,
    pageAt: (slot) => indexes[Math.max(0, Math.min(slot, indexes.length - 1))] ?? 0,
    slotOf: (index) => slots.get(index) ?? -1,
    arrange: <T>(perPage: readonly T[]) => indexes.map((index) => perPage[index] as T),
  };
}
