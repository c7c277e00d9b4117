/** A ZIP's files, from its central directory, or failing that from the headers before each. */
import { setImmediate } from 'node:timers/promises';
import yauzl from 'yauzl';
import { ZipleafError } from '../../../shared/errors.ts';
import { checkEntryCount } from '../container.ts';
import { LOCAL_HEADER, LOCAL_HEADER_BYTES } from '../read.ts';
import type { ReadAt } from '../span.ts';

const DIRECTORY_ENTRY_BYTES = 46;

export const SIZES_FOLLOW_FLAG = 0x8;
const DESCRIPTOR = Buffer.from('PK\x07\x08', 'latin1');
const SCAN_BYTES = 1 << 20;
/** Without ZIP64, some programs write sizes and offsets modulo this. */
export const WRAP = 2 ** 32;
const ZIP64_FIELD = 1;
export const AES_FIELD = 0x9901;
export const UNICODE_NAME_FIELD = 0x7075;

export type ZipRecord = Pick<
  yauzl.Entry,
  | 'generalPurposeBitFlag'
  | 'compressionMethod'
  | 'lastModFileTime'
  | 'crc32'
  | 'compressedSize'
  | 'uncompressedSize'
  | 'relativeOffsetOfLocalHeader'
  | 'extraFields'
> & {
  disk: number;
  /** One character a byte. */
  rawName: string;
};

/** Lets yauzl parse a directory that is already in memory, and is not tied to the file's end. */
class DirectoryReader extends yauzl.RandomAccessReader {
  readonly #bytes: Buffer;

  constructor(bytes: Buffer) {
    super();
    this.#bytes = bytes;
  }

