import * as fc from 'fast-check';
import sharp from 'sharp';
import { expect } from 'vitest';
import { measure } from '../../src/main/imaging/measure.ts';
import { asPng, expectDamageSurvived, test } from '../support/picture-test.ts';
import { samplePage, tiffOfPages } from '../support/tiff-pages.ts';

const pixelsOf = async (source) => [
  ...(await sharp(await asPng(source))
    .raw()
    .toBuffer()),
];
const near = (values) => values.map((value) => expect.closeTo(value, -0.5));

/** A pattern of sixteen shades, with black and white among its first pixels. */
const shadeAt = (x, y, sample) => (x * 15 + y * 7 + sample * 3) % 16;

async function expectPattern(sourceOf, kind) {
  const { width, height, samples, bits, format } = kind;
  const valueOf = {
    1: (shade) => Math.round((shade / 15) * (2 ** Math.min(bits, 50) - 1)),
    2: (shade) => (shade - 8) * 2 ** (bits - 4),
    3: (shade) => shade * 12.5 - 50,
  }[format];
  const page = await samplePage((...place) => valueOf(shadeAt(...place)), kind);
  const shown = await pixelsOf(await sourceOf(tiffOfPages([page], kind.isBigEndian)));
  const wrong = shown.filter((value, at) => {
    const pixel = Math.floor(at / 3);
    const shade = shadeAt(pixel % width, Math.floor(pixel / width), samples < 3 ? 0 : at % 3);
    return Math.abs(value - shade * 17) > 2;
  });
  expect([shown.length, wrong]).toEqual([width * height * 3, []]);
}

test('samples of any depth, sign, order and arrangement give the same picture', async ({
  sourceOf,
}) => {
  const depths = { 1: [10, 12, 14, 24, 32, 64], 2: [8, 12, 16, 32, 64], 3: [16, 32, 64] };
  const kinds = fc
    .constantFrom(1, 2, 3)
    .chain((format) => fc.tuple(fc.constant(format), fc.constantFrom(...depths[format])))
    .chain(([format, bits]) =>
      fc.record({
        format: fc.constant(format),
        bits: fc.constant(bits),
        width: fc.integer({ min: 2, max: 19 }),
        height: fc.integer({ min: 1, max: 19 }),
        samples: fc.constantFrom(1, 3, 6),
        compression: fc.constantFrom(1, 8, 32773, 50000),
        predictor: bits % 8 ? fc.constant(1) : fc.constantFrom(1, format === 3 ? 3 : 2),
        isTiled: fc.boolean(),
        isPlanar: fc.boolean(),
        isBigEndian: fc.boolean(),
      }),
    );
  await fc.assert(
    fc.asyncProperty(kinds, (kind) => expectPattern(sourceOf, kind)),
    { numRuns: 100 },
  );
});

test.for([
  ['LZMA', { compression: 34925, stripRows: 7, predictor: 2 }],
  ['Zstandard', { compression: 50000 }],
  ['planes in separate tiles', { isPlanar: true, isTiled: true }],
  ['six bands', { samples: 6 }],
])('a picture of eight bits is shown with %s', ([, kind], { sourceOf }) =>
  expectPattern(sourceOf, { width: 18, height: 17, samples: 3, bits: 8, format: 1, ...kind }),
);

const row = (values, kind) =>
  samplePage((x, _y, sample) => values[x * (kind.samples ?? 1) + sample], {
    width: values.length / (kind.samples ?? 1),
    height: 1,
    compression: 50000,
    ...kind,
  });

test.for([
  ['white is zero', [0, 1], { bits: 1 }, { 262: 0 }, [255, 255, 255, 0, 0, 0]],
  ['a palette', [1, 0], { bits: 1 }, { 262: 3, 320: [0xffff, 0, 0, 0, 0, 0x8000] }, [0, 0, 128, 255, 0, 0]],
  ['alpha', [200, 51], { samples: 2 }, { 338: 2 }, [200, 200, 200, 51]],
  ['premultiplied alpha in a plane', [40, 51], { samples: 2, isPlanar: true, compression: 1 }, { 338: 1 }, [200, 200, 200, 51]],
  ['a turn', [0, 255], {}, { 274: 3 }, [255, 255, 255, 0, 0, 0]],
  ["a map's declared gap", [-32768, 100, 200], { bits: 16, format: 2 }, { 42113: { text: '-32768' } }, [0, 0, 0, 0, 0, 0, 255, 255, 255]],
])('%s is honoured', async ([, values, kind, tags, shown], { sourceOf }) => {
  const file = tiffOfPages([{ ...(await row(values, kind)), ...tags }]);
  expect(await pixelsOf(await sourceOf(file))).toEqual(near(shown));
}); // prettier-ignore

test.for([1, 8, 50000])(
  'a lost strip costs only its rows, with compression %i',
  async (compression, { sourceOf }) => {
    const kind = { width: 1, height: 3, stripRows: 1, bits: 12, compression };
    const page = await samplePage(() => 4095, kind);
    page[279][1] = 0;
    const shown = await pixelsOf(await sourceOf(tiffOfPages([page])));
    expect(shown).toEqual([255, 255, 255, 0, 0, 0, 255, 255, 255]);
  },
);

test('such pages make a book', async ({ workspace, openEngine, sourceOf }) => {
  const file = tiffOfPages([await row([4095], { bits: 12 }), await row([0, 51], {})]);
  const source = { ...(await sourceOf(file)), part: { format: 'tiff', index: 1 } };
  const book = await openEngine().open([await workspace.file('scan.tif', file)]);
  expect(book.item.pages).toHaveLength(2);
  expect(await pixelsOf(source)).toEqual([0, 0, 0, 51, 51, 51]);
});

test('samples that could not be held are refused by the limit', async ({ sourceOf }) => {
  const page = await samplePage(() => 0, { width: 1, height: 1, bits: 64, isTiled: true });
  const vast = await sourceOf(tiffOfPages([{ ...page, 256: 10_000, 257: 10_000 }]));
  await expect(measure({ source: vast })).rejects.toThrow('limit of 67 megapixels');
  const vastTiles = await sourceOf(tiffOfPages([{ ...page, 322: 65_536, 323: 65_536 }]));
  await expect(asPng(vastTiles)).rejects.toThrow('limit of 512 MiB');
});

test('a damaged file is shown or refused with a cause', async ({ sourceOf }) => {
  const kind = { width: 5, height: 4, samples: 3, bits: 12, compression: 8 };
  const file = tiffOfPages([await samplePage(shadeAt, kind)]);
  await expectDamageSurvived(file, sourceOf);
});
