/** The colour space that a PNG declares in chunks which libvips ignores. */
import { chunks } from './png-chunks.ts';
import type { Primaries } from './primaries.ts';
import { type ColourSpace, isHdr, isSrgb } from './tone-map.ts';

/** gAMA and cHRM hold their numbers times this. */
const UNIT = 100_000;
/** Programs write 2.2 for want of a way to say sRGB's curve. */
const SRGB_GAMMA = { min: 2.15, max: 2.25 };
const SRGB_CODES = { primaries: 1, transfer: 13 };

function fromGamma(gama: Buffer, chrm: Buffer | undefined): ColourSpace {
  const gamma = UNIT / gama.readUInt32BE(0);
  // The white point comes first.
  const corner = (at: number): number[] =>
    [8, 12].map((x) => (chrm?.readUInt32BE(8 * at + x) ?? 0) / UNIT);
  const corners = chrm?.length === 32 ? ([0, 1, 2].map(corner) as Primaries) : undefined;
  const space = { ...SRGB_CODES, corners };
  const hasSrgbCurve = gamma > SRGB_GAMMA.min && gamma < SRGB_GAMMA.max && isSrgb(space);
  return hasSrgbCurve || !Number.isFinite(gamma) ? space : { ...space, gamma };
}

/** Undefined if it is sRGB, or if its profile describes it. */
export function pngColourSpace(bytes: Buffer): ColourSpace | undefined {
  const before = new Map<string, Buffer>();
  for (const [type, body] of chunks(bytes)) {
    if (type === 'IDAT') break;
    before.set(type, body);
  }
  const [cicp, gama] = [before.get('cICP'), before.get('gAMA')];
  const codes = cicp && { primaries: cicp[0] ?? 0, transfer: cicp[1] ?? 0 };
  if (isHdr(codes)) return codes;
  if (before.has('iCCP')) return undefined;
  const hasGamma = gama?.length === 4 && !before.has('sRGB');
  const space = codes ?? (hasGamma ? fromGamma(gama, before.get('cHRM')) : undefined);
  return space && !isSrgb(space) ? space : undefined;
}
