import { fileURLToPath } from 'node:url';
import * as fc from 'fast-check';
import sharp from 'sharp';
import { describe, expect, vi } from 'vitest';
import { readBmpHeader } from '../../src/main/imaging/decoders/bmp-header.ts';
import { bmpDecoder } from '../../src/main/imaging/decoders/bmp.ts';
import { boxes } from '../../src/main/imaging/decoders/boxes.ts';
import { readHeifHeader } from '../../src/main/imaging/decoders/heif-header.ts';
import { readJxlHeader } from '../../src/main/imaging/decoders/jxl-header.ts';
import { displayP3Profile } from '../../src/main/imaging/decoders/pixels.ts';
import { findLargestPreview } from '../../src/main/imaging/decoders/raw-preview.ts';
import {
  numbersOf,
  readDirectories,
  writeTiff,
} from '../../src/main/imaging/decoders/tiff-directories.ts';
import { measure } from '../../src/main/imaging/measure.ts';
import { renderPage } from '../../src/main/imaging/render.ts';
import {
  apng,
  be,
  bmp,
  box,
  faxTiff,
  greyAlphaCodestream,
  heic,
  join,
  jp2Space,
  jp2With,
  jxl,
  jxlContainer,
  jxlHeader,
  le,
  tiff,
  uuidBox,
} from '../support/picture-files.ts';
import { asPng, cornersOf, damaged, test, thumbnailOf } from '../support/picture-test.ts';
import {
  colourOf,
  flat,
  jpeg,
  noise,
  pixelOf,
  png,
  quarters,
  sizeOf,
  withSegment,
} from '../support/pictures.ts';

const distance = (one, other) => Math.max(...one.map((value, at) => Math.abs(value - other[at])));
const samplesOf = async (picture) => [...(await sharp(picture).raw().toBuffer())];
const solid = (samples) =>
  sharp(join(...Array(64 * 64).fill(samples)), {
    raw: { width: 64, height: 64, channels: samples.length },
  });

async function expectUpright(source, size, corners) {
  const { width, height } = await measure({ source });
  const picture = await asPng(source);
  expect([width, height]).toEqual(size);
  expect(await sizeOf(picture)).toEqual(size);
  expect(await cornersOf(picture)).toEqual(corners);
  expect(await cornersOf(await thumbnailOf(source))).toEqual(corners);
}

/** A header gives a size, or is refused as damaged. */
function expectSizeOrRefusal(read, bytes) {
  let header;
  try {
    header = read(bytes);
  } catch (error) {
    return void expect(error.code).toBe('damaged');
  }
  expect(Math.min(header.width, header.height)).toBeGreaterThan(0);
}

describe('HEIC', () => {
  test.for([
    ['as it is', [], [96, 64], [1, 2, 3, 4]],
    ['turned', [box('irot', [3])], [64, 96], [3, 1, 4, 2]],
    ['mirrored', [box('imir', [1])], [96, 64], [2, 1, 4, 3]],
  ])('is shown %s', async ([, properties, size, corners], { sourceOf }) => {
    await expectUpright(await sourceOf(heic({ properties })), size, corners);
  });

  test('is turned once when its EXIF repeats the turn', async ({ sourceOf }) => {
    const file = heic({ properties: [box('irot', [3])], exif: tiff({ 274: 6 }) });
    await expectUpright(await sourceOf(file), [64, 96], [3, 1, 4, 2]);
  });

  test('that cannot be decoded is not logged, and does not cost the next', async ({ sourceOf }) => {
    const log = vi.spyOn(console, 'log');
    await expect(asPng(await sourceOf(heic().subarray(0, -100)))).rejects.toMatchObject({
      code: 'damaged',
    });
    expect(log).not.toHaveBeenCalled();
    log.mockRestore();
    expect(await cornersOf(await asPng(await sourceOf(heic())))).toEqual([1, 2, 3, 4]);
  });

  test('names the package that it needs, and costs no other page', async ({
    workspace,
    openEngine,
  }) => {
    const script = fileURLToPath(new URL('../support/without-heic.ts', import.meta.url));
    const folder = await workspace.folder('phone', { 'a.heic': heic(), 'b.jpg': jpeg(2) });
    const { images } = await openEngine({ decoders: { script } }).open([folder]);
    const size = { width: 60, height: 90 };
    await expect(images.page(0, size)).rejects.toMatchObject({
      code: 'unsupported',
      message: expect.stringMatching(/a\.heic.*HEIC needs the optional package libheif-js/),
    });
    expect(await cornersOf((await images.page(1, size)).bytes)).toEqual([2, 2, 2, 2]);
  });

  test('has its properties read, or passed over if they are damaged', async () => {
    const side = fc.integer({ min: 1, max: 2 ** 31 });
    await fc.assert(
      fc.property(side, side, (width, height) => {
        expect(readHeifHeader(heic({ size: [width, height] })).size).toEqual({ width, height });
      }),
    );
    await fc.assert(
      fc.property(damaged(heic()), (bytes) => {
        expect(readHeifHeader(bytes).isDisplayP3).toBe(false);
      }),
    );
  });
});

