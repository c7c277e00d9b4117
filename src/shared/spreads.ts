import type { PageEntry } from './model.ts';

/** The indexes of the pages shown together, in reading order. */
export type Spread = readonly [number] | readonly [number, number];

export type Pairable = Pick<PageEntry, 'width' | 'height' | 'half'>;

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
