import sharp from 'sharp';
import { describe, expect } from 'vitest';
import { findBox } from '../../src/main/imaging/decoders/boxes.ts';
import { writeHeif } from '../../src/main/imaging/decoders/heif-writer.ts';
import { toSrgb } from '../../src/main/imaging/decoders/tone-map.ts';
import { measure } from '../../src/main/imaging/measure.ts';
import { renderPage } from '../../src/main/imaging/render.ts';
import { animatedAvif } from '../support/animated-avif.ts';
import { pq } from '../support/chart.ts';
import { patched } from '../support/files.ts';
import { be, box, heic, join, nclx, withColour } from '../support/picture-files.ts';
import { asPng, expectDamageSurvived, test, thumbnailOf } from '../support/picture-test.ts';
import { jpeg, pixelOf } from '../support/pictures.ts';

const [BT709, BT2020, P3] = [1, 9, 12];
const [SRGB, PQ, HLG] = [13, 16, 18];

const trackOnly = () => patched(animatedAvif(), 'meta', 'free');

/** A flat picture of these signals, from 0 to 1. */
async function avif(signals, primaries, transfer, bitdepth = 10) {
  const raw = { width: 64, height: 96, channels: signals.length };
  const samples = new Uint16Array(64 * 96 * raw.channels).map(
    (_, at) => 65_535 * signals[at % raw.channels],
  );
  const image = sharp(samples, { raw }).toColourspace('rgb16');
  const plain = await image.avif({ quality: 100, effort: 0, bitdepth }).toBuffer();
  return withColour(plain, nclx(primaries, transfer));
}

async function expectColour(source, expected) {
  for (const picture of [await asPng(source), await thumbnailOf(source)]) {
    const pixel = await pixelOf(picture);
    for (const [at, value] of expected.entries())
      expect(Math.abs(pixel[at] - value), `${pixel}`).toBeLessThan(9);
  }
}

describe('an animated AVIF', () => {
  test.for([
    ['with a still picture', animatedAvif],
    ['with only a track', trackOnly],
  ])('%s shows its first frame, and goes whole to the browser', async ([, make], { sourceOf }) => {
    const source = await sourceOf(make());
    expect(await measure({ source })).toMatchObject({ width: 64, height: 96 });
    await expectColour(source, [255, 0, 0]);
    const page = await renderPage({ source, size: { width: 8, height: 12 } });
    expect(page).toMatchObject({ type: 'image/avif', bytes: make() });
  });

  test('survives damage', ({ sourceOf }) => expectDamageSurvived(trackOnly(), sourceOf));
});

