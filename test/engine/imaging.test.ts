import { Readable, Writable } from 'node:stream';
import { crc32 } from 'node:zlib';
import * as fc from 'fast-check';
import sharp from 'sharp';
import { describe, expect } from 'vitest';
import { readJp2Header } from '../../src/main/imaging/decoders/jp2-header.ts';
import { jp2Decoder } from '../../src/main/imaging/decoders/jp2.ts';
import { measure } from '../../src/main/imaging/measure.ts';
import { renderPage, renderThumbnail } from '../../src/main/imaging/render.ts';
import { readFrames, writeFrame } from '../../src/main/processes/frames.ts';
import { asPng, cornersOf, test } from '../support/picture-test.ts';
import {
  codestream,
  flat,
  jp2,
  jpeg,
  noise,
  numberOf,
  pixelOf,
  png,
  quarters,
  sizeOf,
  toJp2,
  withIptc,
  withSegment,
} from '../support/pictures.ts';

test.for([
  ...['jpeg', 'png', 'webp', 'gif', 'tiff', 'avif'].map((format) => [
    format,
    (image) => image.toFormat(format).toBuffer(),
  ]),
  ['JP2', (image) => toJp2(image)],
  ['JP2 with no reduced sizes', (image) => toJp2(image, 0)],
  ['a bare JPEG 2000 codestream', async (image) => (await codestream(image)).bytes],
])('%s is measured and drawn', async ([, encode], { sourceOf }) => {
  const source = await sourceOf(encode(await quarters(202, 302)));
  expect(await measure({ source })).toMatchObject({ width: 202, height: 302 });
  expect(await cornersOf(await asPng(source, { box: { width: 20 } }))).toEqual([1, 2, 3, 4]);
});

test.for([
  [2, [2, 1, 4, 3]],
  [3, [4, 3, 2, 1]],
  [5, [1, 3, 2, 4]],
  [6, [3, 1, 4, 2]],
  [8, [2, 4, 1, 3]],
])(
  'EXIF orientation %i is applied before a turn',
  async ([orientation, [a, b, c, d]], { sourceOf }) => {
    const source = await sourceOf(
      (await quarters(120, 80)).withMetadata({ orientation }).jpeg().toBuffer(),
    );
    const [width, height] = orientation > 4 ? [80, 120] : [120, 80];
    expect(await measure({ source })).toMatchObject({ width, height });
    expect(await cornersOf((await renderThumbnail({ source, size: 40 })).bytes)).toEqual([
      a,
      b,
      c,
      d,
    ]);
    const turned = await asPng(source, { rotation: 90, box: { width: height / 2 } });
    expect([await cornersOf(turned), await sizeOf(turned)]).toEqual([
      [c, a, d, b],
      [height / 2, width / 2],
    ]);
  },
);

test('colours go through the embedded profile', async ({ sourceOf }) => {
  const source = await sourceOf(flat(19).withIccProfile('p3').png().toBuffer());
  const stored = await sharp(source.location.span.path, { ignoreIcc: true }).png().toBuffer();
  expect((await pixelOf(stored))[0]).toBeLessThan(220);
  expect((await pixelOf(await asPng(source)))[0]).toBeCloseTo(230, -0.7);
});

test.for([
  [1, 800],
  [0.51, 800],
  [0.5, 400],
  [0.2, 200],
  [0.01, 100],
])('JPEG 2000 wanted at %f of 800 px is decoded at %i px', async ([scale, width]) => {
  const image = await jp2Decoder.decode(await jp2(1, 800, 400), scale);
  expect((await image.metadata()).width).toBe(width);
});

test('a JPEG 2000 header is read or refused, whatever is changed in it', async () => {
  const whole = await jp2(1);
  await fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.nat(260), fc.nat(255)), { maxLength: 5 }),
      fc.nat(400),
      (changes, end) => {
        const bytes = Buffer.from(whole.subarray(0, end));
        for (const [at, value] of changes) bytes[at] = value;
        try {
          const { left, right } = readJp2Header(bytes);
          return right > left;
        } catch (error) {
          return error.code === 'damaged';
        }
      },
    ),
  );
});

describe('a page for the screen', () => {
  test('is the file itself when its size suits', async ({ sourceOf }) => {
    const file = await png(1, 900, 600);
    const page = await renderPage({
      source: await sourceOf(file),
      size: { width: 750, height: 500 },
    });
    expect([page.type, page.bytes.equals(file)]).toEqual(['image/png', true]);
  });

  test.for(['jpeg', 'png'])(
    'in %s keeps its data, and its profile unless that is sRGB',
    async (format, { sourceOf }) => {
      const sent = async (profile) => {
        const file = await flat(1).withIccProfile(profile).toFormat(format).toBuffer();
        const size = { width: 60, height: 90 };
        const { bytes } = await renderPage({ source: await sourceOf(file), size });
        expect(bytes.subarray(-60)).toEqual(file.subarray(-60));
        return (await sharp(bytes).metadata()).hasProfile;
      };
      expect([await sent('srgb'), await sent('p3')]).toEqual([false, true]);
    },
  );

  test('is decoded here if it is a GIF that is cut short', async ({ sourceOf }) => {
    const file = await noise(200, 30).gif().toBuffer();
    const typeOf = async (bytes) =>
      (await renderPage({ source: await sourceOf(bytes), size: { width: 200, height: 200 } })).type;
    expect(await typeOf(file)).toBe('image/gif');
    expect(await typeOf(Buffer.concat([file.subarray(0, -500), Buffer.of(0)]))).not.toBe(
      'image/gif',
    );
  });

  test('is sent at exactly the size asked for when it is much larger', async ({ sourceOf }) => {
    const page = await renderPage({
      source: await sourceOf(jpeg(1, 3000, 2000)),
      size: { width: 751, height: 500 },
    });
    expect(await sizeOf(page.bytes)).toEqual([751, 500]);
  });

  test('keeps its transparency', async ({ sourceOf }) => {
    const source = await sourceOf(flat(1, 900, 600).ensureAlpha(0.5).png().toBuffer());
    const page = await renderPage({ source, size: { width: 90, height: 60 } });
    expect((await sharp(page.bytes).stats()).isOpaque).toBe(false);
  });
});

