import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { CENTRE, makeSheet, panBy, place, zoomBy } from '../../src/renderer/viewer/layout.ts';

const viewport = { width: 1000, height: 600, density: 1 };
const page = { width: 2000, height: 3000 };
const view = (zoom, pan = CENTRE) => ({ zoom, pan });

test('facing pages get one height and no gap', () => {
  const sheet = makeSheet([page, { width: 500, height: 1000 }], 0);
  expect(place(sheet, viewport, view('page'))).toMatchObject({
    widths: [400, 300],
    height: 600,
    left: 150,
    top: 0,
  });
});

test('fit width fills the width, and can be panned from head to foot only', () => {
  const placement = place(makeSheet([page], 0), viewport, view('width', { x: 50, y: Infinity }));
  expect(placement).toMatchObject({ widths: [1000], height: 1500, left: 0, top: 0 });
});

test('a turned page is fitted by its turned shape', () => {
  expect(place(makeSheet([page], 90), viewport, view('page'))).toMatchObject({
    widths: [600],
    height: 900,
  });
});

test('100% is device pixels, and a tiny picture is not blown up without limit', () => {
  expect(place(makeSheet([page], 0), { ...viewport, density: 2 }, view(1)).widths).toEqual([2000]);
  expect(place(makeSheet([{ width: 40, height: 30 }], 0), viewport, view('page')).widths).toEqual([
    120,
  ]);
});

test('zooming keeps the point under the pointer still', async () => {
  const sheet = makeSheet([page], 0);
  const point = fc.record({
    x: fc.integer({ min: -400, max: 400 }),
    y: fc.integer({ min: -250, max: 250 }),
  });
  const under = (at, { pan, scale }) => [(at.x - pan.x) / scale, (at.y - pan.y) / scale];
  await fc.assert(
    fc.property(point, point, fc.integer({ min: 11, max: 40 }), (pan, focus, tenths) => {
      const before = place(sheet, viewport, view(1, pan));
      const after = place(
        sheet,
        viewport,
        zoomBy(sheet, viewport, view(1, pan), tenths / 10, focus),
      );
      expect(under(focus, after)).toEqual(
        under(focus, before).map((value) => expect.closeTo(value)),
      );
    }),
  );
});

test('zooming out ends at fit page, and panning starts from the edge that it was held at', () => {
  const sheet = makeSheet([page], 0);
  expect(zoomBy(sheet, viewport, view(0.22), 0.5, CENTRE).zoom).toBe('page');
  const moved = panBy(sheet, viewport, view(1, { x: 9999, y: 0 }), { x: -10, y: 0 });
  expect(place(sheet, viewport, moved).left).toBe(-10);
});