describe('HDR', () => {
  const grey = (signal) => [signal, signal, signal];
  // 18% of reference white is 118 in sRGB.
  test.for([
    ['PQ grey', grey(pq(36.5)), BT2020, PQ, 10, grey(118)],
    ['PQ grey of 8 bits', grey(pq(36.5)), BT709, PQ, 8, grey(118)],
    ['PQ grey with alpha', [...grey(pq(36.5)), 0.5], BT2020, PQ, 12, grey(118)],
    ['PQ white', grey(pq(203)), BT2020, PQ, 10, grey(225)],
    ['HLG grey', grey(0.38), BT2020, HLG, 10, grey(101)],
    ['HLG white', grey(0.75), BT2020, HLG, 10, grey(225)],
    ["sRGB's red in BT.2020", [127.4, 14, 3.3].map(pq), BT2020, PQ, 10, [225, 0, 0]],
    ["sRGB's red in P3", [167, 6.7, 3.4].map(pq), P3, PQ, 10, [225, 0, 0]],
    ['BT.2020 that is not HDR', [0.646, 0.325, 0.198], BT2020, SRGB, 10, [200, 60, 40]],
  ])('%s comes out in sRGB', async ([, signals, primaries, transfer, bits, rgb], { sourceOf }) => {
    await expectColour(await sourceOf(avif(signals, primaries, transfer, bits)), rgb);
  });

  test('is known by the codes in a profile', async ({ sourceOf }) => {
    const icc = join(
      Buffer.alloc(128),
      be(4, 1),
      'cicp',
      be(4, 144, 12),
      'cicp\0\0\0\0\x09\x10\0\x01',
    );
    const file = withColour(await avif(grey(pq(36.5)), BT709, SRGB), join('prof', icc));
    await expectColour(await sourceOf(file), grey(118));
  });

  test('is not left to the browser', async ({ sourceOf }) => {
    const source = await sourceOf(avif(grey(0.5), BT2020, PQ));
    expect((await renderPage({ source, size: { width: 64, height: 96 } })).type).toBe('image/jpeg');
  });

  test('keeps highlights apart', () => {
    const samples = Uint16Array.from(
      [100, 203, 400, 1000, 4000].flatMap(grey),
      (nits) => 65_535 * pq(nits),
    );
    const levels = toSrgb(samples, 3, { primaries: BT2020, transfer: PQ }).filter(
      (_, at) => at % 3 === 0,
    );
    expect([...levels]).toEqual([...new Set(levels.toSorted())]);
  });

  test('in a HEIC is tone-mapped too', async ({ sourceOf }) => {
    const corner = async (transfer) => {
      const source = await sourceOf(heic({ properties: [box('colr', nclx(BT709, transfer))] }));
      return [...(await pixelOf(await asPng(source), 0.2, 0.2))].slice(0, 3);
    };
    const signals = Uint8ClampedArray.from(await corner(SRGB));
    expect(await corner(PQ)).toEqual([...toSrgb(signals, 3, { primaries: BT709, transfer: PQ })]);
  });
});

describe("video's range of 16 to 235", () => {
  /** Grey bands of 16, 126, 235 and 60, as libaom coded them. */
  const GREY = Buffer.from('CgUYFP/20TIWEACg0/Zbs4XHpF4aPVByOImJc/Y7tA==', 'base64');
  const coded = (...more) => ({
    data: GREY,
    properties: [box('av1C', [0x81, 0, 0x1c, 0]), box('ispe', be(4, 0, 64, 16)), ...more],
  });
  const bandsOf = async (source, channel) => {
    const pixels = await sharp(await asPng(source))
      .extractChannel(channel)
      .raw()
      .toBuffer();
    return [8, 24, 40, 56].map((x) => pixels[x]);
  };

  test('is widened in a grey picture', async ({ sourceOf }) => {
    expect(await bandsOf(await sourceOf(writeHeif('av01', coded())), 0)).toEqual([0, 128, 255, 51]);
  });

  test('is widened in alpha, and left in grey that is said to be full', async ({ sourceOf }) => {
    const source = await sourceOf(
      writeHeif('av01', coded(box('colr', nclx(BT709, SRGB))), coded()),
    );
    expect(await bandsOf(source, 3)).toEqual([0, 128, 255, 51]);
    expect((await bandsOf(source, 0))[2]).toBe(235);
  });
});

test('an animation whose still has lost its alpha is drawn from its tracks', async ({
  sourceOf,
}) => {
  const broken = patched(animatedAvif(), 'auxl\0\x02\0\x01\0\x01', 'auxl\0\x02\0\x01\0\x09');
  const [sound, mended] = await Promise.all(
    [animatedAvif(), broken].map(async (bytes) => asPng(await sourceOf(bytes))),
  );
  expect(await sharp(mended).raw().toBuffer()).toEqual(await sharp(sound).raw().toBuffer());
  expect((await sharp(mended).metadata()).hasAlpha).toBe(true);
  const { bytes } = await renderPage({
    source: await sourceOf(broken),
    size: { width: 8, height: 12 },
  });
  expect(['meta', 'moov'].map((type) => !!findBox(bytes, type))).toEqual([false, true]);
});

test('an MPO and an .avifs are pages', async ({ workspace, openEngine }) => {
  const files = { 'a.MPO': join(await jpeg(1), await jpeg(2)), 'b.avifs': animatedAvif() };
  const { index } = await openEngine().open([await workspace.folder('a', files)]);
  expect([(await index.shape(0)).width, (await index.shape(1)).width]).toEqual([60, 64]);
});
