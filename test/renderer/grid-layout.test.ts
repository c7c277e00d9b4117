import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { sectionsOfDays } from '../../src/renderer/screens/grid/headings.ts';
import { GridLayout, sectionsOf } from '../../src/renderer/screens/grid/layout.ts';

const OPTIONS = { width: 1000, rowHeight: 200, gap: 4, defaultAspect: 1.5 };
const layOut = (pages, options = {}) =>
  new GridLayout(pages, sectionsOf(pages), { ...OPTIONS, ...options });
const same = (count, width = 300) =>
  Array.from({ length: count }, () => ({ name: 'a.jpg', width, height: 200 }));

test('rows hold every page once, keep its shape, and all but the last fill the width', async () => {
  const page = fc
    .integer({ min: 100, max: 600 })
    .map((width) => ({ name: 'a', width, height: 200 }));
  await fc.assert(
    fc.property(
      fc.array(page, { minLength: 1, maxLength: 60 }),
      fc.integer({ min: 340, max: 3800 }),
      (pages, width) => {
        const layout = layOut(pages, { width });
        expect(layout.rows.flatMap((row) => layout.tiles(row).map(({ index }) => index))).toEqual([
          ...pages.keys(),
        ]);
        for (const row of layout.rows) {
          const tiles = layout.tiles(row);
          for (const tile of tiles) {
            expect(
              Math.abs(tile.width - (pages[tile.index].width / 200) * row.height),
            ).toBeLessThan(3);
          }
          const right = tiles.at(-1).left + tiles.at(-1).width;
          if (row === layout.rows.at(-1)) expect(right).toBeLessThanOrEqual(width);
          else expect(right).toBe(width);
          expect(layout.rows[layout.rowAt(row.top + 1)]).toBe(row);
          expect(layout.rows[layout.rowHolding(row.end - 1)]).toBe(row);
        }
      },
    ),
  );
});

test('a size that arrives far away does not reflow a row', () => {
  const rowOf = (pages) => {
    const layout = layOut(pages);
    return layout.tiles(layout.rows[layout.rowHolding(4500)]);
  };
  expect(rowOf([...same(1, 700), ...same(4999)])).toEqual(rowOf(same(5000)));
});

test('up and down keep to the column', () => {
  const layout = layOut(same(8));
  expect([
    layout.pageAbove(4, 1),
    layout.pageAbove(2, -1),
    layout.pageAbove(5, -1),
    layout.pageAbove(1, 1),
  ]).toEqual([1, 5, 7, 1]);
});

test.for([
  [['a/1', 'a/2'], ['']],
  [
    ['1', 'day 2/1'],
    ['', 'day 2'],
  ],
  [
    ['Trip/1', 'Trip/a/1', 'Trip/b/1'],
    ['', 'a', 'b'],
  ],
  [
    ['Trip/1', 'Trip 2/1'],
    ['Trip', 'Trip 2'],
  ],
])('headings of %j', ([names, headings]) => {
  expect(sectionsOf(names.map((name) => ({ name }))).map(({ heading }) => heading)).toEqual(
    headings,
  );
});

const byDay = (counts, pages, options = {}) =>
  new GridLayout(pages, sectionsOfDays(counts.map((count, at) => [`day ${at}`, count, null])), {
    ...OPTIONS,
    ...options,
  });

test('short days share a row, each under its own heading', () => {
  const layout = byDay([1, 2, 6], same(9));
  expect(layout.rows.map(({ start, end }) => [start, end])).toEqual([
    [0, 3],
    [3, 6],
    [6, 9],
  ]);
  const [first, second] = layout.headings(layout.rows[0]);
  expect([first.left, first.width, second.left + second.width]).toEqual([0, second.left, 1000]);
  expect(second.left).toBe(layout.tiles(layout.rows[0])[1].left);
});

test('whatever the days, each has one heading and only the last row is not full', () => {
  const day = fc.array(fc.integer({ min: 100, max: 500 }), { minLength: 1, maxLength: 25 });
  fc.assert(
    fc.property(
      fc.array(day, { minLength: 1, maxLength: 20 }),
      fc.integer({ min: 700, max: 3800 }),
      (days, width) => {
        const pages = days.flat().map((each) => ({ name: 'a', width: each, height: 200 }));
        const layout = byDay(
          days.map(({ length }) => length),
          pages,
          { width },
        );
        expect(layout.rows.flatMap((row) => layout.tiles(row).map(({ index }) => index))).toEqual([
          ...pages.keys(),
        ]);
        expect(layout.rows.flatMap((row) => layout.headings(row))).toHaveLength(days.length);
        for (const row of layout.rows.slice(0, -1)) {
          const last = layout.tiles(row).at(-1);
          expect(last.left + last.width).toBe(width);
          expect(Math.abs(Math.log(row.height / 200))).toBeLessThan(Math.log(2));
        }
      },
    ),
  );
});
