/** Video's samples run from 16 to 235. libheif widens those of a colour picture, but not grey or alpha. */
import type { Sharp } from 'sharp';
import { HeifItems } from './heif-items.ts';
import { fromPixels } from './pixels.ts';

const [BLACK, WHITE] = [16, 235];
const SEQUENCE_HEADER = 1;
/** In the third byte of `av1C`. */
const [MONOCHROME, SUBSAMPLED_420] = [0x10, 0x0c];
const NCLX_RANGE_AT = 10;

export interface LimitedRange {
  isGrey: boolean;
  isAlpha: boolean;
}

/** The body of the sequence header, which comes first or after a delimiter. It is shorter than 128 bytes. */
function sequenceHeader(units: Buffer | undefined): Buffer | undefined {
  const unit = units?.[0] === 0x12 ? units.subarray(2) : units;
  const [type = 0, length = 0] = unit ?? [];
  return type >> 3 === SEQUENCE_HEADER ? unit?.subarray(2, 2 + length) : undefined;
}

/**
 * AV1's `color_range` is counted from the header's closing bit, as few fields follow it: film grain,
 * and in a colour picture three bits about its chroma.
 */
function isCodedLimited(header: Buffer | undefined, layout: number): boolean {
  const bits = [...(header ?? [])].map((byte) => byte.toString(2).padStart(8, '0')).join('');
  const following =
    layout & MONOCHROME ? 1 : (layout & SUBSAMPLED_420) === SUBSAMPLED_420 ? 4 : NaN;
  return bits[bits.lastIndexOf('1') - following - 1] === '0';
}

function rangeOf(
  items: HeifItems,
  item: number,
): { isMonochrome: boolean; isCodedLimited: boolean; nclx?: Buffer } {
  // A grid is coded as its tiles are.
  const coded = items.references('dimg').find(({ from }) => from === item)?.to ?? item;
  const properties = [item, coded].flatMap((each) => items.propertiesOf(each));
  const config = properties.find(([type]) => type === 'av1C')?.[1];
  const layout = config?.[2] ?? 0;
  const header = sequenceHeader(config?.subarray(4)) ?? sequenceHeader(items.dataOf(coded));
  return {
    isMonochrome: (layout & MONOCHROME) !== 0,
    isCodedLimited: isCodedLimited(header, layout),
    nclx: properties.find(([type, body]) => type === 'colr' && body.indexOf('nclx') === 0)?.[1],
  };
}

/** Undefined if nothing is left to widen. Never throws: the decoder is the judge of damage. */
export function limitedRangeOf(bytes: Buffer): LimitedRange | undefined {
  try {
    const items = new HeifItems(bytes);
    const { primary = 0 } = items;
    const { isMonochrome, isCodedLimited, nclx } = rangeOf(items, primary);
    const isGrey = isMonochrome && (nclx ? nclx.readUInt8(NCLX_RANGE_AT) < 0x80 : isCodedLimited);
    // The other kind of auxiliary picture is a depth map.
    const alpha = items
      .references('auxl')
      .filter(({ to }) => to === primary)
      .slice(0, 2)
      .find(({ from }) =>
        items.propertiesOf(from).some(([type, body]) => type === 'auxC' && body.includes('alpha')),
      );
    const isAlpha = alpha !== undefined && rangeOf(items, alpha.from).isCodedLimited;
    return isGrey || isAlpha ? { isGrey, isAlpha } : undefined;
  } catch {
    return undefined;
  }
}

export async function inFullRange(image: Sharp, { isGrey, isAlpha }: LimitedRange): Promise<Sharp> {
  const { data, info } = await image.raw().toBuffer({ resolveWithObject: true });
  const widened = new Uint8ClampedArray(256).map(
    (_, code) => (255 * (code - BLACK)) / (WHITE - BLACK),
  );
  for (let channel = 0; channel < info.channels; channel++) {
    if (!(channel === 3 ? isAlpha : isGrey)) continue;
    for (let at = channel; at < data.length; at += info.channels)
      data[at] = widened[data[at] as number] as number;
  }
  return fromPixels(data, info);
}
