/** Reads one directory of a TIFF or a BigTIFF without the rest of the file, wherever it lies. */
import type { ReadAt } from '../../containers/span.ts';

/** The size of one value, by its type's number: short, long and BigTIFF's long8. */
const NUMBER_BYTES: Partial<Record<number, number>> = { 3: 2, 4: 4, 16: 8 };
const MAX_FIELDS = 4096;

/** The first whole number of each field, by tag. Fields kept outside the directory are left out. */
export type TiffPage = Map<number, number>;

export function readerOf(bytes: Buffer): ReadAt {
  return (position, length) => Promise.resolve(bytes.subarray(position, position + length));
}

/** Empty where the directory cannot be read: the decoder is the judge of damage. */
export async function readTiffPage(readAt: ReadAt, index = 0): Promise<TiffPage> {
  const header = await readAt(0, 16);
  const isBigEndian = header.toString('latin1', 0, 2) === 'MM';
  const numberAt = (bytes: Buffer, at: number, length: number): number => {
    const digits = [...bytes.subarray(at, at + length)];
    return (isBigEndian ? digits : digits.reverse()).reduce((sum, byte) => sum * 256 + byte, 0);
  };
  const [countBytes, offsetBytes] = numberAt(header, 2, 2) === 43 ? [8, 8] : [2, 4];
  const fieldBytes = 4 + 2 * offsetBytes;

  let start = numberAt(header, offsetBytes, offsetBytes);
  let table: Buffer = Buffer.alloc(0);
  let length = 0;
  for (let passed = 0; passed <= index; passed++) {
    if (start === 0) return new Map();
    length =
      fieldBytes * Math.min(numberAt(await readAt(start, countBytes), 0, countBytes), MAX_FIELDS);
    table = await readAt(start + countBytes, length + offsetBytes);
    start = numberAt(table, length, offsetBytes);
  }

  const page: TiffPage = new Map();
  for (let at = 0; at + fieldBytes <= Math.min(length, table.length); at += fieldBytes) {
    const size = NUMBER_BYTES[numberAt(table, at + 2, 2)];
    if (!size || size * numberAt(table, at + 4, offsetBytes) > offsetBytes) continue;
    page.set(numberAt(table, at, 2), numberAt(table, at + 4 + offsetBytes, size));
  }
  return page;
}
