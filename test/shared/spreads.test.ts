import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { pairPages, spreadBeside, spreadHolding } from '../../src/shared/model/spreads.ts';

const PAGES = {
  t: { width: 2, height: 3, half: null },
  w: { width: 3, height: 2, half: null },
  '?': { width: null, height: null, half: null },
  '(': { width: 2, height: 3, half: 'first' },
  ')': { width: 2, height: 3, half: 'second' },
  '[': { width: 3, height: 2, half: 'first' },
  ']': { width: 3, height: 2, half: 'second' },
};
const pagesOf = (letters) => [...letters].map((letter) => PAGES[letter]);
const anyPages = (length) => fc.array(fc.constantFrom(...Object.values(PAGES)), length);

test.for([
  ['the first page alone, then pairs', 'tttttt', '0 12 34 5'],
  ['a wide page alone, and pairs again after it', 'tttwttt', '0 12 3 45 6'],
  ['the page before a wide one alone if it is odd', 'ttwtt', '0 1 2 34'],
  ['unknown sizes as tall', '?????', '0 12 34'],
  ['from a left-hand first page', '()()', '01 23'],
  ['around a missing leaf', ')(()))', '0 1 23 4 5'],
  ['wide pages that were scanned facing', '][][', '0 12 3'],
])('pairs %s', ([, letters, expected]) => {
  expect(
    pairPages(pagesOf(letters))
      .map((spread) => spread.join(''))
      .join(' '),
  ).toBe(expected);
});

test('the spread found near a page is the one that pairing the whole item gives', async () => {
  await fc.assert(
    fc.property(anyPages({ maxLength: 14 }), (pages) => {
      const spreads = pairPages(pages);
      expect(spreads.flat()).toEqual([...pages.keys()]);
      for (const spread of spreads) {
        for (const index of spread) expect(spreadHolding(pages, index)).toEqual(spread);
      }
    }),
  );
});

test('turning shows every page once, even if sizes change at each turn', async () => {
  const versions = fc.array(anyPages({ minLength: 9, maxLength: 9 }), {
    minLength: 9,
    maxLength: 9,
  });
  await fc.assert(
    fc.property(versions, fc.constantFrom(1, -1), (versions, step) => {
      const seen = [];
      let spread = spreadHolding(versions[0], step === 1 ? 0 : 8);
      for (let turn = 0; spread; turn++) {
        seen.push(...spread);
        spread = spreadBeside(versions[turn], spread, step, true);
      }
      expect(seen.toSorted()).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8]);
    }),
  );
});