describe('JPEG XL', () => {
  test.for([
    [1, [96, 64], [1, 2, 3, 4]],
    [2, [96, 64], [2, 1, 4, 3]],
    [6, [64, 96], [3, 1, 4, 2]],
  ])('is upright from orientation %i', async ([orientation, size, corners], { sourceOf }) => {
    await expectUpright(await sourceOf(jxl(orientation)), size, corners);
  });

  test('may be split among boxes', async ({ sourceOf }) => {
    const stream = await jxl();
    const file = jxlContainer(
      box('jxlp', be(4, 0), stream.subarray(0, 4)),
      box('jxlp', be(4, 0x80000001), stream.subarray(4)),
    );
    await expectUpright(await sourceOf(file), [96, 64], [1, 2, 3, 4]);
  });

  test('has any size read from its header, or is refused', async () => {
    const side = fc.integer({ min: 1, max: 2 ** 30 });
    await fc.assert(
      fc.property(side, side, fc.integer({ min: 1, max: 8 }), (across, down, orientation) => {
        const { width, height } = readJxlHeader(jxlHeader(across, down, orientation));
        expect([width, height]).toEqual(orientation > 4 ? [down, across] : [across, down]);
      }),
    );
    const file = jxlContainer(box('brob', 'Exif', 'packed'), box('jxlc', jxlHeader(96, 64)));
    await fc.assert(
      fc.property(damaged(file), (bytes) => expectSizeOrRefusal(readJxlHeader, bytes)),
    );
  });
});

describe('BMP', () => {
  const bgr = (number) => colourOf(number).toReversed();
  const rowsOf = (pixel) => [join(pixel(3), pixel(4)), join(pixel(1), pixel(2))];
  const palette = (...pad) => join(...[1, 2, 3, 4].map((number) => [...bgr(number), ...pad]));
  const masks = le(4, 0xff0000, 0xff00, 0xff, 0xff000000);
  const padded = rowsOf((number) => [...bgr(number), 0]);
  const indexes = rowsOf((number) => [number - 1]);

  test.for([
    ['24 bits', { depth: 24, rows: rowsOf(bgr) }],
    ['top row first', { depth: 24, height: -2, rows: rowsOf(bgr).toReversed() }],
    ['32 bits with no alpha', { depth: 32, rows: padded }],
    ['32 bits with masks not in use', { depth: 32, rows: padded, extra: Buffer.alloc(68) }],
    ['alpha left at zero', { depth: 32, rows: padded, compression: 3, extra: masks }],
    ['a short palette', { depth: 8, rows: indexes, table: palette(0) }],
    [
      'runs',
      { depth: 8, compression: 1, table: palette(0), rows: [[1, 2, 1, 3, 0, 0, 1, 0, 1, 1, 0, 1]] },
    ],
    ['an OS/2 header', { depth: 8, rows: indexes, table: palette(), os2: true }],
  ])('is shown with %s', async ([, options], { sourceOf }) => {
    const source = await sourceOf(bmp({ width: 2, height: 2, ...options }));
    expect(await samplesOf(await asPng(source))).toEqual([1, 2, 3, 4].flatMap(colourOf));
  });

  test.for([
    ['555', {}],
    ['565', { compression: 3, table: le(4, 0xf800, 0x07e0, 0x001f) }],
  ])('in %s has a white that is white', async ([, kind], { sourceOf }) => {
    const file = bmp({ width: 1, height: 1, depth: 16, rows: [[255, 255]], ...kind });
    expect(await pixelOf(await asPng(await sourceOf(file)))).toEqual([255, 255, 255]);
  });

  test('keeps its transparency', async ({ sourceOf }) => {
    const file = bmp({
      width: 1,
      height: 1,
      depth: 32,
      rows: [[0, 0, 255, 128]],
      compression: 3,
      extra: masks,
    });
    expect(await samplesOf(await asPng(await sourceOf(file)))).toEqual([255, 0, 0, 128]);
  });

  test('shows the rows that it has', async ({ sourceOf }) => {
    const file = bmp({ width: 2, height: 2, depth: 24, rows: rowsOf(bgr).slice(0, 1) });
    expect((await cornersOf(await asPng(await sourceOf(file)))).slice(2)).toEqual([3, 4]);
  });

  test('gives back any pixels, and refuses a header that it cannot read', async () => {
    const row = (width) => fc.uint8Array({ minLength: width * 3, maxLength: width * 3 });
    const pictures = fc
      .integer({ min: 1, max: 9 })
      .chain((width) => fc.array(row(width), { minLength: 1 }));
    await fc.assert(
      fc.asyncProperty(pictures, async (rows) => {
        const file = bmp({ width: rows[0].length / 3, height: rows.length, depth: 24, rows });
        const pixels = await (await bmpDecoder.decode(file, 1)).flop().raw().toBuffer();
        expect(pixels).toEqual(join(...rows).reverse());
      }),
      { numRuns: 50 },
    );
    const file = bmp({ width: 2, height: 2, depth: 32, rows: padded, extra: Buffer.alloc(84) });
    await fc.assert(
      fc.property(damaged(file), (bytes) => expectSizeOrRefusal(readBmpHeader, bytes)),
    );
  });
});

