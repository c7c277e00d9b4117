/** Finds a ZIP's central directory, trusting its own position over the offsets that it declares. */
import { ZipleafError } from '../../../shared/errors.ts';
import { checkEntryCount } from '../container.ts';
import type { ReadAt } from '../span.ts';

const END = Buffer.from('PK\x05\x06', 'latin1');
const END_BYTES = 22;
const ZIP64_END = 0x06064b50;
const ZIP64_LOCATOR = 0x07064b50;
const ZIP64_LOCATOR_BYTES = 20;
const DIRECTORY_ENTRY = 0x02014b50;
/** The end record lies within a comment's length of the end, unless bytes were appended. */
const TAIL_BYTES = [66_000, 4_000_000];
/** What may follow the fields of ZIP64's end record. Few have any. */
const MAX_EXTENSION_BYTES = 1024;
/** Each costs a read. False ones are the ends of ZIPs that are stored inside this one. */
const MAX_ENDS_TRIED = 10_000;
const MAX_DIRECTORY_BYTES = 256 * 2 ** 20;

export interface Directory {
  bytes: Buffer;
  /** How much further into the file things lie than declared: a stub's length, or a wrapped 4 GiB. */
  shift: number;
  /** More than one for an archive in several parts. */
  disks: number;
  comment: Buffer;
}

interface EndRecord {
  /** Where in the tail the directory ends. */
  at: number;
  disks: number;
  count: number;
  size: number;
  offset: number;
}

function parseEnd(tail: Buffer, at: number): EndRecord {
  const locator = at - ZIP64_LOCATOR_BYTES;
  if (locator >= 56 && tail.readUInt32LE(locator) === ZIP64_LOCATOR) {
    let record = locator - 56;
    const earliest = Math.max(0, record - MAX_EXTENSION_BYTES);
    while (record > earliest && tail.readUInt32LE(record) !== ZIP64_END) record--;
    const number = (offset: number): number => Number(tail.readBigUInt64LE(record + offset));
    const disks = tail.readUInt32LE(record + 16) + 1;
    return { at: record, disks, count: number(32), size: number(40), offset: number(48) };
  }
  const [disk, count] = [tail.readUInt16LE(at + 4), tail.readUInt16LE(at + 10)];
  return {
    at,
    disks: disk + 1,
    count,
    size: tail.readUInt32LE(at + 12),
    offset: tail.readUInt32LE(at + 16),
  };
}

/** Null if the file has none: it is cut short, or no ZIP. */
export async function findDirectory(readAt: ReadAt, fileSize: number): Promise<Directory | null> {
  for (const length of TAIL_BYTES) {
    const tailStart = Math.max(0, fileSize - length);
    const tail = await readAt(tailStart, length);
    let tried = 0;
    for (let at = tail.length - END_BYTES; at >= 0 && (at = tail.lastIndexOf(END, at)) >= 0; at--) {
      const end = parseEnd(tail, at);
      const start = tailStart + end.at - end.size;
      if (start < 0) continue;
      if (++tried > MAX_ENDS_TRIED) break;
      const first = await readAt(start, 4);
      const isEmpty = end.size === 0 && start === 0;
      if (!isEmpty && (first.length < 4 || first.readUInt32LE(0) !== DIRECTORY_ENTRY)) continue;

      checkEntryCount(end.count);
      if (end.size > MAX_DIRECTORY_BYTES) {
        throw new ZipleafError('too-large', { key: 'listingTooLarge' });
      }
      return {
        bytes: await readAt(start, end.size),
        shift: start - end.offset,
        disks: end.disks,
        comment: tail.subarray(at + END_BYTES, at + END_BYTES + tail.readUInt16LE(at + 20)),
      };
    }
    if (tailStart === 0) break;
  }
  return null;
}
