import type { PageEntry } from './item.ts';

/** The indexes of the pages shown together, in reading order. */
export type Spread = readonly [number] | readonly [number, number];

export interface Pairable extends Pick<PageEntry, 'width' | 'height'> {
  half: PageEntry['half'] | 'alone';
}

const OTHER_HALF = { first: 'second', second: 'first', alone: 'alone' } as const;

function isWide({ width, height }: Pairable): boolean {
  return (width ?? 0) > (height ?? 0);
}

function opensPair(pages: readonly Pairable[], index: number): boolean {
  const [page, next] = [pages[index], pages[index + 1]];
  if (!page || !next) return false;
  const canLead = page.half ? page.half === 'first' : index > 0 && !isWide(page);
  const canFollow = next.half ? next.half === 'second' : !isWide(next);
  return canLead && canFollow;
}

/** The first page alone, then pairs; a wide page alone; the scanner's record overrides both. */
export function pairPages(pages: readonly Pairable[]): Spread[] {
  const spreads: Spread[] = [];
  for (let index = 0; index < pages.length; index++) {
    spreads.push(opensPair(pages, index) ? [index, ++index] : [index]);
  }
  return spreads;
}

/** The spread of `pairPages` that holds a page. */
export function spreadHolding(pages: readonly Pairable[], index: number): Spread {
  // Pairs alternate along a run of pages that could each open one, so only the run's length counts.
  let run = 0;
  while (opensPair(pages, index - run - 1)) run++;
  if (run % 2 === 1) return [index - 1, index];
  return opensPair(pages, index) ? [index, index + 1] : [index];
}

/**
 * The spread one turn away. Sizes that arrive late can change the pairing under the spread on
 * screen; the neighbour then leaves out the page already shown, so none is repeated or skipped.
 */
export function spreadBeside(
  pages: readonly Pairable[],
  current: Spread,
  step: 1 | -1,
  twoPages: boolean,
): Spread | null {
  const index = (step === 1 ? Math.max(...current) : current[0]) + step;
  if (index < 0 || index >= pages.length) return null;
  if (!twoPages) return [index];
  const spread = spreadHolding(pages, index);
  return spread.includes(index - step) ? [index] : spread;
}

/** The pages as they pair if those at `indexes` are shown alone, as a wide one is. */
export function standingAlone(
  pages: readonly Pairable[],
  indexes: readonly number[],
): readonly Pairable[] {
  if (indexes.length === 0) return pages;
  const alone = new Set(indexes);
  return pages.map((page, index) => (alone.has(index) ? { ...page, half: 'alone' } : page));
}

/** The pages as they pair once each of `shifts` stands alone, or, for a cover, no longer does. */
export function shifted(
  pages: readonly Pairable[],
  shifts: readonly number[],
): readonly Pairable[] {
  if (shifts.length === 0) return pages;
  let isSwapped = false;
  return pages.map((page, index) => {
    if (!shifts.includes(index))
      return isSwapped && page.half ? { ...page, half: OTHER_HALF[page.half] } : page;
    isSwapped = !isSwapped;
    return { ...page, half: index === 0 && !opensPair(pages, 0) ? 'first' : 'alone' };
  });
}

/** Shifts the pairing from a spread on, or undoes a shift just made. `position` shows the result. */
export function toggleShift(
  shifts: readonly number[],
  [first, second]: Spread,
): { shifts: number[]; position: number } {
  // After a page that is alone anyway, it is the next that must give way.
  const wanted = second === undefined && first > 0 ? first + 1 : first;
  const made = shifts.find((shift) => shift >= first - 1 && shift <= wanted);
  if (made !== undefined)
    return { shifts: shifts.filter((shift) => shift !== made), position: first };
  return { shifts: [...shifts, wanted], position: second ?? first };
}
