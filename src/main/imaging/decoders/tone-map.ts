/** Brings pixels to sRGB from a space that no profile describes. HDR's formulas are those of ITU-R BT.2100. */
import type { Sharp } from 'sharp';
import { fromPixels } from './pixels.ts';
import { areSrgb, areUsable, inSrgb, type Primaries, primariesOf } from './primaries.ts';

/** By its codes in ITU-T H.273, or by the numbers that a PNG gives in their place. */
export interface ColourSpace {
  primaries: number;
  transfer: number;
  corners?: Primaries;
  gamma?: number;
}

const TRANSFER = { gamma22: 4, gamma28: 5, linear: 8, pq: 16, hlg: 18 } as const;
const GAMMAS = new Map<number, number>([
  [TRANSFER.gamma22, 2.2],
  [TRANSFER.gamma28, 2.8],
  [TRANSFER.linear, 1],
]);

/** The pixels are held twice while they are converted, once at 16 bits. */
export const MAX_CONVERTED_PIXELS = 120e6;

/** In nits. ITU-R BT.2408 puts the white of paper here, and highlights above it. */
const REFERENCE_WHITE = 203;
const PQ_PEAK = 10_000;
const HLG_PEAK = 1000;
const HLG_SYSTEM_GAMMA = 1.2;
/** Light up to this share of reference white is kept as it is. */
const KNEE = 0.5;
const LINEAR_STEPS = 16_383;

export function isHdr(space: ColourSpace | undefined): boolean {
  return space?.transfer === TRANSFER.pq || space?.transfer === TRANSFER.hlg;
}

function gammaOf({ gamma, transfer }: ColourSpace): number | undefined {
  return gamma ?? GAMMAS.get(transfer);
}

/** Browsers show the curves of BT.709 and BT.2020 as sRGB's too. */
export function hasSrgbCurve(space: ColourSpace): boolean {
  return !isHdr(space) && gammaOf(space) === undefined;
}

function cornersOf(space: ColourSpace): Primaries {
  const { corners, primaries } = space;
  return corners && areUsable(corners) ? corners : primariesOf(primaries, isHdr(space));
}

export function isSrgb(space: ColourSpace): boolean {
  return hasSrgbCurve(space) && areSrgb(cornersOf(space));
}

/** A signal from 0 to 1 as light: the scene's for HLG, and else a share of reference white. */
function toLinear(signal: number, space: ColourSpace): number {
  const { transfer } = space;
  if (transfer === TRANSFER.pq) {
    const power = signal ** (1 / 78.84375);
    const ratio = Math.max(power - 0.8359375, 0) / (18.8515625 - 18.6875 * power);
    return (ratio ** (1 / 0.1593017578125) * PQ_PEAK) / REFERENCE_WHITE;
  }
  if (transfer === TRANSFER.hlg) {
    if (signal <= 0.5) return signal ** 2 / 3;
    return (Math.exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12;
  }
  const gamma = gammaOf(space);
  if (gamma) return signal ** gamma;
  return signal <= 0.04045 ? signal / 12.92 : ((signal + 0.055) / 1.055) ** 2.4;
}

function srgbByte(light: number): number {
  return 255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);
}

/** Reinhard's curve, from the knee on, so that no highlight is clipped. */
function rollOff(light: number): number {
  const excess = (light - KNEE) / (1 - KNEE);
  return KNEE + ((1 - KNEE) * excess) / (1 + excess);
}

/** `samples` are RGB or RGBA over their type's whole range. The result has eight bits a sample. */
export function toSrgb(
  samples: Uint8ClampedArray | Uint16Array,
  channels: number,
  space: ColourSpace,
): Uint8ClampedArray {
  const max = 256 ** samples.BYTES_PER_ELEMENT - 1;
  const lights = new Float32Array(max + 1).map((_, code) => toLinear(code / max, space));
  const bytes = new Uint8ClampedArray(LINEAR_STEPS + 1).map((_, at) => srgbByte(at / LINEAR_STEPS));
  const encode = (light: number): number =>
    bytes[Math.round(Math.min(Math.max(light, 0), 1) * LINEAR_STEPS)] as number;
  const [[rr, gr, br], [rg, gg, bg], [rb, gb, bb]] = inSrgb(cornersOf(space));
  const [hasHighlights, isHlg] = [isHdr(space), space.transfer === TRANSFER.hlg];

  const pixels = new Uint8ClampedArray(samples.length);
  for (let at = 0; at < samples.length; at += channels) {
    const r = lights[samples[at] as number] as number;
    const g = lights[samples[at + 1] as number] as number;
    const b = lights[samples[at + 2] as number] as number;
    const red = rr * r + rg * g + rb * b;
    const green = gr * r + gg * g + gb * b;
    const blue = br * r + bg * g + bb * b;
    let gain = 1;
    if (isHlg) {
      const luminance = Math.max(0, 0.2126 * red + 0.7152 * green + 0.0722 * blue);
      gain = (luminance ** (HLG_SYSTEM_GAMMA - 1) * HLG_PEAK) / REFERENCE_WHITE;
    }
    // One factor for all three keeps the hue.
    const brightest = gain * Math.max(red, green, blue);
    if (hasHighlights && brightest > KNEE) gain *= rollOff(brightest) / brightest;
    pixels[at] = encode(gain * red);
    pixels[at + 1] = encode(gain * green);
    pixels[at + 2] = encode(gain * blue);
    if (channels === 4) pixels[at + 3] = ((samples[at + 3] as number) * 255) / max;
  }
  return pixels;
}

/** The upright picture in sRGB. It is scaled first, as the conversion's cost is by the pixel. */
export async function converted(image: Sharp, scale: number, space: ColourSpace): Promise<Sharp> {
  const { width } = (await image.metadata()).autoOrient;
  const { data, info } = await image
    .resize({ width: Math.ceil(width * scale), withoutEnlargement: true })
    .pipelineColourspace('rgb16')
    .toColourspace('rgb16')
    .raw({ depth: 'ushort' })
    .toBuffer({ resolveWithObject: true });
  const samples = new Uint16Array(data.buffer, data.byteOffset, data.length / 2);
  return fromPixels(toSrgb(samples, info.channels, space), info);
}
