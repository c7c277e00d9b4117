import { expect } from 'vitest';
import { flowOf, plainText } from '../../src/shared/text/flow.ts';
import { turnedText } from '../../src/shared/text/model.ts';
import { parseQuery } from '../../src/shared/text/search.ts';
import { test as base } from '../support/engine-test.ts';
import { textPdf, typeset } from '../support/pdf-files.ts';

const test = base.extend({
  read: ({ workspace, openEngine }, use) =>
    use(async (pages, catalog?) => {
      const path = await workspace.file('a.pdf', textPdf(pages, [300, 400], catalog));
      const { text } = await openEngine().open([path]);
      await text.read();
      return text;
    }),
});

const LINES = ['Mosses are an exam-', 'ple of plants that', 'have no roots.', '', 'Ferns do.'];
const TEXT = 'Mosses are an example of plants that have no roots.\n\nFerns do.';
const TURNS = [0, 90, 180, 270];

test.for(['line', 'word', 'letter'])(
  'text that is drawn a %s at a time is in order, however it and its page are turned',
  async (by, { read }) => {
    const ways = TURNS.flatMap((turned) => TURNS.map((rotate) => ({ turned, rotate })));
    const text = await read(
      ways.map(({ turned, rotate }) => ({ rotate, drawing: typeset(LINES, { turned, by }) })),
    );
    for (const [index, { turned, rotate }] of ways.entries()) {
      const page = text.page(index);
      expect(plainText(flowOf(page))).toBe(TEXT);
      expect(page.rotation ?? 0).toBe((360 + turned - rotate) % 360);
      const [left, , right] = turnedText(page, page.rotation ?? 0).paragraphs[0][0][0].box;
      expect(right - left).toBeCloseTo((6 * 7.2 * 300) / 72, -1);
    }
    expect(text.search(parseQuery('"example of plants that have"'))).toEqual([...ways.keys()]);
  },
);

test('a sideways table keeps its order and its place between upright lines', async ({ read }) => {
  const [head, foot] = [typeset(['Head'], { top: 380 }), typeset(['Foot'], { top: 5 })];
  const text = await read(
    TURNS.map((turned) => ({ drawing: [head, typeset(LINES, { turned }), foot].join('\n') })),
  );
  expect(TURNS.map((_, index) => plainText(flowOf(text.page(index))))).toEqual(
    TURNS.map(() => `Head\n\n${TEXT}\n\nFoot`),
  );
});

test('lines run rightwards in a book that is bound on the right', async ({ read }) => {
  const drawing = typeset(['Part 12 [of 3], moss.']);
  const text = await read(
    TURNS.map((rotate) => ({ drawing, rotate })),
    '/ViewerPreferences << /Direction /R2L >>',
  );
  expect(TURNS.map((_, index) => plainText(flowOf(text.page(index))))).toEqual(
    TURNS.map(() => 'Part 12 [of 3], moss.'),
  );
  expect(text.page(1).rotation).toBe(270);
});

test('slanted type, and type of a negative size, is upright', async ({ read }) => {
  const text = await read([
    { drawing: 'BT /F 12 Tf 1 0 1.2 1 20 270 Tm (Peat) Tj ET' },
    { drawing: 'BT /F -12 Tf -1 0 0 -1 20 270 Tm (Peat) Tj ET' },
  ]);
  expect([text.page(0).rotation, text.page(1).rotation]).toEqual([undefined, undefined]);
});
