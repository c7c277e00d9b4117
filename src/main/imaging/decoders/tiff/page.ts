/** Reads the directories of a TIFF or a BigTIFF without the rest of the file, wherever they lie. */
import type { ReadAt } from '../../../containers/span.ts';

const RATIONAL = 5;
/**
 * The size of one value, by its type's number: byte, text, short, long, rational, bytes, a directory's
 * offset, long8 and a BigTIFF directory's offset.
 */
const VALUE_BYTES: Partial<Record<number, number>> = { 1: 1, 2: 1, 3: 2, 4: 4, 5: 8, 7: 1, 13: 4, 16: 8, 18: 8 }; // prettier-ignore
const MAX_FIELDS = 4096;
const MAX_FIELD_BYTES = 16 * 2 ** 20;

interface Field {
  type: number;
  length: number;
  /** The values where they fit, and else their offset. */
  slot: Buffer;
}

function unsigned(bytes: Buffer, at: number, length: number, isBigEndian: boolean): number {
  const end = Math.min(at + length, bytes.length);
  let sum = 0;
  for (let next = at; next < end; next++)
    sum = sum * 256 + (bytes[isBigEndian ? next : at + end - 1 - next] ?? 0);
  return sum;
}

/** One directory. Values that lie outside it are read when they are asked for. */
export class TiffPage {
  readonly readAt: ReadAt;
  readonly isBigEndian: boolean;
  readonly #fields: Map<number, Field>;

  constructor(readAt: ReadAt, isBigEndian = false, fields = new Map<number, Field>()) {
    this.readAt = readAt;
    this.isBigEndian = isBigEndian;
    this.#fields = fields;
  }

  has(tag: number): boolean {
    return this.#fields.has(tag);
  }

  async bytes(tag: number): Promise<Buffer | undefined> {
    const field = this.#fields.get(tag);
    if (!field) return undefined;
    const { slot, length } = field;
    if (length <= slot.length) return slot.subarray(0, length);
    return this.readAt(unsigned(slot, 0, slot.length, this.isBigEndian), length);
  }

  /** All of a field's values, or those at some of its places. */
  async numbers(tag: number, places?: readonly number[]): Promise<number[]> {
    const type = this.#fields.get(tag)?.type ?? 0;
    const [bytes, size] = [await this.bytes(tag), VALUE_BYTES[type]];
    if (!bytes || !size) return [];
    const read = (at: number, length: number): number =>
      unsigned(bytes, at, length, this.isBigEndian);
    return Array.from({ length: places?.length ?? bytes.length / size }, (_, index) => {
      const at = (places?.[index] ?? index) * size;
      return type === RATIONAL ? read(at, 4) / (read(at + 4, 4) || 1) : read(at, size);
    });
  }

  async number(tag: number, otherwise = 0): Promise<number> {
    return (await this.numbers(tag))[0] ?? otherwise;
  }
}

export function readerOf(bytes: Buffer): ReadAt {
  return (position, length) => Promise.resolve(bytes.subarray(position, position + length));
}

/** From the directory at `offset`, or the first. Ends at one that is missing, or has been seen before. */
export async function* tiffPages(readAt: ReadAt, offset?: number): AsyncGenerator<TiffPage> {
  const header = await readAt(0, 16);
  const isBigEndian = header.toString('latin1', 0, 2) === 'MM';
  const read = (bytes: Buffer, at: number, length: number): number =>
    unsigned(bytes, at, length, isBigEndian);
  const [countBytes, offsetBytes] = read(header, 2, 2) === 43 ? [8, 8] : [2, 4];
  const fieldBytes = 4 + 2 * offsetBytes;

  const seen = new Set([0]);
  let start = offset ?? read(header, offsetBytes, offsetBytes);
  while (!seen.has(start)) {
    seen.add(start);
    const count = Math.min(read(await readAt(start, countBytes), 0, countBytes), MAX_FIELDS);
    if (count === 0) return;
    const table = await readAt(start + countBytes, count * fieldBytes + offsetBytes);
    const end = Math.min(count * fieldBytes, table.length);
    const fields = new Map<number, Field>();
    for (let at = 0; at + fieldBytes <= end; at += fieldBytes) {
      const type = read(table, at + 2, 2);
      const length = (VALUE_BYTES[type] ?? 0) * read(table, at + 4, offsetBytes);
      const slot = table.subarray(at + 4 + offsetBytes, at + fieldBytes);
      if (length > 0 && length <= MAX_FIELD_BYTES) {
        fields.set(read(table, at, 2), { type, length, slot });
      }
    }
    yield new TiffPage(readAt, isBigEndian, fields);
    start = read(table, count * fieldBytes, offsetBytes);
  }
}

/** Empty where the directory cannot be read: the decoder is the judge of damage. */
export async function readTiffPage(readAt: ReadAt, index = 0): Promise<TiffPage> {
  let passed = 0;
  for await (const page of tiffPages(readAt)) if (passed++ === index) return page;
  return new TiffPage(readAt);
}