  override read(
    target: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, bytesRead?: number) => void,
  ): void {
    const start = Math.min(position, this.#bytes.length);
    done(null, this.#bytes.copy(target, offset, start, start + length));
  }
}

/** Only what is needed, so that the rest of yauzl's entry and its buffers are freed young. */
function recordOf(entry: yauzl.Entry, disk: number, rawName: string): ZipRecord {
  return {
    generalPurposeBitFlag: entry.generalPurposeBitFlag,
    compressionMethod: entry.compressionMethod,
    lastModFileTime: entry.lastModFileTime,
    crc32: entry.crc32,
    compressedSize: entry.compressedSize,
    uncompressedSize: entry.uncompressedSize,
    relativeOffsetOfLocalHeader: entry.relativeOffsetOfLocalHeader,
    extraFields: entry.extraFields.filter(
      ({ id }) => id === AES_FIELD || id === UNICODE_NAME_FIELD,
    ),
    rawName,
    disk,
  };
}

/**
 * Adds to `records`, and throws where the directory is damaged. It goes by the length, as the count
 * wraps at 65,536. The reader answers at once, so yauzl does too, which spares a promise an entry.
 */
export async function readDirectory(bytes: Buffer, records: ZipRecord[]): Promise<void> {
  const zip = new yauzl.ZipFile(
    new DirectoryReader(bytes),
    0,
    bytes.length,
    Infinity,
    '',
    false,
    true,
    false,
    false,
  );
  let at = 0;
  let failure: Error | undefined;
  zip.on('error', (error: Error) => (failure = error));
  zip.on('entry', (entry: yauzl.Entry) => {
    const name = at + DIRECTORY_ENTRY_BYTES;
    // yauzl does not report which part an entry starts in.
    records.push(
      recordOf(
        entry,
        bytes.readUInt16LE(at + 34),
        bytes.toString('latin1', name, name + entry.fileNameLength),
      ),
    );
    at = name + entry.fileNameLength + entry.extraFieldLength + entry.fileCommentLength;
  });
  while (at < bytes.length) {
    const before = at;
    zip.readEntry();
    // yauzl reports an entry with no name asynchronously.
    if (at === before && !failure) await setImmediate();
    if (at === before) throw failure ?? new ZipleafError('damaged', { key: 'entryUnreadable' });
    checkEntryCount(records.length);
  }
}

/** A streamed entry's sizes come after its data, in a record that states the distance to it. */
async function findDescriptor(
  readAt: ReadAt,
  dataStart: number,
  isZip64: boolean,
): Promise<{ bytes: Buffer; distance: number } | null> {
  const length = isZip64 ? 24 : 16;
  for (let from = 0; ; from += SCAN_BYTES) {
    const chunk = await readAt(dataStart + from, SCAN_BYTES + length);
    for (
      let at = chunk.indexOf(DESCRIPTOR);
      at >= 0 && at + length <= chunk.length;
      at = chunk.indexOf(DESCRIPTOR, at + 1)
    ) {
      const distance = from + at;
      if (chunk.readUInt32LE(at + 8) === distance % WRAP)
        return { bytes: chunk.subarray(at, at + length), distance };
    }
    if (chunk.length < SCAN_BYTES + length) return null;
  }
}

/** The size in a file's header, with as many wraps as it takes to reach another header. */
async function distanceToNext(
  readAt: ReadAt,
  dataStart: number,
  size: number,
  fileSize: number,
): Promise<number> {
  if (dataStart + size + WRAP > fileSize) return size;
  for (let distance = size; dataStart + distance < fileSize; distance += WRAP)
    if (String(await readAt(dataStart + distance, 2)) === 'PK') return distance;
  return size;
}

function extraFieldsOf(bytes: Buffer): yauzl.ExtraField[] {
  try {
    return yauzl.parseExtraFields(bytes);
  } catch {
    return [];
  }
}

/** The files that are whole, in a ZIP that has lost its directory. */
export async function salvageRecords(readAt: ReadAt, fileSize: number): Promise<ZipRecord[]> {
  const records: ZipRecord[] = [];
  for (let at = 0; ;) {
    const header = await readAt(at, LOCAL_HEADER_BYTES);
    if (header.length < LOCAL_HEADER_BYTES || header.readUInt32LE(0) !== LOCAL_HEADER)
      return records;
    const [flags, nameLength, extraLength] = [6, 26, 28].map((offset) =>
      header.readUInt16LE(offset),
    ) as [number, number, number];
    const variable = await readAt(at + LOCAL_HEADER_BYTES, nameLength + extraLength);
    const extraFields = extraFieldsOf(variable.subarray(nameLength));
    const zip64 = extraFields.find(({ id, data }) => id === ZIP64_FIELD && data.length >= 16)?.data;
    const dataStart = at + LOCAL_HEADER_BYTES + nameLength + extraLength;

    const descriptor =
      flags & SIZES_FOLLOW_FLAG
        ? await findDescriptor(readAt, dataStart, Boolean(zip64))
        : undefined;
    if (descriptor === null) return records;
    const [compressedSize, uncompressedSize] = descriptor
      ? [descriptor.distance, descriptor.bytes.readUInt32LE(zip64 ? 16 : 12)]
      : zip64
        ? [Number(zip64.readBigUInt64LE(8)), Number(zip64.readBigUInt64LE(0))]
        : [
            await distanceToNext(readAt, dataStart, header.readUInt32LE(18), fileSize),
            header.readUInt32LE(22),
          ];
    if (dataStart + compressedSize > fileSize) return records;

    checkEntryCount(
      records.push({
        generalPurposeBitFlag: flags,
        compressionMethod: header.readUInt16LE(8),
        lastModFileTime: header.readUInt16LE(10),
        crc32: descriptor ? descriptor.bytes.readUInt32LE(4) : header.readUInt32LE(14),
        compressedSize,
        uncompressedSize,
        relativeOffsetOfLocalHeader: at,
        rawName: variable.toString('latin1', 0, nameLength),
        extraFields,
        disk: 0,
      }),
    );
    at = dataStart + compressedSize + (descriptor?.bytes.length ?? 0);
  }
}