test("a strip's thumbnail is its top, not a thin line", async ({ sourceOf }) => {
  const { bytes } = await renderThumbnail({
    source: await sourceOf((await quarters(200, 4000)).toBuffer()),
    size: 400,
  });
  expect([await sizeOf(bytes), await cornersOf(bytes)]).toEqual([
    [100, 400],
    [1, 2, 1, 2],
  ]);
});

describe('metadata', () => {
  const EXIF = {
    IFD0: { Model: 'Example 5' },
    IFD2: { DateTimeOriginal: '2019:06:30 23:30:00', FNumber: '28/5' },
  };

  test.for(['jpeg', 'webp', 'png'])('EXIF is read from %s', async (format, { sourceOf }) => {
    const { taken, exif } = await measure({
      source: await sourceOf(flat(1).withExif(EXIF).toFormat(format).toBuffer()),
    });
    expect([taken, exif.ifd0.Model, exif.exif.FNumber]).toEqual([
      '2019-06-30T23:30:00',
      'Example 5',
      5.6,
    ]);
  });

  test('an unset clock is no date', async ({ sourceOf }) => {
    const file = flat(1)
      .withExif({ IFD2: { DateTimeOriginal: '0000:00:00 00:00:00' } })
      .jpeg()
      .toBuffer();
    expect((await measure({ source: await sourceOf(file) })).taken).toBeNull();
  });

  test('IPTC is text in lists, from UTF-8 or Windows-1252', async ({ sourceOf }) => {
    const datasets = [
      [0, [0, 4]],
      [90, 'Jönköping'],
      [120, [0x93, 0x43, 0xe9, 0x94]],
      [25, '2019'],
      [25, 'lake'],
      [60, '1200'],
    ];
    const { iptc } = await measure({ source: await sourceOf(withIptc(await jpeg(1), datasets)) });
    expect(iptc).toEqual({
      city: ['Jönköping'],
      caption: ['“Cé”'],
      subject: ['2019', 'lake'],
      '2#060': ['1200'],
    });
  });

  test('a header longer than the first read is still read', async ({ sourceOf }) => {
    let file = withIptc(await jpeg(1), [[5, 'Pier']]);
    for (let count = 0; count < 4; count++) file = withSegment(file, 0xe9, Buffer.alloc(60_000));
    expect(await measure({ source: await sourceOf(file) })).toMatchObject({
      width: 60,
      iptc: { title: ['Pier'] },
    });
  });

  test('garbled EXIF does not cost the picture', async ({ sourceOf }) => {
    const file = withSegment(
      await jpeg(1),
      0xe1,
      Buffer.from('Exif\0\0II*\0\xff\xff\xff\x7f', 'latin1'),
    );
    expect(await measure({ source: await sourceOf(file) })).toMatchObject({
      width: 60,
      taken: null,
    });
  });
});

describe('a bad picture', () => {
  test.for([
    ['empty', async () => Buffer.alloc(0)],
    ['not a picture', async () => Buffer.from('words')],
    ['header cannot be read', async () => (await jpeg(1)).subarray(0, 30)],
  ])('is damaged: %s', async ([cause, content], { sourceOf }) => {
    const failure = { code: 'damaged', message: expect.stringContaining(cause) };
    await expect(measure({ source: await sourceOf(content()) })).rejects.toMatchObject(failure);
  });

  test('is too large by its declared size', async ({ sourceOf }) => {
    const file = await png(1);
    file.writeUInt32BE(40_000, 16);
    file.writeUInt32BE(40_000, 20);
    file.writeUInt32BE(crc32(file.subarray(12, 29)), 29);
    const failure = {
      code: 'too-large',
      message: expect.stringContaining('limit of 1000 megapixels'),
    };
    await expect(measure({ source: await sourceOf(file) })).rejects.toMatchObject(failure);
  });

  test('shows what it has if it is only cut short', async ({ sourceOf }) => {
    const file = await jpeg(5, 800, 800);
    expect(
      numberOf(
        await pixelOf(await asPng(await sourceOf(file.subarray(0, file.length / 2))), 0.5, 0.1),
      ),
    ).toBe(5);
  });
});

test('frames survive being split anywhere', async () => {
  const frame = fc.record({
    message: fc.array(fc.string({ unit: 'grapheme' })),
    bytes: fc.uint8Array().map(Buffer.from),
  });
  await fc.assert(
    fc.asyncProperty(
      fc.array(frame),
      fc.integer({ min: 1, max: 90 }),
      async (frames, chunkSize) => {
        const written = [];
        const sink = new Writable({ write: (chunk, _, done) => done(void written.push(chunk)) });
        for (const { message, bytes } of frames) writeFrame(sink, message, bytes);
        const all = Buffer.concat(written);
        const chunks = Array.from({ length: Math.ceil(all.length / chunkSize) }, (_, at) =>
          all.subarray(at * chunkSize, (at + 1) * chunkSize),
        );
        expect(await Array.fromAsync(readFrames(Readable.from(chunks)))).toEqual(frames);
      },
    ),
  );
});
