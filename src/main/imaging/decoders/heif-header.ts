/** What libvips does not tell of a HEIC's or an AVIF's main picture (ISO 23008-12). */
import type { Size } from '../../../shared/model/item.ts';
import { type Box, boxes, findBox } from './boxes.ts';

/** A full box starts with a version and flags. */
const FULL_BOX_BYTES = 4;
/** In ITU-T H.273's table of primaries. */
const DISPLAY_P3 = 12;

export interface HeifHeader {
  /** As coded, before any turn or crop. */
  size?: Size;
  /** Whether Display P3 is named by its code, in place of a profile. */
  isDisplayP3: boolean;
}

/** The places, from 1, of an item's properties. */
function associations(ipma: Buffer, item: number): number[] {
  const idBytes = ipma.readUInt8(0) === 0 ? 2 : 4;
  const placeBytes = ipma.readUInt8(3) & 1 ? 2 : 1;
  // The top bit marks a property as essential.
  const placeMask = placeBytes === 2 ? 0x7fff : 0x7f;
  for (let at = FULL_BOX_BYTES + 4; at < ipma.length;) {
    const count = ipma.readUInt8(at + idBytes);
    const first = at + idBytes + 1;
    if (ipma.readUIntBE(at, idBytes) === item) {
      return Array.from(
        { length: count },
        (_, index) => ipma.readUIntBE(first + index * placeBytes, placeBytes) & placeMask,
      );
    }
    at = first + count * placeBytes;
  }
  return [];
}

function parse(bytes: Buffer): HeifHeader {
  const meta = findBox(bytes, 'meta')?.subarray(FULL_BOX_BYTES);
  const [pitm, iprp] = [findBox(meta, 'pitm'), findBox(meta, 'iprp')];
  const ipma = findBox(iprp, 'ipma');
  if (!pitm || !ipma) return { isDisplayP3: false };
  const primary = pitm.readUIntBE(FULL_BOX_BYTES, pitm.readUInt8(0) === 0 ? 2 : 4);
  const all = [...boxes(findBox(iprp, 'ipco'))];
  const own = associations(ipma, primary).flatMap((place) => all.slice(place - 1, place));
  const isColour = ([type]: Box): boolean => type === 'colr';
  // A grid may leave its colours to its tiles, whose properties come first.
  const colours = own.some(isColour) ? own.filter(isColour) : all.filter(isColour).slice(0, 1);
  const ispe = own.find(([type]) => type === 'ispe')?.[1];
  return {
    size: ispe && { width: ispe.readUInt32BE(4), height: ispe.readUInt32BE(8) },
    isDisplayP3:
      colours.length > 0 &&
      colours.every(
        ([, colr]) =>
          colr.toString('latin1', 0, 4) === 'nclx' && colr.readUInt16BE(4) === DISPLAY_P3,
      ),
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
