/** Scanners join pages 04 and 05 into one picture and name it 0405, which sorts as page 405. */
import { inReadingOrder } from '../../shared/files/order.ts';
import type { Size } from '../../shared/model/item.ts';
import type { Entry } from '../containers/container.ts';
import type { Item, Page } from './item.ts';

export interface MeasuringTools {
  /** Reading a picture's size needs a decoder process, so the engine supplies this. */
  measure: (picture: Entry) => Promise<Size>;
}

interface Candidate {
  page: Page;
  index: number;
  /** All that comes before the digits, folders included. */
  prefix: string;
  digits: string;
  /** The first of the two page numbers. */
  first: number;
}

function candidatesAmong(pages: readonly Page[]): Candidate[] {
  const candidates: Candidate[] = [];
  // Two page numbers of up to four digits each.
  const pattern = /(?<!\d)\d{2,8}(?!\d)/g;
  for (const [index, page] of pages.entries()) {
    const { name } = page.entry;
    pattern.lastIndex = name.lastIndexOf('/') + 1;
    for (let match; (match = pattern.exec(name));) {
      const [digits] = match;
      // The second number may be the longer, as in 99100.
      const middle = digits.length >> 1;
      const first = Number(digits.slice(0, middle));
      if (Number(digits.slice(middle)) !== first + 1) continue;
      // An album has many such names, each straight after the number before it.
      const prefix = name.slice(0, match.index);
      const before = prefix + String(Number(digits) - 1).padStart(digits.length, '0');
      if (!pages[index - 1]?.entry.name.startsWith(`${before}.`))
        candidates.push({ page, index, prefix, digits, first });
    }
  }
  return candidates;
}

/** The numbers that follow the same prefix, each with how many digits it is written in. */
function numbersAround(pages: readonly Page[], { index, prefix }: Candidate): Map<number, number> {
  const numbers = new Map<number, number>();
  const wanted = prefix.toLowerCase();
  // In reading order, the names with one prefix lie together.
  for (const step of [-1, 1]) {
    for (let at = index, name; (name = pages[at]?.entry.name.toLowerCase()); at += step) {
      if (!name.startsWith(wanted) || name.includes('/', wanted.length)) break;
      const digits = /^\d+/.exec(name.slice(wanted.length))?.[0];
      if (digits) numbers.set(Number(digits), digits.length);
    }
  }
  return numbers;
}

/** Of candidates with one prefix, those whose two numbers are a gap in the numbering. */
function fillingGaps(group: Candidate[], numbers: ReadonlyMap<number, number>): Candidate[] {
  const shortest = numbers.values().reduce((a, b) => Math.min(a, b), Infinity);
  const absent = group.filter(({ digits, first }) => {
    const others = [first, first + 1, Number(digits) - 1, Number(digits) + 1];
    return shortest < digits.length && !others.some((number) => numbers.has(number));
  });
  const joined = new Set(absent.flatMap(({ first }) => [first, first + 1]));
  return absent.filter(({ digits, first }) => {
    const neighbours = [first - 1, first + 2].filter(
      (number) => joined.has(number) || (numbers.get(number) ?? Infinity) < digits.length,
    );
    // 12 or 45 is too common a name to go by one neighbour.
    return neighbours.length >= (digits.length > 2 ? 1 : 2);
  });
}

/** Puts each wide page that is named for two absent numbers in their place. */
export async function withJoinedSpreads(item: Item, { measure }: MeasuringTools): Promise<Item> {
  const { pages } = item;
  const groups = Map.groupBy(candidatesAmong(pages), ({ prefix }) => prefix.toLowerCase());
  const likely = [...groups.values()].flatMap((group) =>
    group[0] ? fillingGaps(group, numbersAround(pages, group[0])) : [],
  );
  if (likely.length === 0) return item;

  const sortNames = new Map<Page, string>();
  await Promise.all(
    likely.map(async ({ page, prefix, digits, first }) => {
      // A page that cannot be read stays where it is, and says why when it is shown.
      const size = await measure(page.entry).catch(() => null);
      const rest = page.entry.name.slice(prefix.length + digits.length);
      if (size && size.width > size.height) sortNames.set(page, `${prefix}${first}${rest}`);
    }),
  );
  return {
    ...item,
    pages: inReadingOrder(pages, (page) => sortNames.get(page) ?? page.entry.name),
    isListedByContent: true,
  };
}
