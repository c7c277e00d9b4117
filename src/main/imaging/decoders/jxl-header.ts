/** Reads the boxes (ISO 18181-2) and the image header (ISO 18181-1) of a JPEG XL file. */
import { brotliDecompressSync } from 'node:zlib';
import { ZipleafError } from '../../../shared/errors.ts';
import type { Size } from '../../../shared/model/item.ts';
import { boxes, findBox } from './boxes.ts';
import type { Header } from './decoder.ts';

const SIGNATURE = 0x0aff;
const MAX_METADATA_BYTES = 16 * 2 ** 20;
/** Width to height, by the header's code less one. */
const RATIOS = [[1, 1], [12, 10], [4, 3], [3, 2], [16, 9], [5, 4], [2, 1]] as const; // prettier-ignore

/** Least significant bit first. */
class Bits {
  readonly #bytes: Buffer;
  #at = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
  }

  read(count: number): number {
    let value = 0;
    for (let bit = 0; bit < count; bit++, this.#at++) {
      value += ((this.#bytes.readUInt8(this.#at >> 3) >> (this.#at & 7)) & 1) * 2 ** bit;
    }
    return value;
  }

  /** Two bits choose one of four lengths, and the base that is added. */
  choose(lengths: number[], bases = [0, 0, 0, 0]): number {
    const choice = this.read(2);
    return this.read(lengths[choice] ?? 0) + (bases[choice] ?? 0);
  }
}

function readSize(bits: Bits): Size {
  const isSmall = bits.read(1);
  const side = (): number => (isSmall ? 8 * (bits.read(5) + 1) : bits.choose([9, 13, 18, 30]) + 1);
  const height = side();
  const ratio = RATIOS[bits.read(3) - 1];
  return { width: ratio ? Math.floor((height * ratio[0]) / ratio[1]) : side(), height };
}

function skipPreview(bits: Bits): void {
  const lengths = bits.read(1) ? [0, 0, 5, 9] : [6, 8, 10, 12];
  bits.choose(lengths);
  if (bits.read(3) === 0) bits.choose(lengths);
}

function skipAnimation(bits: Bits): void {
  bits.choose([0, 0, 10, 30]);
  bits.choose([0, 0, 8, 10]);
  bits.choose([0, 3, 16, 32]);
  bits.read(1);
}

function skipDepth(bits: Bits): void {
  const isFloat = bits.read(1);
  bits.choose([0, 0, 0, 6]);
  // A float's exponent, then whether 16-bit buffers are enough.
  bits.read(isFloat ? 5 : 1);
}

function parseCodestream(stream: Buffer): Size & { hasAlpha: boolean } {
  const bits = new Bits(stream);
  if (bits.read(16) !== SIGNATURE) throw new RangeError('no signature');
  const { width, height } = readSize(bits);
  const isAllDefault = bits.read(1);
  if (isAllDefault) return { width, height, hasAlpha: false };

  let orientation = 1;
  const hasExtraFields = bits.read(1);
  if (hasExtraFields) {
    orientation += bits.read(3);
    if (bits.read(1)) readSize(bits);
    if (bits.read(1)) skipPreview(bits);
    if (bits.read(1)) skipAnimation(bits);
  }
  skipDepth(bits);
  // Any extra channel may be alpha. Taking it so costs only a larger render.
  const hasAlpha = bits.choose([0, 0, 4, 12], [0, 1, 2, 1]) > 0;
  return orientation > 4 ? { width: height, height: width, hasAlpha } : { width, height, hasAlpha };
}

/** A box's content, which may be packed in a `brob` box. */
function metadataBox(bytes: Buffer, wanted: string): Buffer | undefined {
  for (const [type, body] of boxes(bytes)) {
    if (type === wanted) return body;
    if (type !== 'brob' || body.toString('latin1', 0, 4) !== wanted) continue;
    try {
      return brotliDecompressSync(body.subarray(4), { maxOutputLength: MAX_METADATA_BYTES });
    } catch {
      return undefined;
    }
  }
  return undefined;
}

/** The codestream may be split into numbered parts, anywhere. */
function codestreamStart(bytes: Buffer): Buffer {
  const parts = boxes(bytes).filter(([type]) => type === 'jxlp');
  const starts = parts.take(64).map(([, body]) => body.subarray(4, 64));
  return findBox(bytes, 'jxlc') ?? Buffer.concat([...starts]);
}

export function readJxlHeader(bytes: Buffer): Omit<Header, 'browserType' | 'isAnimated'> {
  try {
    if (bytes.readUInt16LE(0) === SIGNATURE) return parseCodestream(bytes);
    const exif = metadataBox(bytes, 'Exif');
    return {
      ...parseCodestream(codestreamStart(bytes)),
      exif: exif && exif.length > 4 ? exif.subarray(4 + exif.readUInt32BE(0)) : undefined,
      xmp: metadataBox(bytes, 'xml '),
    };
  } catch {
    throw new ZipleafError('damaged', { key: 'headerUnreadable', format: 'JPEG XL' });
  }
}