describe('camera RAW', async () => {
  const [small, large] = [await jpeg(5, 24, 16), await (await quarters(96, 64)).jpeg().toBuffer()];
  const lossless = join(
    [0xff, 0xd8, 0xff, 0xc3, 0, 11, 14],
    be(2, 4000, 6000),
    [1, 1, 17, 0, 0xff, 0xda, 0, 2],
  );
  const date = { 36867: '2021:02:03 04:05:06' };
  const camera = { 272: 'Example 5', 274: 6 };
  const tags = { ...camera, 34665: date };
  const previews = join(small, large, lossless);
  const previewWithExif = withSegment(large, 0xe1, join('Exif\0\0', tiff(tags)));
  const canon = uuidBox(
    '85c0b687820f11e08111f4ce462b6a48',
    box('CMT1', tiff(camera)),
    box('CMT2', tiff(date)),
  );
  const nef = join(tiff({ ...tags, 330: { 259: 34713, 262: 32803 } }, 'MM\0*'), previews);

  test.for([
    ['NEF', nef],
    ['CR2', join(tiff(tags, 'II*\0....CR\x02\0\0\0\0\0'), previews)],
    ['ORF', join(tiff(tags, 'IIRO'), previews)],
    ['RW2', join(tiff({ 274: 6 }, 'IIU\0'), previewWithExif)],
    ['RAF', join('FUJIFILMCCD-RAW 0201', previewWithExif, small)],
    ['CR3', join(box('ftyp', 'crx \0\0\0\x01crx isom'), box('moov', canon), box('mdat', previews))],
    [
      'lossy DNG',
      join(
        tiff({ ...tags, 330: { 262: 34892, 273: await jpeg(6, 300, 200) }, 50706: 1 }),
        previews,
      ),
    ],
  ])('%s shows its largest preview, upright, with its EXIF', async ([, file], { sourceOf }) => {
    const source = await sourceOf(file);
    await expectUpright(source, [64, 96], [3, 1, 4, 2]);
    expect(await measure({ source })).toMatchObject({
      taken: '2021-02-03T04:05:06',
      exif: { ifd0: { Model: 'Example 5' } },
    });
    expect(await cornersOf(await asPng(source, { rotation: 90 }))).toEqual([4, 3, 2, 1]);
    const { bytes } = await renderPage({ source, size: { width: 64, height: 96 } });
    expect(await cornersOf(bytes)).toEqual([3, 1, 4, 2]);
  });

  test('with no preview says so', async ({ sourceOf }) => {
    const source = await sourceOf(join(tiff({ 262: 32803 }), lossless));
    await expect(measure({ source })).rejects.toMatchObject({
      code: 'unsupported',
      message: expect.stringContaining('no preview'),
    });
  });

  test('has its preview found among any bytes', async () => {
    const bytes = fc.array(fc.constantFrom(0xff, 0xd8, 0xc0, 0xe1, 0, 2, 8), { size: 'medium' });
    await fc.assert(
      fc.property(bytes, bytes, (before, after) => {
        expect(findLargestPreview(join(before, large, after, small), new Set()).pixels).toBe(
          96 * 64,
        );
      }),
    );
  });

  test('has its directories read within the file, whatever is changed', async () => {
    await fc.assert(
      fc.property(damaged(nef, 160), (bytes) => {
        for (const field of readDirectories(bytes).flatMap((one) => [...one.values()])) {
          expect(numbersOf(field).length).toBeLessThanOrEqual(bytes.length);
        }
      }),
    );
    expect(readDirectories(join('II*\0', le(4, 8), le(2, 0), le(4, 8)))).toHaveLength(1);
  });
});

