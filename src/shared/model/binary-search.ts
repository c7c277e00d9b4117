/** The index of the first value that passes, or the length if none does. All after it must pass too. */
export function lowerBound<Value>(
  sorted: readonly Value[],
  passes: (value: Value) => boolean,
): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(sorted[middle] as Value)) high = middle;
    else low = middle + 1;
  }
  return low;
}
