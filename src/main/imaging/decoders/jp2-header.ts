/** Reads the boxes (ISO 15444-1, annex I) and main header (annex A) of a JPEG 2000 file. */
import { ZipleafError } from '../../../shared/errors.ts';
import { boxes, findBox, findUuidBox, findXmpBox } from './boxes.ts';
import type { Header } from './decoder.ts';
import type { Colours } from './pixels.ts';

const START_OF_CODESTREAM = 0xff4f;
const SIZ = 0xff51;
const COD = 0xff52;
const COC = 0xff53;
const START_OF_TILE = 0xff90;
const TILE_HEADER_BYTES = 12;
const MAX_FILLED_BYTES = 128 * 2 ** 20;
export const END_OF_CODESTREAM = Buffer.from([0xff, 0xd9]);
const ENUMERATED = 1;
const ICC_METHODS = [2, 3];
const ENUMERATED_CMYK = 12;
/** ExifTool's and Adobe's. */
const EXIF_UUIDS = ['4a706754696666457869662d3e4a5032', '0537cdab9d0c4431a72afa561f2a113e'];
const IPTC_UUIDS = ['33c7a4d2b81d4723a0baf1a3e097ad38', '09a14e97c0b442e0bebf36df6f0ce36f'];

export interface Jp2Header {
  /** The picture's edges on the reference grid, from which each reduced size is derived. */
  left: number;
  top: number;
  right: number;
  bottom: number;
  components: number;
  bits: number;
  /** How many times the picture can be halved while decoding. */
  levels: number;
}

function parseCodestream(stream: Buffer | undefined): Jp2Header {
  if (stream?.readUInt16BE(2) !== SIZ) throw new RangeError('no SIZ marker');
  const right = stream.readUInt32BE(8);
  const bottom = stream.readUInt32BE(12);
  const left = stream.readUInt32BE(16);
  const top = stream.readUInt32BE(20);
  const components = stream.readUInt16BE(40);
  const bits = (stream.readUInt8(42) & 0x7f) + 1;

  const levels: number[] = [];
  for (let at = 2; stream.readUInt16BE(at) !== START_OF_TILE;) {
    const marker = stream.readUInt16BE(at);
    if (marker === COD) levels.push(stream.readUInt8(at + 9));
    if (marker === COC) levels.push(stream.readUInt8(at + (components > 256 ? 7 : 6)));
    at += 2 + stream.readUInt16BE(at + 2);
  }
  if (right <= left || bottom <= top || levels.length === 0) throw new RangeError('no picture');
  return { left, top, right, bottom, components, bits, levels: Math.min(...levels) };
}

export function readJp2Header(bytes: Buffer): Jp2Header {
  try {
    if (bytes.readUInt16BE(0) === START_OF_CODESTREAM) return parseCodestream(bytes);
    const header = parseCodestream(findBox(bytes, 'jp2c'));
    // Halving palette indexes would blend them into unrelated colours.
    return findBox(findBox(bytes, 'jp2h'), 'pclr') ? { ...header, levels: 0 } : header;
  } catch {
    throw new ZipleafError('damaged', { key: 'headerUnreadable', format: 'JPEG 2000' });
  }
}

/** A file that is cut short, filled to the end of its last tile, so that what it has can be decoded. */
export function closeIfCutShort(bytes: Buffer): Buffer {
  const stream = bytes.readUInt16BE(0) === START_OF_CODESTREAM ? bytes : findBox(bytes, 'jp2c');
  if (!stream) return bytes;
  for (let at = 2; at + TILE_HEADER_BYTES <= stream.length;) {
    const isTile = stream.readUInt16BE(at) === START_OF_TILE;
    const length = isTile ? stream.readUInt32BE(at + 6) : 2 + stream.readUInt16BE(at + 2);
    if (length === 0 || stream.subarray(at, at + 2).equals(END_OF_CODESTREAM)) break;
    if (isTile && at + length > stream.length) {
      const missing = at + length - stream.length;
      if (missing > MAX_FILLED_BYTES) break;
      // Zeros read as empty packets.
      return Buffer.concat([bytes, Buffer.alloc(missing), END_OF_CODESTREAM]);
    }
    at += length;
  }
  return bytes;
}

export function readJp2Colours(bytes: Buffer): Colours {
  const colours: Colours = {};
  for (const [type, body] of boxes(findBox(bytes, 'jp2h'))) {
    if (type !== 'colr' || body.length < 7) continue;
    const method = body.readUInt8(0);
    if (ICC_METHODS.includes(method)) colours.icc ??= body.subarray(3);
    if (method === ENUMERATED && body.readUInt32BE(3) === ENUMERATED_CMYK) colours.isCmyk = true;
  }
  if (colours.icc?.toString('latin1', 16, 20) === 'CMYK') colours.isCmyk = true;
  return colours;
}

export function readJp2Metadata(bytes: Buffer): Pick<Header, 'exif' | 'iptc' | 'xmp'> {
  const find = (uuids: string[]): Buffer | undefined =>
    uuids.map((uuid) => findUuidBox(bytes, uuid)).find(Boolean);
  return { exif: find(EXIF_UUIDS), iptc: find(IPTC_UUIDS), xmp: findXmpBox(bytes) };
}

/** The size that the picture has when halved `times` times. */
export function reducedSize(header: Jp2Header, times: number): { width: number; height: number } {
  const reduce = (edge: number): number => Math.ceil(edge / 2 ** times);
  return {
    width: reduce(header.right) - reduce(header.left),
    height: reduce(header.bottom) - reduce(header.top),
  };
}

/** The most halvings that still leave the picture at `scale` of its size or more. */
export function halvingsFor(header: Jp2Header, scale: number): number {
  return Math.max(0, Math.min(header.levels, Math.floor(Math.log2(1 / scale))));
}
