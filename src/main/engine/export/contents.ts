import type { ContentsEntry } from '../../../shared/model/item.ts';

/**
 * Hands out an item's contents as its pages are written. A chapter whose first page cannot be read
 * starts at the next that can.
 */
export function contentsTaker(
  contents: readonly ContentsEntry[],
  indexes: readonly number[],
): (index: number) => ContentsEntry[] {
  const byPage = Map.groupBy(contents, ({ index }) => index);
  let position = 0;
  return (index) => {
    const passed = indexes.slice(position, (position = indexes.indexOf(index, position) + 1));
    return passed.flatMap((each) => byPage.get(each) ?? []);
  };
}
