/** What libvips does not tell of a HEIC's or an AVIF's main picture (ISO 23008-12). */
import type { Size } from '../../../shared/model/item.ts';
import type { Box } from './boxes.ts';
import { HeifItems } from './heif-items.ts';
import { PRIMARIES } from './primaries.ts';
import { type ColourSpace, hasSrgbCurve, isHdr, isSrgb } from './tone-map.ts';

const ICC_TAGS_AT = 132;
const ICC_TAG_BYTES = 12;

export interface HeifHeader {
  /** As coded, before any turn or crop. */
  size?: Size;
  /** Whether Display P3 is named by its code, in place of a profile. */
  isDisplayP3: boolean;
  /** Set for HDR, and for any other codes than sRGB's and Display P3's, which libvips and libheif leave unconverted. */
  wideColour?: ColourSpace;
}

/** An ICC profile cannot describe HDR, so one for it repeats the codes in a tag. */
function cicpOfProfile(icc: Buffer): ColourSpace | undefined {
  const count = icc.length >= ICC_TAGS_AT ? icc.readUInt32BE(ICC_TAGS_AT - 4) : 0;
  const end = Math.min(icc.length, ICC_TAGS_AT + count * ICC_TAG_BYTES);
  for (let at = ICC_TAGS_AT; at + ICC_TAG_BYTES <= end; at += ICC_TAG_BYTES) {
    if (icc.toString('latin1', at, at + 4) !== 'cicp') continue;
    const [primaries = 0, transfer = 0] = icc.subarray(icc.readUInt32BE(at + 4) + 8);
    return { primaries, transfer };
  }
  return undefined;
}

/** From the bodies of the `colr` boxes: codes, a profile, or one of each. */
function coloursOf(bodies: Buffer[]): Omit<HeifHeader, 'size'> {
  const isCodes = (body: Buffer): boolean => body.toString('latin1', 0, 4) === 'nclx';
  const [nclx, profile] = [bodies.find(isCodes), bodies.find((body) => !isCodes(body))];
  const codes = nclx && { primaries: nclx.readUInt16BE(4), transfer: nclx.readUInt16BE(6) };
  if (profile)
    return {
      isDisplayP3: false,
      wideColour: [codes, cicpOfProfile(profile.subarray(4))].find(isHdr),
    };
  const isDisplayP3 = codes?.primaries === PRIMARIES.displayP3 && hasSrgbCurve(codes);
  return { isDisplayP3, wideColour: !codes || isDisplayP3 || isSrgb(codes) ? undefined : codes };
}

function parse(bytes: Buffer): HeifHeader {
  const items = new HeifItems(bytes);
  const { primary, allProperties: all } = items;
  if (primary === undefined) return { isDisplayP3: false };
  const own = items.propertiesOf(primary);
  const isColour = ([type]: Box): boolean => type === 'colr';
  // A grid may leave its colours to its tiles, whose properties come first.
  const colours = own.some(isColour) ? own.filter(isColour) : all.filter(isColour).slice(0, 1);
  const ispe = own.find(([type]) => type === 'ispe')?.[1];
  return {
    size: ispe && { width: ispe.readUInt32BE(4), height: ispe.readUInt32BE(8) },
    ...coloursOf(colours.map(([, body]) => body)),
  };
}

/** Never throws: the decoder is the judge of damage. */
export function readHeifHeader(bytes: Buffer): HeifHeader {
  try {
    return parse(bytes);
  } catch {
    return { isDisplayP3: false };
  }
}
