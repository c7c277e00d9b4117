import * as fc from 'fast-check';
import sharp from 'sharp';
import { expect } from 'vitest';
import { layoutOf } from '../../src/main/imaging/decoders/tiff/layout.ts';
import { readerOf, readTiffPage } from '../../src/main/imaging/decoders/tiff/page.ts';
import { measure } from '../../src/main/imaging/measure.ts';
import { withRanges } from '../../src/main/imaging/read-range.ts';
import { zip } from '../support/files.ts';
import { join, le, tiff } from '../support/picture-files.ts';
import { asPng, cornersOf, damaged, test, thumbnailOf } from '../support/picture-test.ts';
import { describeTiff } from '../../src/main/imaging/documents/tiff.ts';
import { flat, pixelOf, quarters } from '../support/pictures.ts';

const grey = (tags = {}) => ({ 256: 1, 257: 1, 258: 8, 262: 1, 273: join([9]), 279: 1, ...tags });

test.for([
  [34887, 'LERC'],
  [34661, 'JBIG'],
])(
  'compression %i is refused by name, and not shown black',
  async ([number, name], { sourceOf }) => {
    const source = await sourceOf(tiff(grey({ 259: number })));
    const refusal = { code: 'unsupported', message: expect.stringContaining(name) };
    await expect(measure({ source })).rejects.toMatchObject(refusal);
    await expect(asPng({ ...source, part: { format: 'tiff', index: 0 } })).rejects.toMatchObject(
      refusal,
    );
  },
);

test.for([
  ['fractions', Float32Array.of(0.2, 0.4, 0.8), [51, 102, 204]],
  ['heights', Float32Array.of(300, 1300, 2300), [0, 127, 255]],
  ['heights with gaps', Float32Array.of(-3.4e38, Infinity, 10, 20, 30), [0, 255, 0, 127, 255]],
  ['heights beside NaN', Float32Array.of(NaN, 10, 20, 30), [0, 0, 127, 255]],
  ['signed words', Int16Array.of(-1000, 0, 1000), [0, 127, 255]],
  ['signed bytes', Int8Array.of(-100, 0, 100), [0, 127, 255]],
])('grey given as %s is neither all black nor all white', async ([, row, shown], { sourceOf }) => {
  const file = tiff(
    grey({
      256: row.length,
      258: row.BYTES_PER_ELEMENT * 8,
      273: Buffer.from(row.buffer),
      279: row.byteLength,
      339: row instanceof Float32Array ? 3 : 2,
    }),
  );
  const png = await asPng(await sourceOf(file));
  expect([...(await sharp(png).extractChannel(0).raw().toBuffer())]).toEqual(
    shown.map((value) => expect.closeTo(value, -0.5)),
  );
});

test('YCbCr outside JPEG comes out in RGB', async ({ sourceOf }) => {
  const pixel = { 262: 6, 273: join([88, 101, 208]), 277: 3, 279: 3, 530: 0x10001 };
  // The subsampling is two shorts, which the builder writes as one long.
  const file = tiff(grey(pixel));
  file.set(join(le(2, 530, 3), le(4, 2)), file.indexOf(le(2, 530, 4)));
  expect(await pixelOf(await asPng(await sourceOf(file)))).toEqual(
    [200, 40, 40].map((value) => expect.closeTo(value, -0.7)),
  );
});

test("a book's page in Lab keeps its colours when reduced", async ({ sourceOf }) => {
  const file = (await quarters(200, 200)).toColourspace('lab').tiff({ compression: 'lzw' });
  const source = { ...(await sourceOf(file.toBuffer())), part: { format: 'tiff', index: 0 } };
  expect(await cornersOf(await thumbnailOf(source))).toEqual([1, 2, 3, 4]);
});

const square = (side, tags = {}) =>
  grey({ 256: side, 257: side, 273: Buffer.alloc(8), 279: side * side, ...tags });

function chained(...directories) {
  const [first, second] = directories.map((tags) => tiff(tags));
  first.writeUInt32LE(first.length, 10 + 12 * first.readUInt16LE(8));
  return join(first, second.subarray(8), Buffer.alloc(1_000_000));
}

test.for([
  ['a page of the same size', square(800), square(800), 2],
  ['a page at half the resolution', square(800), square(400), 2],
  ['a flagged preview', square(800), square(600, { 254: 1 }), 1],
  ['a thumbnail', square(800), square(160), 1],
  ["a camera RAW's other preview", square(800, { 50706: 1 }), square(800), 1],
])(
  'the pages are counted where %s follows the first',
  async ([, one, two, count], { sourceOf }) => {
    expect((await describeTiff(await sourceOf(chained(one, two)))).pages).toHaveLength(count);
  },
);

test.for([false, true])('any directory is found, with BigTIFF %s', async (bigtiff) => {
  const pages = [1, 2].map((number) => flat(number, 30, 20).png().toBuffer());
  const book = sharp(await Promise.all(pages), { join: { animated: true } });
  const file = await book.tiff({ bigtiff, compression: 'lzw' }).toBuffer();
  const second = await readTiffPage(readerOf(file), 1);
  expect(await layoutOf(second)).toMatchObject({ width: 30, height: 20, compression: 5 });
  expect(await second.numbers(258)).toEqual([8, 8, 8]);
  expect((await readTiffPage(readerOf(file), 2)).has(256)).toBe(false);
  await fc.assert(
    fc.asyncProperty(damaged(file), async (bytes) => {
      const page = await readTiffPage(readerOf(bytes), 1);
      expect((await page.numbers(273)).every((value) => value >= 0)).toBe(true);
    }),
  );
});

test('ranges of a deflated entry are read in order', async ({ workspace, open }) => {
  const content = Buffer.from(Array.from({ length: 100_000 }, (_, at) => at % 251));
  const { pages } = await open(await workspace.file('a.zip', zip({ 'a.tif': content })));
  await withRanges(pages[0].entry, async (readAt) => {
    for (const [start, length] of [
      [0, 16],
      [8, 2],
      [40_000, 30_000],
      [99_990, 50],
    ]) {
      expect((await readAt(start, length)).equals(content.subarray(start, start + length))).toBe(
        true,
      );
    }
  });
});
