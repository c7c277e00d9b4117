/** A chart of colours in which any turn, mirroring, stretch or change of colour shows. */
import sharp from 'sharp';
import { be, join } from './picture-files.ts';

export const CHART = { width: 720, height: 480 };
const STEPS = [75, 140, 205];
/** Where tone curves differ most. */
const NEAR_BLACK = [20, 20, 20];
/** A prime number of them, so that no row or column repeats another. */
const COLOURS = STEPS.flatMap((r) => STEPS.flatMap((g) => STEPS.map((b) => [r, g, b])))
  .slice(2, 25)
  .with(11, NEAR_BLACK);
const ALPHAS = [0, 255, 128];

/** What undoes each of EXIF's orientations. sharp mirrors before it turns. */
const STORED = {
  1: [false, 0],
  2: [true, 0],
  3: [false, 180],
  4: [true, 180],
  5: [true, 270],
  6: [false, 270],
  7: [true, 90],
  8: [false, 90],
};

/** The chart's sRGB colour and its alpha at a pixel. It has four rows of squares, or more if it is large. */
export function chartAt(x, y, { height }) {
  const side = Math.min(height, CHART.height) / 4;
  const [column, row] = [Math.floor(x / side), Math.floor(y / side)];
  return [...COLOURS[(7 * (column + 6 * row)) % COLOURS.length], ALPHAS[(column + row) % 3]];
}

/**
 * The chart as a file would store it. `samples` gives a colour's samples from 0 to 255, and
 * `orientation` is the one that would set it upright.
 */
export function chart({ size = CHART, samples = opaque, orientation = 1, bits = 8 } = {}) {
  const { width, height } = size;
  const side = Math.min(height, CHART.height) / 4;
  const channels = samples([0, 0, 0, 0]).length;
  const pixels = new (bits === 8 ? Uint8Array : Uint16Array)(width * height * channels);
  const stride = width * channels;
  for (let top = 0; top < height; top += side) {
    for (let left = 0; left < width; left += side) {
      const pixel = samples(chartAt(left, top, size)).map((value) =>
        Math.round(bits === 8 ? value : value * 257),
      );
      for (let x = left; x < Math.min(left + side, width); x++)
        pixels.set(pixel, top * stride + x * channels);
    }
    for (let y = top + 1; y < Math.min(top + side, height); y++)
      pixels.copyWithin(y * stride, top * stride, (top + 1) * stride);
  }
  const [isMirrored, degrees] = STORED[orientation];
  const spaces = bits === 8 ? ['b-w', 'srgb'] : ['grey16', 'rgb16'];
  return sharp(pixels, { raw: { width, height, channels } })
    .flop(isMirrored)
    .rotate(degrees)
    .toColourspace(spaces[channels < 3 ? 0 : 1]);
}

export const opaque = (colour) => colour.slice(0, 3);
export const translucent = (colour) => colour;
/** For formats in which a pixel is either there or not. */
export const cutOut = (colour) => (colour[3] === 0 ? [0, 0, 0, 0] : [...opaque(colour), 255]);
export const grey = ([r, g, b]) => [0.3 * r + 0.59 * g + 0.11 * b];

export const toLight = (value) =>
  value <= 10.31 ? value / 255 / 12.92 : ((value / 255 + 0.055) / 1.055) ** 2.4;
export const fromLight = (light) =>
  255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);
export const withGamma = (gamma) => (light) => 255 * light ** (1 / gamma);

export function pq(nits) {
  const power = (nits / 10_000) ** (2610 / 16384);
  return ((107 / 128 + (2413 / 128) * power) / (1 + (2392 / 128) * power)) ** (2523 / 32);
}

/** From sRGB's light to that of other primaries. */
// prettier-ignore
const FROM_SRGB = {
  srgb: [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
  p3: [[0.8225, 0.1775, 0], [0.0332, 0.9668, 0], [0.0171, 0.0724, 0.9105]],
  adobe: [[0.7152, 0.2848, 0], [0, 1, 0], [0, 0.0412, 0.9588]],
  bt2020: [[0.6274, 0.3293, 0.0433], [0.0691, 0.9195, 0.0114], [0.0164, 0.088, 0.8956]],
};

/** `samples` for the same colours in another space. */
export const inSpace =
  (primaries, curve = fromLight) =>
  (colour) =>
    FROM_SRGB[primaries].map((row) =>
      curve(row.reduce((sum, share, at) => sum + share * toLight(colour[at]), 0)),
    );

/** An ICC profile of one gamma. `primaries` are in XYZ under D50; without them it is for grey. */
export function iccProfile(gamma, primaries?) {
  const xyz = (values) => be(4, ...values.map((value) => Math.round(value * 65_536)));
  const white = xyz([0.9642, 1, 0.8249]);
  const curve = join('curv', be(4, 0, 1), be(2, Math.round(gamma * 256), 0));
  const tags = [
    ['wtpt', join('XYZ \0\0\0\0', white)],
    ...(primaries?.flatMap((primary, at) => [
      [`${'rgb'[at]}XYZ`, join('XYZ \0\0\0\0', xyz(primary))],
      [`${'rgb'[at]}TRC`, curve],
    ]) ?? [['kTRC', curve]]),
  ];
  let end = 132 + 12 * tags.length;
  const table = tags.map(([name, { length }]) =>
    join(name, be(4, (end += length) - length, length)),
  );
  const kind = `mntr${primaries ? 'RGB ' : 'GRAY'}XYZ `;
  const header = join(be(4, end, 0, 0x02100000), kind, Buffer.alloc(12), 'acsp', Buffer.alloc(28));
  return join(
    Buffer.concat([header, white], 128),
    be(4, tags.length),
    ...table,
    ...tags.map(([, body]) => body),
  );
}
