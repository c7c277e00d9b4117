/** A ZIP's files, from its central directory, or failing that from the headers before each. */
import yauzl from 'yauzl';
import { checkEntryCount } from '../container.ts';
import { LOCAL_HEADER, LOCAL_HEADER_BYTES } from '../read.ts';
import type { ReadAt } from '../span.ts';

const DIRECTORY_ENTRY_BYTES = 46;

export const SIZES_FOLLOW_FLAG = 0x8;
const DESCRIPTOR = Buffer.from('PK\x07\x08', 'latin1');
const SCAN_BYTES = 1 << 20;
const ZIP64_FIELD = 1;

export type ZipRecord = Pick<
  yauzl.Entry,
  | 'generalPurposeBitFlag'
  | 'compressionMethod'
  | 'lastModFileTime'
  | 'crc32'
  | 'compressedSize'
  | 'uncompressedSize'
  | 'relativeOffsetOfLocalHeader'
  | 'fileNameRaw'
  | 'extraFields'
> & { disk: number };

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
    done(null, this.#bytes.subarray(position, position + length).copy(target, offset));
  }
}

/** Goes by the directory's length, as its count wraps at 65,536. Throws where it is damaged. */
export async function* directoryRecords(bytes: Buffer): AsyncGenerator<ZipRecord> {
  if (bytes.length === 0) return;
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
  for await (const entry of zip.eachEntry()) {
    // yauzl does not report which part an entry starts in.
    yield Object.assign(entry, { disk: bytes.readUInt16LE(at + 34) });
    at +=
      DIRECTORY_ENTRY_BYTES +
      entry.fileNameLength +
      entry.extraFieldLength +
      entry.fileCommentLength;
    if (at >= bytes.length) return;
  }
}

/** A streamed entry's sizes come after its data, in a record that states the distance to it. */
async function findDescriptor(
  readAt: ReadAt,
  dataStart: number,
  isZip64: boolean,
): Promise<Buffer | null> {
  const length = isZip64 ? 24 : 16;
  for (let from = 0; ; from += SCAN_BYTES) {
    const chunk = await readAt(dataStart + from, SCAN_BYTES + length);
    for (
      let at = chunk.indexOf(DESCRIPTOR);
      at >= 0 && at + length <= chunk.length;
      at = chunk.indexOf(DESCRIPTOR, at + 1)
    ) {
      if (chunk.readUInt32LE(at + 8) === from + at) return chunk.subarray(at, at + length);
    }
    if (chunk.length < SCAN_BYTES + length) return null;
  }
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
      ? [descriptor.readUInt32LE(8), descriptor.readUInt32LE(zip64 ? 16 : 12)]
      : zip64
        ? [Number(zip64.readBigUInt64LE(8)), Number(zip64.readBigUInt64LE(0))]
        : [header.readUInt32LE(18), header.readUInt32LE(22)];
    if (dataStart + compressedSize > fileSize) return records;

    checkEntryCount(
      records.push({
        generalPurposeBitFlag: flags,
        compressionMethod: header.readUInt16LE(8),
        lastModFileTime: header.readUInt16LE(10),
        crc32: descriptor ? descriptor.readUInt32LE(4) : header.readUInt32LE(14),
        compressedSize,
        uncompressedSize,
        relativeOffsetOfLocalHeader: at,
        fileNameRaw: variable.subarray(0, nameLength),
        extraFields,
        disk: 0,
      }),
    );
    at = dataStart + compressedSize + (descriptor?.length ?? 0);
  }
}
