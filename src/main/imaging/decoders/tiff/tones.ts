/** Turns a TIFF page's samples into pixels of eight bits. */
import type { Sharp } from 'sharp';
import { fromPixels } from '../pixels.ts';
import { ALPHA, PHOTOMETRIC, TAG } from '../tiff-directories.ts';
import { type Layout, SAMPLE_FORMAT } from './layout.ts';
import type { TiffPage } from './page.ts';
import { readSamples, type SampleWalk } from './samples.ts';

const COLOUR_SAMPLES: Partial<Record<number, number>> = {
  [PHOTOMETRIC.invertedGrey]: 1,
  [PHOTOMETRIC.grey]: 1,
  [PHOTOMETRIC.rgb]: 3,
  [PHOTOMETRIC.palette]: 1,
  [PHOTOMETRIC.cmyk]: 4,
};
const MAX_PICTURE_BITS = 16;
/** Maps mark a gap with NaN, the extreme of a float, or a value that they declare. */
const MAX_REAL_VALUE = 1e30;

/** Undefined for the colour spaces that are left to libvips. */
export function colourSamples({ photometric }: Layout): number | undefined {
  return COLOUR_SAMPLES[photometric];
}

/** The sample after the colours, if it is alpha and not another band of a satellite's. */
export async function alphaOf(page: TiffPage, layout: Layout): Promise<number | undefined> {
  const kind = await page.number(TAG.extraSamples);
  const isAlpha = kind === ALPHA.premultiplied || kind === ALPHA.straight;
  const hasRoom = layout.samples > (colourSamples(layout) ?? Infinity);
  return isAlpha && hasRoom && layout.photometric !== PHOTOMETRIC.palette ? kind : undefined;
}

/** Instruments write signed, floating-point or very deep samples, where no value stands for white. */
export function isMeasured({ sampleFormat, bits }: Layout): boolean {
  return sampleFormat !== SAMPLE_FORMAT.unsigned || bits > MAX_PICTURE_BITS;
}

/** Values within 0 to 1 are on a scale from black to white already. */
function rangeOf(walk: SampleWalk, colours: number, gap: number): [black: number, white: number] {
  const range = Float64Array.of(Infinity, -Infinity);
  walk(colours, (_pixel, _sample, value) => {
    if (value === gap || !(Math.abs(value) < MAX_REAL_VALUE)) return;
    if (value < (range[0] as number)) range[0] = value;
    if (value > (range[1] as number)) range[1] = value;
  });
  const [least = 0, most = 0] = range;
  return least >= 0 && most <= 1 ? [0, 1] : [least, most];
}

function opaqueValue({ sampleFormat, bits }: Layout): number {
  if (sampleFormat === SAMPLE_FORMAT.float) return 1;
  return 2 ** (sampleFormat === SAMPLE_FORMAT.signed ? bits - 1 : bits) - 1;
}

function straighten(pixels: Uint8ClampedArray, colours: number): void {
  for (let start = 0; start < pixels.length; start += colours + 1) {
    const gain = 255 / (pixels[start + colours] || 255);
    for (let at = start; at < start + colours; at++) pixels[at] = (pixels[at] as number) * gain;
  }
}

async function shade(walk: SampleWalk, page: TiffPage, layout: Layout): Promise<Uint8ClampedArray> {
  const [colours, alpha] = [colourSamples(layout) ?? 1, await alphaOf(page, layout)];
  const channels = colours + (alpha ? 1 : 0);
  const gap = parseFloat((await page.bytes(TAG.noData))?.toString('latin1') ?? '');
  const opaque = opaqueValue(layout);
  const range = isMeasured(layout) ? rangeOf(walk, colours, gap) : [0, opaque];
  const isInverted = layout.photometric === PHOTOMETRIC.invertedGrey;
  const [black = 0, white = 0] = isInverted ? range.reverse() : range;
  const gain = 255 / (white - black || 1);

  const pixels = new Uint8ClampedArray(layout.width * layout.height * channels);
  walk(channels, (pixel, sample, value) => {
    pixels[pixel * channels + sample] =
      sample < colours ? (value - black) * gain : (value * 255) / opaque;
  });
  if (alpha === ALPHA.premultiplied) straighten(pixels, colours);
  return pixels;
}

/** The palette has all its reds, then its greens, then its blues, in 16 bits. */
function lookUp(walk: SampleWalk, palette: number[], { width, height }: Layout): Uint8Array {
  const pixels = new Uint8Array(width * height * 3);
  walk(1, (pixel, _sample, index) => {
    for (let channel = 0; channel < 3; channel++) {
      pixels[pixel * 3 + channel] = (palette[(channel * palette.length) / 3 + index] ?? 0) >> 8;
    }
  });
  return pixels;
}

export async function decodeSamples(page: TiffPage, layout: Layout): Promise<Sharp> {
  const walk = await readSamples(page, layout);
  const pixels =
    layout.photometric === PHOTOMETRIC.palette
      ? lookUp(walk, await page.numbers(TAG.palette), layout)
      : await shade(walk, page, layout);
  return fromPixels(pixels, layout, {
    icc: await page.bytes(TAG.icc),
    isCmyk: layout.photometric === PHOTOMETRIC.cmyk,
    orientation: layout.orientation,
  });
}
