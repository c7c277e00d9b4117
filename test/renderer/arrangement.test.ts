import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { headingText, sectionsFor } from '../../src/renderer/screens/grid/headings.ts';
import { hiddenPages } from '../../src/renderer/state/hidden-pages.ts';
import { loadItem } from '../../src/renderer/state/load-item.ts';
import { arranged, NOTHING_FOUND } from '../../src/renderer/state/sequence.ts';
import {
  anchorAt,
  blockOf,
  offsetOf,
  stripRows,
} from '../../src/renderer/viewer/strip/strip-layout.ts';
import { localTimes } from '../../src/shared/model/local-times.ts';
import { pairPages, shifted, spreadHolding, toggleShift } from '../../src/shared/model/spreads.ts';

const PAGES = ['IMG_1.jpg', 'IMG_2.jpg', 'Köln/IMG_3.jpg', 'IMG_10.jpg'].map((name) => ({ name }));
const FACTS = [
  { taken: '2019-07-02T10:00:00', bytes: 5, text: 'Crème brûlée' },
  { taken: null, bytes: 9, text: '東京の写真' },
  { taken: '2018-01-01T10:00:00', bytes: 1, text: 'creme' },
  { taken: '2019-07-02T09:00:00', bytes: 5, text: '' },
];

test.for([
  [{ sort: 'taken' }, [2, 3, 0, 1]],
  [{ sort: 'taken', isReversed: true }, [0, 3, 2, 1]],
  [{ sort: 'size' }, [1, 0, 3, 2]],
  [{ isReversed: true }, [3, 2, 1, 0]],
  [{ filter: 'CREM' }, [0, 2]],
  [{ filter: 'koln creme' }, [2]],
  [{ filter: 'img_1' }, [0, 3]],
  [{ filter: '写真' }, [1]],
  [{ filter: 'Park img' }, [3]],
  [{ filter: '2019-07', sort: 'taken' }, [3, 0]],
])('an album arranged by %j', ([arrangement, expected]) => {
  const sequence = arranged(
    PAGES,
    { facts: FACTS, words: new Map([[3, 'no parking']]) },
    { filter: '', ...arrangement },
  );
  expect(sequence.arrange([0, 1, 2, 3])).toEqual(expected);
  expect(expected.map(sequence.slotOf)).toEqual([...expected.keys()]);
});

test('a filter shows what has been read so far, while the order waits for all of it', () => {
  const findings = { ...NOTHING_FOUND, facts: FACTS.slice(0, 3) };
  expect(
    arranged(PAGES, findings, { filter: 'creme', sort: 'taken' }).arrange([0, 1, 2, 3]),
  ).toEqual([0, 2]);
});

test('a RAW file is hidden behind the JPEG or HEIC of its folder and name', () => {
  const names = ['1.CR2', '1.JPG', '2.heic', '2.nef', '2.dng', '3.arw', '3.png', 'a/1.CR2'];
  const pages = names.map((name) => ({ name }));
  const hidden = hiddenPages(pages, { kind: 'album' });
  const sequence = arranged(pages, NOTHING_FOUND, { filter: '' }, hidden);
  expect(sequence.arrange(names)).toEqual(['1.JPG', '2.heic', '3.arw', '3.png', 'a/1.CR2']);
  expect([0, 3, 4].map(sequence.slotOf)).toEqual([0, 1, 1]);
  expect(arranged(pages, NOTHING_FOUND, { filter: 'nef' }, hidden).arrange(names)).toEqual([
    '2.heic',
  ]);
});

test('a description that comes late hides its deleted pages, and moves off them', async () => {
  const summary = { id: 'a', kind: 'comic', position: 2, view: {} };
  const answers = { 'items.open': summary, 'entries.list': ['1.jpg', '2.jpg', '3.jpg'] };
  const store = await loadItem(
    { call: async (name) => answers[name] },
    async () => true,
    ['a.cb7'],
    {},
  );
  store.getState().describe({ ...summary, deletedPages: [0, 2] });
  expect(store.getState()).toMatchObject({ position: 1, sequence: { length: 1 } });
});

