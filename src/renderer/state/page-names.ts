import { baseName } from '../../shared/files/names.ts';
import type { PageEntry } from '../../shared/model/item.ts';
import { strings } from '../../shared/strings/index.ts';
import { hiddenNow, type ItemState } from './item.ts';
import type { Sequence } from './sequence.ts';

/** The printed numbers of some pages, such as "pp. xii–xiii"; empty if they have none. */
export function printedNumbers(pages: readonly PageEntry[], indexes: readonly number[]): string {
  const labels = indexes.flatMap((index) => pages[index]?.label ?? []);
  return labels.length > 0 ? strings.item.printed(labels) : '';
}

/** A photo's file name. For a page, its printed number if it has one, else its number in the viewer. */
export function pageName(state: ItemState, index: number): string {
  const { summary, pages, sequence } = state;
  if (summary.kind === 'album') return baseName(pages[index]?.name ?? '');
  if (hiddenNow(state).shownAs.get(index) === null) return strings.item.deletedPage;
  return printedNumbers(pages, [index]) || strings.search.page(sequence.slotOf(index) + 1);
}

export function positionText(sequence: Sequence, indexes: readonly number[]): string {
  return strings.item.position(
    indexes.map((index) => sequence.slotOf(index) + 1),
    sequence.length,
  );
}

/** The page that typed text means: a printed number first, else a count; with `#`, always a count. */
export function findPage(pages: readonly Pick<PageEntry, 'label'>[], typed: string): number | null {
  const text = typed.normalize('NFKC').trim().toLowerCase();
  const printed = pages.findIndex(({ label }) => label?.toLowerCase() === text);
  if (printed !== -1) return printed;
  const number = Number(/^#?\s*(\d+)$/.exec(text)?.[1]);
  return number >= 1 && number <= pages.length ? number - 1 : null;
}
