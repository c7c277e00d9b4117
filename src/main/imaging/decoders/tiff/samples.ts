/** Turns the unpacked rows of a TIFF page into numbers. */
import { TAG } from '../tiff-directories.ts';
import { bytesInRow, readBlocks, samplesInBlock } from './blocks.ts';
import { type Layout, SAMPLE_FORMAT } from './layout.ts';
import type { TiffPage } from './page.ts';

const PREDICTOR = { differences: 2, floats: 3 };
/** By the bits of the whole number. */
const EXPONENT_BITS: Partial<Record<number, number>> = { 16: 5, 24: 7 };

/** Calls back for each of the first `count` samples of every pixel that the file has. */
export type SampleWalk = (
  count: number,
  visit: (pixel: number, sample: number, value: number) => void,
) => void;

type SampleReader = (row: Buffer, index: number) => number;

export function canRead({ bits, sampleFormat }: Layout): boolean {
  if (sampleFormat === SAMPLE_FORMAT.float) return [16, 24, 32, 64].includes(bits);
  return sampleFormat < SAMPLE_FORMAT.float && ((bits >= 1 && bits <= 32) || bits === 64);
}

/** Each sample is stored as its difference from the pixel before. */
function addDifferences(row: Buffer, size: number, samples: number, isBigEndian: boolean): void {
  const stride = size * samples;
  for (let start = stride; start < row.length; start += size) {
    for (let byte = 0, sum = 0; byte < size; byte++) {
      const at = start + (isBigEndian ? size - 1 - byte : byte);
      sum = (sum >> 8) + (row[at] as number) + (row[at - stride] as number);
      row[at] = sum;
    }
  }
}

/** Floats are split into a run of highest bytes, then of the next, before differences are taken. */
function joinFloats(row: Buffer, size: number, samples: number, isBigEndian: boolean): void {
  addDifferences(row, 1, samples, isBigEndian);
  const [runs, count] = [Buffer.from(row), row.length / size];
  for (let byte = 0; byte < size; byte++) {
    const place = isBigEndian ? byte : size - 1 - byte;
    for (let index = 0; index < count; index++) {
      row[index * size + place] = runs[byte * count + index] as number;
    }
  }
}

/** Those that do not fill whole bytes are packed highest bit first, in either byte order. */
function unsignedReader(bits: number, isBigEndian: boolean): SampleReader {
  if (bits % 8 === 0) {
    const size = bits / 8;
    return (row, index) => row[isBigEndian ? 'readUIntBE' : 'readUIntLE'](index * size, size);
  }
  const span = 2 ** bits;
  const shifts = Array.from({ length: 8 }, (_, spare) => 2 ** spare);
  return (row, index) => {
    const [start, end] = [Math.floor((index * bits) / 8), Math.ceil(((index + 1) * bits) / 8)];
    const spare = end * 8 - (index + 1) * bits;
    return Math.floor(row.readUIntBE(start, end - start) / (shifts[spare] as number)) % span;
  };
}

function smallFloat(word: number, bits: number, exponentBits: number): number {
  const [fractionBits, top] = [bits - 1 - exponentBits, (1 << exponentBits) - 1];
  const exponent = (word >> fractionBits) & top;
  if (exponent === top) return NaN;
  const fraction = (word & ((1 << fractionBits) - 1)) / (1 << fractionBits);
  const size = (exponent ? 1 + fraction : fraction) * 2 ** ((exponent || 1) - (top >> 1));
  return word >> (bits - 1) ? -size : size;
}

function sampleReader({ bits, sampleFormat }: Layout, isBigEndian: boolean): SampleReader {
  const order = isBigEndian ? 'BE' : 'LE';
  const isFloat = sampleFormat === SAMPLE_FORMAT.float;
  const isSigned = sampleFormat === SAMPLE_FORMAT.signed;
  const exponentBits = EXPONENT_BITS[bits];
  if (isFloat && !exponentBits) {
    const read = `read${bits === 32 ? 'Float' : 'Double'}${order}` as const;
    return (row, index) => row[read]((index * bits) / 8);
  }
  if (bits === 64) {
    const read = `readBig${isSigned ? 'Int' : 'UInt'}64${order}` as const;
    return (row, index) => Number(row[read](index * 8));
  }
  const read = unsignedReader(bits, isBigEndian);
  if (isFloat && exponentBits)
    return (row, index) => smallFloat(read(row, index), bits, exponentBits);
  if (!isSigned) return read;
  return (row, index) => (read(row, index) << (32 - bits)) >> (32 - bits);
}

export async function readSamples(page: TiffPage, layout: Layout): Promise<SampleWalk> {
  const [rowBytes, samples] = [bytesInRow(layout), samplesInBlock(layout)];
  const blocks = await readBlocks(page, layout);
  const eachRow = (use: (row: Buffer, left: number, y: number, plane: number) => void): void => {
    for (const { bytes, left, top, rows, plane } of blocks) {
      for (let y = 0; y < Math.min(rows, layout.height - top); y++) {
        use(bytes.subarray(y * rowBytes, (y + 1) * rowBytes), left, top + y, plane);
      }
    }
  };

  const predictor = layout.bits % 8 === 0 ? await page.number(TAG.predictor) : 0;
  if (predictor === PREDICTOR.differences || predictor === PREDICTOR.floats) {
    const undo = predictor === PREDICTOR.floats ? joinFloats : addDifferences;
    eachRow((row) => undo(row, layout.bits / 8, samples, page.isBigEndian));
  }

  const read = sampleReader(layout, page.isBigEndian);
  return (count, visit) =>
    eachRow((row, left, y, plane) => {
      const columns = Math.min(layout.block.width, layout.width - left);
      const [first, wanted] = [y * layout.width + left, Math.min(samples, count - plane)];
      for (let x = 0; x < columns; x++) {
        for (let sample = 0; sample < wanted; sample++) {
          visit(first + x, plane + sample, read(row, x * samples + sample));
        }
      }
    });
}