const byDate = (recorded, isReversed = false) => {
  const facts = localTimes(recorded);
  const view = { sort: 'taken', isReversed, filter: '' };
  const sequence = arranged(facts, { ...NOTHING_FOUND, facts }, view);
  return { sequence, days: sectionsFor('taken', [], sequence.arrange(facts)) };
};

test('cameras in two zones interleave, and one with no zone borrows the nearest', () => {
  const facts = [
    ['07-01T10:00', 0],
    ['07-01T10:20', 0],
    ['07-01T12:10', 120],
    ['07-01T12:15', undefined],
    ['07-20T09:00', -300],
    ['07-20T09:10', undefined],
    ['07-20T14:05', 0],
  ].map(([time, utcOffset]) => ({ taken: `2019-${time}:00`, utcOffset }));
  expect(byDate(facts).sequence.arrange([...facts.keys()])).toEqual([0, 2, 3, 1, 4, 6, 5]);
});

test('by date, each day has one heading, and newest first is the same order backwards', async () => {
  const picture = fc.record({
    taken: fc.nat(300).map((step) => new Date(step * 900_000).toISOString().slice(0, 19)),
    utcOffset: fc.constantFrom(undefined, 0, 540, -480),
  });
  await fc.assert(
    fc.property(fc.array(picture, { maxLength: 30 }), (facts) => {
      const [forwards, backwards] = [byDate(facts), byDate(facts, true)];
      const headings = forwards.days.map(({ heading }) => heading);
      expect([...new Set(headings)]).toEqual(headings);
      expect(backwards.days.map(({ heading }) => heading)).toEqual(headings.toReversed());
      const all = [...facts.keys()];
      expect(backwards.sequence.arrange(all)).toEqual(forwards.sequence.arrange(all).toReversed());
    }),
    { numRuns: 60 },
  );
});

test("a slash parts folders in a heading, but not a town's two names", () => {
  const facts = [{ taken: '2019-07-01T10:00:00', town: 'Biel/Bienne' }];
  expect(headingText(sectionsFor('taken', [], facts)[0], 600)).toMatch(/, Biel\/Bienne$/);
  expect(sectionsFor('name', [{ name: '1.jpg' }, { name: 'a/b/2.jpg' }], null)[1].heading).toBe(
    'a › b',
  );
});

const upright = (half = () => null) =>
  Array.from({ length: 7 }, (_, at) => ({ width: 2, height: 3, half: half(at) }));

test.for([
  ['a comic', upright()],
  ['a scan', upright((at) => (at % 2 ? 'first' : 'second'))],
])('shifting the pairing of %s changes only what follows, and can be undone', ([, pages]) => {
  const { shifts, position } = toggleShift([], [3, 4]);
  expect(pairPages(shifted(pages, shifts))).toEqual([[0], [1, 2], [3], [4, 5], [6]]);
  const shown = spreadHolding(shifted(pages, shifts), position);
  expect([shown, toggleShift(shifts, shown).shifts]).toEqual([[4, 5], []]);
  expect(pairPages(shifted(pages, toggleShift([], [0]).shifts))).toEqual([
    [0, 1],
    [2, 3],
    [4, 5],
    [6],
  ]);
});

test("a strip's rows meet on whole pixels, are few, and keep their anchor", async () => {
  await fc.assert(
    fc.property(
      fc.nat(99_999),
      fc.func(fc.option(fc.double({ min: 0.1, max: 9000, noNaN: true }))),
      fc.nat(),
      (slot, heightOf, offset) => {
        const rows = stripRows(blockOf(slot), 100_000, heightOf, 1000);
        expect(rows.length).toBeLessThanOrEqual(300);
        expect(rows.map((row) => row.slot)).toContain(slot);
        expect(
          rows.filter(
            ({ top, height }, at) =>
              !Number.isInteger(height) || (rows[at + 1]?.top ?? top + height) !== top + height,
          ),
        ).toEqual([]);
        const inside = offset % rows.at(-1).top;
        expect(offsetOf(rows, anchorAt(rows, inside))).toBe(inside);
      },
    ),
    { numRuns: 40 },
  );
});
