/**
 * Mends the records of a ZIP that is past 4 GiB but has no ZIP64 fields. macOS's Archive Utility
 * writes such files, with every size and offset modulo 2^32.
 */
import { LOCAL_HEADER, LOCAL_HEADER_BYTES } from '../read.ts';
import type { ReadAt } from '../span.ts';
import { WRAP, type ZipRecord } from './records.ts';

/** A smaller file whose sizes disagree is more likely damaged than wrapped. */
const LARGE_BYTES = 2 ** 30;
/** Packing adds less than 1% to data that it cannot shrink. */
const MIN_UNPACKED_SHARE = 0.99;

/** The least number from `floor` up that is written as `value`. */
function unwrapped(value: number, floor: number): number {
  return value + WRAP * Math.max(0, Math.ceil((floor - value) / WRAP));
}

/** The first place in the range that has the record's own header, of those its offset may mean. */
async function findHeader(
  readAt: ReadAt,
  { rawName, relativeOffsetOfLocalHeader: offset }: ZipRecord,
  from: number,
  to: number,
): Promise<number | undefined> {
  for (let at = unwrapped(offset, from); at <= to; at += WRAP) {
    const header = await readAt(at, LOCAL_HEADER_BYTES + rawName.length);
    const isNamed =
      header.length > LOCAL_HEADER_BYTES &&
      header.toString('latin1', LOCAL_HEADER_BYTES) === rawName;
    if (isNamed && header.readUInt32LE(0) === LOCAL_HEADER) return at;
  }
  return undefined;
}

/** Where each file would be if none were over 4 GiB. They lie in order, so a fall is a wrap. */
function earliestOffsets(records: readonly ZipRecord[]): number[] {
  let end = 0;
  return records.map(({ relativeOffsetOfLocalHeader: offset, compressedSize }) => {
    const start = unwrapped(offset, end);
    end = start + compressedSize;
    return start;
  });
}

/**
 * A file over 4 GiB pushes all later ones on, which no record shows. Such files are found by
 * bisection, as reading every header would take minutes on a hard disk. Null if a header is missing.
 */
async function offsetsInOrder(
  readAt: ReadAt,
  records: readonly ZipRecord[],
  fileSize: number,
): Promise<number[] | null> {
  const earliest = earliestOffsets(records);
  const pushes = records.map(() => 0);
  const measure = async (index: number): Promise<boolean> => {
    const [record, from = 0] = [records[index], earliest[index]];
    const at = record && (await findHeader(readAt, record, from, fileSize));
    pushes[index] = (at ?? from) - from;
    return at !== undefined;
  };
  const fillBetween = async (low: number, high: number): Promise<boolean> => {
    if (pushes[low] === pushes[high]) pushes.fill(pushes[low] ?? 0, low, high);
    if (pushes[low] === pushes[high] || high - low < 2) return true;
    const middle = (low + high) >> 1;
    return (await measure(middle)) && (await fillBetween(low, middle)) && fillBetween(middle, high);
  };
  const last = records.length - 1;
  const isSound = (await measure(0)) && (await measure(last)) && (await fillBetween(0, last));
  return isSound ? earliest.map((offset, index) => offset + (pushes[index] ?? 0)) : null;
}

/** For a directory that is out of order, or has a damaged file. That one's offset becomes -1. */
async function offsetsOneByOne(
  readAt: ReadAt,
  records: readonly ZipRecord[],
  fileSize: number,
): Promise<number[]> {
  const offsets: number[] = [];
  for (const record of records) offsets.push((await findHeader(readAt, record, 0, fileSize)) ?? -1);
  return offsets;
}

/** A file reaches to within 4 GiB of the next. Where that one is lost, its size stays as written. */
function unwrapPackedSizes(records: readonly ZipRecord[], end: number): void {
  const beforeLost = new Set(
    records.filter((_, at) => records[at + 1]?.relativeOffsetOfLocalHeader === -1),
  );
  let next = end;
  for (const record of records.toSorted(
    (a, b) => b.relativeOffsetOfLocalHeader - a.relativeOffsetOfLocalHeader,
  )) {
    const start = record.relativeOffsetOfLocalHeader;
    if (start >= 0 && !beforeLost.has(record))
      record.compressedSize = unwrapped(record.compressedSize, next - start - WRAP + 1);
    next = start;
  }
}

/** Gives each record its true offset and packed size. Does nothing to a ZIP that is sound. */
export async function unwrapOffsets(
  readAt: ReadAt,
  records: readonly ZipRecord[],
  fileSize: number,
  hasAllRecords: boolean,
): Promise<void> {
  const usesZip64 = records.some(
    (record) => Math.max(record.relativeOffsetOfLocalHeader, record.compressedSize) >= WRAP,
  );
  if (fileSize <= WRAP || usesZip64 || records.length === 0) return;
  const offsets =
    (await offsetsInOrder(readAt, records, fileSize)) ??
    (await offsetsOneByOne(readAt, records, fileSize));
  records.forEach((record, at) => (record.relativeOffsetOfLocalHeader = offsets[at] ?? -1));
  unwrapPackedSizes(records, hasAllRecords ? fileSize : 0);
}

/** Its size may have wrapped even if it packs to under 4 GiB. This is the least that it can be. */
export function unpackedSize({ compressedSize, uncompressedSize }: ZipRecord): number {
  if (compressedSize < LARGE_BYTES) return uncompressedSize;
  return unwrapped(uncompressedSize, compressedSize * MIN_UNPACKED_SHARE);
}
