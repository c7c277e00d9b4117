/** Reads the boxes (ISO 15444-1, annex I) and main header (annex A) of a JPEG 2000 file. */
import { ZipleafError } from '../../../shared/errors.ts';

const START_OF_CODESTREAM = 0xff4f;
const SIZ = 0xff51;
const COD = 0xff52;
const COC = 0xff53;
const START_OF_TILE = 0xff90;

export interface Jp2Header {
  /** The picture's edges on the reference grid, from which each reduced size is derived. */
  left: number;
  top: number;
  right: number;
  bottom: number;
  components: number;
  /** How many times the picture can be halved while decoding. */
  levels: number;
}

function* boxes(bytes: Buffer): Generator<[type: string, body: Buffer]> {
  for (let at = 0; at + 8 <= bytes.length;) {
    const declared = bytes.readUInt32BE(at);
    // A length of 1 is followed by a 64-bit one; 0 means "to the end of the file".
    const headerLength = declared === 1 ? 16 : 8;
    const length = declared === 1 ? Number(bytes.readBigUInt64BE(at + 8)) : declared;
    const end = length < headerLength ? bytes.length : at + length;
    yield [bytes.toString('latin1', at + 4, at + 8), bytes.subarray(at + headerLength, end)];
    at = end;
  }
}

function findBox(bytes: Buffer | undefined, wanted: string): Buffer | undefined {
  for (const [type, body] of bytes ? boxes(bytes) : []) if (type === wanted) return body;
  return undefined;
}

function parseCodestream(stream: Buffer | undefined): Jp2Header {
  if (stream?.readUInt16BE(2) !== SIZ) throw new RangeError('no SIZ marker');
  const right = stream.readUInt32BE(8);
  const bottom = stream.readUInt32BE(12);
  const left = stream.readUInt32BE(16);
  const top = stream.readUInt32BE(20);
  const components = stream.readUInt16BE(40);

  const levels: number[] = [];
  for (let at = 2; stream.readUInt16BE(at) !== START_OF_TILE;) {
    const marker = stream.readUInt16BE(at);
    if (marker === COD) levels.push(stream.readUInt8(at + 9));
    if (marker === COC) levels.push(stream.readUInt8(at + (components > 256 ? 7 : 6)));
    at += 2 + stream.readUInt16BE(at + 2);
  }
  if (right <= left || bottom <= top || levels.length === 0) throw new RangeError('no picture');
  return { left, top, right, bottom, components, levels: Math.min(...levels) };
}

export function readJp2Header(bytes: Buffer): Jp2Header {
  try {
    if (bytes.readUInt16BE(0) === START_OF_CODESTREAM) return parseCodestream(bytes);
    const header = parseCodestream(findBox(bytes, 'jp2c'));
    // Halving palette indexes would blend them into unrelated colours.
    return findBox(findBox(bytes, 'jp2h'), 'pclr') ? { ...header, levels: 0 } : header;
  } catch {
    throw new ZipleafError('damaged', 'the JPEG 2000 header cannot be read');
  }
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
