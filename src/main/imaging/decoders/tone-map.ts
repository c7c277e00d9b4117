/** Brings HDR and wide-gamut pixels to sRGB. The formulas are those of ITU-R BT.2100. */
import type { Matrix3x3 } from 'sharp';

/** A colour space, by its codes in ITU-T H.273. */
export interface Cicp {
  primaries: number;
  transfer: number;
}

export const PRIMARIES = { bt709: 1, bt2020: 9, dciP3: 11, displayP3: 12 } as const;
const TRANSFER = { linear: 8, pq: 16, hlg: 18 } as const;

/** In nits. ITU-R BT.2408 puts the white of paper here, and highlights above it. */
const REFERENCE_WHITE = 203;
const PQ_PEAK = 10_000;
const HLG_PEAK = 1000;
const HLG_SYSTEM_GAMMA = 1.2;
/** Light up to this share of reference white is kept as it is. */
const KNEE = 0.5;
const LINEAR_STEPS = 16_383;

// prettier-ignore
const TO_SRGB = {
  bt709: [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
  p3: [[1.2249, -0.2249, 0], [-0.0421, 1.0421, 0], [-0.0196, -0.0786, 1.0982]],
  bt2020: [[1.6605, -0.5876, -0.0729], [-0.1246, 1.1329, -0.0083], [-0.0182, -0.1006, 1.1188]],
} satisfies Record<string, Matrix3x3>;

export function isHdr(cicp: Cicp | undefined): boolean {
  return cicp?.transfer === TRANSFER.pq || cicp?.transfer === TRANSFER.hlg;
}

function matrixFor(primaries: number): Matrix3x3 {
  if (primaries === PRIMARIES.bt709) return TO_SRGB.bt709;
  // HDR that names no primaries has BT.2100's.
  const isP3 = primaries === PRIMARIES.dciP3 || primaries === PRIMARIES.displayP3;
  return isP3 ? TO_SRGB.p3 : TO_SRGB.bt2020;
}

/** A signal from 0 to 1 as light: the scene's for HLG, and else a share of reference white. */
function toLinear(signal: number, transfer: number): number {
  if (transfer === TRANSFER.pq) {
    const power = signal ** (1 / 78.84375);
    const ratio = Math.max(power - 0.8359375, 0) / (18.8515625 - 18.6875 * power);
    return (ratio ** (1 / 0.1593017578125) * PQ_PEAK) / REFERENCE_WHITE;
  }
  if (transfer === TRANSFER.hlg) {
    if (signal <= 0.5) return signal ** 2 / 3;
    return (Math.exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12;
  }
  if (transfer === TRANSFER.linear) return signal;
  // Browsers show the curves of BT.709 and BT.2020 as sRGB's too.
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
  cicp: Cicp,
): Uint8ClampedArray {
  const max = 256 ** samples.BYTES_PER_ELEMENT - 1;
  const lights = new Float32Array(max + 1).map((_, code) => toLinear(code / max, cicp.transfer));
  const bytes = new Uint8ClampedArray(LINEAR_STEPS + 1).map((_, at) => srgbByte(at / LINEAR_STEPS));
  const encode = (light: number): number =>
    bytes[Math.round(Math.min(Math.max(light, 0), 1) * LINEAR_STEPS)] as number;
  const [[rr, rg, rb], [gr, gg, gb], [br, bg, bb]] = matrixFor(cicp.primaries);
  const [hasHighlights, isHlg] = [isHdr(cicp), cicp.transfer === TRANSFER.hlg];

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