test('TIFF fields are read as they were written', async () => {
  const field = fc
    .uint8Array({ minLength: 1 })
    .map((data) => ({ type: 7, data: join(data), isBigEndian: false }));
  await fc.assert(
    fc.property(fc.array(fc.tuple(fc.integer({ min: 400, max: 65535 }), field)), (fields) => {
      expect(readDirectories(writeTiff(new Map(fields)))).toEqual([new Map(fields)]);
    }),
  );
});

test('boxes are read as they were written, as far as the file goes', async () => {
  const content = fc.tuple(
    fc.stringMatching(/^[a-z]{4}$/),
    fc.uint8Array().map((data) => join(data)),
  );
  await fc.assert(
    fc.property(fc.array(content), fc.nat(200), (list, cut) => {
      const file = join(...list.map(([type, body]) => box(type, body)));
      expect([...boxes(file)]).toEqual(list);
      const whole = [...boxes(file.subarray(0, cut))].slice(0, -1);
      expect(whole).toEqual(list.slice(0, whole.length));
    }),
  );
});

describe('colours', async () => {
  const icc = await displayP3Profile();
  const tagged = () => solid([200, 60, 40]).withIccProfile('p3');
  const inP3 = [184, 72, 52];
  const bmpProfile = join(Buffer.alloc(16), 'DEBM', Buffer.alloc(52), le(4, 128, icc.length, 0));
  const nclx = join('nclx', be(2, 12, 13, 6), [0x80]);

  async function avifNamingP3() {
    // The profile's box keeps its length, and names the primaries instead.
    const file = await tagged().avif({ quality: 90 }).toBuffer();
    for (let at = 0; (at = file.indexOf('colr', at) + 4) > 3;) nclx.copy(file, at);
    return file;
  }

  test.for([
    ...['png', 'webp', 'tiff', 'avif'].map((format) => [
      format,
      () => tagged().toFormat(format, { quality: 95 }).toBuffer(),
    ]),
    ['AVIF that names Display P3', avifNamingP3],
    ['JP2', () => jp2With(solid(inP3), join([2, 0, 0], icc))],
    [
      'BMP',
      () =>
        join(
          bmp({ width: 1, height: 1, depth: 24, rows: [inP3.toReversed()], extra: bmpProfile }),
          icc,
        ),
    ],
    ['16-bit PNG', () => solid([200, 60, 40]).toColourspace('rgb16').png().toBuffer()],
    [
      'Lab TIFF',
      () => solid([200, 60, 40]).toColourspace('lab').tiff({ compression: 'lzw' }).toBuffer(),
    ],
  ])('of %s come out in sRGB, in the thumbnail too', async ([, make], { sourceOf }) => {
    const source = await sourceOf(make());
    for (const picture of [await asPng(source), await thumbnailOf(source)]) {
      expect(distance(await pixelOf(picture), [200, 60, 40])).toBeLessThan(6);
    }
  });

  test.for([
    ['holds a profile', join('prof', icc)],
    ['names Display P3', nclx],
  ])('of a HEIC that %s are converted', async ([, colour], { sourceOf }) => {
    const plain = await pixelOf(await asPng(await sourceOf(heic())), 0.2, 0.8);
    const expected = await pixelOf(
      await asPng(await sourceOf(jp2With(solid(plain), join([2, 0, 0], icc)))),
    );
    const source = await sourceOf(heic({ properties: [box('colr', colour)] }));
    expect(distance(plain, expected)).toBeGreaterThan(20);
    expect(distance(await pixelOf(await thumbnailOf(source), 0.2, 0.8), expected)).toBeLessThan(12);
  });

  test.for([
    ['JP2', (inks) => jp2With(solid(inks), jp2Space(12))],
    ['TIFF', () => solid([0, 0, 0]).toColourspace('cmyk').tiff({ compression: 'lzw' }).toBuffer()],
  ])('of a CMYK %s use the black ink, and not as alpha', async ([, make], { sourceOf }) => {
    const picture = await thumbnailOf(await sourceOf(make([0, 0, 0, 255])));
    expect(Math.max(...(await samplesOf(picture)))).toBeLessThan(50);
  });
});

test.for([
  ['grey', greyAlphaCodestream, [90, 90, 90, 128]],
  ['colour', () => jp2With(solid([200, 60, 40, 128]), jp2Space(16)), [200, 60, 40, 128]],
])('a %s JPEG 2000 keeps its alpha', async ([, make, rgba], { sourceOf }) => {
  const picture = await asPng(await sourceOf(make()));
  expect(distance(rgba, await samplesOf(picture))).toBeLessThan(3);
});

test('a JPEG 2000 is turned as its EXIF says', async ({ sourceOf }) => {
  const exif = box('uuid', 'JpgTiffExif->JP2', tiff({ 274: 6 }));
  const source = await sourceOf(jp2With(await quarters(96, 64), jp2Space(16), exif));
  await expectUpright(source, [64, 96], [3, 1, 4, 2]);
});

test('an interlaced PNG that is cut short shows the passes that it has', async ({ sourceOf }) => {
  const file = await (
    await quarters(100, 100)
  )
    .png({ progressive: true, compressionLevel: 0 })
    .toBuffer();
  const picture = await asPng(await sourceOf(file.subarray(0, file.length * 0.7)));
  expect(await cornersOf(picture)).toEqual([1, 2, 3, 4]);
});

test.for([2, 3, 4])('a fax TIFF of compression %i is shown', async (compression, { sourceOf }) => {
  const picture = await asPng(await sourceOf(faxTiff(compression)));
  expect(await pixelOf(picture, 0.2, 0.9)).toEqual([255, 255, 255]);
  expect(await pixelOf(picture, 0.8, 0.9)).toEqual([0, 0, 0]);
});

test.for([
  ['PNG', () => noise(256, 5).png().toBuffer()],
  ['small PNG', () => noise(40, 5).png().toBuffer()],
  ['WebP', () => noise(256, 5).webp({ quality: 95 }).toBuffer()],
  ['JP2', () => jp2With(noise(256, 5), jp2Space(16))],
])('a %s that is cut short shows what it has', async ([, make], { sourceOf }) => {
  const file = await make();
  const picture = await thumbnailOf(
    await sourceOf(file.subarray(0, Math.floor(file.length * 0.7))),
  );
  expect(distance(await pixelOf(picture, 0.5, 0.1), [130, 130, 130])).toBeLessThan(15);
});

test.for([
  ['HEIC', heic({ size: [60_000, 60_000] }), 120],
  ['JPEG XL with alpha', jxlHeader(60_000, 60_000), 36],
  ['BMP', bmp({ width: 60_000, height: 60_000, depth: 24, rows: [] }), 150],
])('a %s is too large by its declared size', async ([, file, limit], { sourceOf }) => {
  await expect(measure({ source: await sourceOf(file) })).rejects.toMatchObject({
    code: 'too-large',
    message: expect.stringContaining(`${limit} megapixels`),
  });
});

test.for(['gif', 'webp', 'png'])(
  'an animated %s is passed through at any size',
  async (format, { sourceOf }) => {
    const frames = sharp([await png(1, 200, 200), await png(2, 200, 200)], {
      join: { animated: true },
    });
    const file = format === 'png' ? apng(200) : await frames.toFormat(format).toBuffer();
    const size = { width: 20, height: 20 };
    expect((await renderPage({ source: await sourceOf(file), size })).bytes).toEqual(file);
    const still = await sourceOf(flat(1, 200, 200).toFormat(format).toBuffer());
    expect(await sizeOf((await renderPage({ source: still, size })).bytes)).toEqual([20, 20]);
  },
);
