import { isUtf8 } from 'node:buffer';
import yauzl from 'yauzl';
import type { Cause } from '../../../shared/causes.ts';
import { messageOf, ZipleafError } from '../../../shared/errors.ts';
import { withoutExtension } from '../../../shared/files/names.ts';
import { type Container, type Entry, normaliseName, type ZipLock } from '../container.ts';
import { nameDecoderFor } from '../name-encoding.ts';
import type { OpenArchive } from '../open-archive.ts';
import { LOCAL_HEADER } from '../read.ts';
import { joined, type ReadAt, type Span, withSpan } from '../span.ts';
import { type Directory, findDirectory } from './directory.ts';
import {
  AES_FIELD,
  readDirectory,
  salvageRecords,
  SIZES_FOLLOW_FLAG,
  UNICODE_NAME_FIELD,
  WRAP,
  type ZipRecord,
} from './records.ts';
import { unpackedSize, unwrapOffsets } from './wrapped.ts';

const ENCRYPTED_FLAG = 0x1;
const UTF8_FLAG = 0x800;
const NOT_ASCII = /[\x80-\xff]/;

const TRUNCATED: Cause = { key: 'zipCutShort' };

interface Listing {
  records: ZipRecord[];
  span: Span;
  warnings: Cause[];
  isTruncated?: boolean;
  comment?: Buffer;
}

/** NAME.z01, NAME.z02 … and last NAME.zip, each record counting from the start of its own part. */
async function joinDisks(
  { span, entry, otherParts }: OpenArchive,
  listing: Listing,
  disks: number,
): Promise<void> {
  const others = await otherParts();
  const [parts, starts, missing] = [[] as Span[], [] as number[], [] as string[]];
  for (let disk = 0; disk < Math.min(disks, 0xffff); disk++) {
    const name = `${withoutExtension(entry.name)}.z${String(disk + 1).padStart(2, '0')}`;
    const part =
      disk === disks - 1
        ? span
        : others.find((other) => other.name.toLowerCase() === name.toLowerCase())?.span;
    if (part) starts[disk] = joined(parts).size;
    if (part) parts.push(part);
    else missing.push(name);
  }
  for (const record of listing.records) {
    const start = starts[record.disk];
    record.relativeOffsetOfLocalHeader =
      start === undefined ? -1 : record.relativeOffsetOfLocalHeader + start;
  }
  listing.span = joined(parts);
  listing.warnings.push(
    ...missing.slice(0, 10).map((name): Cause => ({ key: 'partMissing', name })),
  );
}

async function fromDirectory(
  archive: OpenArchive,
  readAt: ReadAt,
  { bytes, shift, disks, comment }: Directory,
): Promise<Listing> {
  const listing: Listing = { records: [], span: archive.span, warnings: [], comment };
  try {
    await readDirectory(bytes, listing.records);
  } catch (error) {
    if (error instanceof ZipleafError) throw error;
    listing.warnings.push({ key: 'zipDirectoryDamaged', detail: messageOf(error) });
  }
  if (disks > 1) await joinDisks(archive, listing, disks);
  else {
    const stub = shift < 0 ? shift : shift % WRAP;
    // A damaged ZIP64 record can put the start exabytes away, and all that would be searched.
    if (stub > -WRAP)
      await unwrapOffsets(
        (at, length) => readAt(at + stub, length),
        listing.records,
        archive.span.size - stub,
        listing.warnings.length === 0,
      );
    if (stub !== 0)
      for (const record of listing.records) record.relativeOffsetOfLocalHeader += stub;
  }
  return listing;
}

/** Null if it is no ZIP at all. */
function findRecords(archive: OpenArchive): Promise<Listing | null> {
  const { span } = archive;
  return withSpan(span, async (readAt) => {
    const head = await readAt(0, 4);
    const startsWithFile = head.length === 4 && head.readUInt32LE(0) === LOCAL_HEADER;
    const directory = await findDirectory(readAt, span.size);
    // In a cut ZIP of ZIPs, the last directory is an inner one's, and looks as if after a stub.
    const isInnerOnes = directory?.disks === 1 && startsWithFile && directory.shift % WRAP !== 0;
    if (directory && !isInnerOnes) return fromDirectory(archive, readAt, directory);
    if (!startsWithFile) return null;
    const warnings: Cause[] = [{ key: 'onlyWholeFiles', cause: TRUNCATED }];
    return { records: await salvageRecords(readAt, span.size), span, warnings, isTruncated: true };
  });
}

/** The name, if the record says what it is in: by its flag, or by a field that holds it as UTF-8. */
function declaredName(record: ZipRecord): string | undefined {
  const { generalPurposeBitFlag: flags, rawName, extraFields } = record;
  if (extraFields.some(({ id }) => id === UNICODE_NAME_FIELD)) {
    return yauzl.getFileNameLowLevel(flags, nameBytes(record), extraFields, true);
  }
  // It reads the same in every code page.
  if (!NOT_ASCII.test(rawName)) return rawName;
  return flags & UTF8_FLAG && isUtf8(nameBytes(record)) ? String(nameBytes(record)) : undefined;
}

function nameBytes({ rawName }: ZipRecord): Buffer {
  return Buffer.from(rawName, 'latin1');
}

function packingOf(record: ZipRecord): { method: number; lock?: ZipLock } {
  const { generalPurposeBitFlag: flags, compressionMethod: method } = record;
  if (!(flags & ENCRYPTED_FLAG)) return { method };
  const aes = record.extraFields.find(({ id, data }) => id === AES_FIELD && data.length >= 7)?.data;
  const check = flags & SIZES_FOLLOW_FLAG ? record.lastModFileTime >> 8 : record.crc32 >>> 24;
  const lock = { password: '', aesStrength: aes?.readUInt8(4) ?? 0, check };
  return { method: aes?.readUInt16LE(5) ?? method, lock };
}

/** Null if it is no ZIP at all. */
export async function listZip(archive: OpenArchive): Promise<Container | null> {
  const listing = await findRecords(archive);
  if (!listing) return null;
  const { records, span, warnings, isTruncated } = listing;
  if (records.length === 0 && warnings[0])
    throw new ZipleafError('damaged', isTruncated ? TRUNCATED : warnings[0]);

  const declared = records.map(declaredName);
  const undeclared = records.filter((_, at) => declared[at] === undefined).map(nameBytes);
  const { encoding, decode } = await nameDecoderFor(undeclared, archive.encoding);
  const { file, stamp } = archive.entry;
  const entries = records
    .map((record, at): Entry => {
      const {
        relativeOffsetOfLocalHeader: headerOffset,
        compressedSize: packedSize,
        crc32,
      } = record;
      const { method, lock } = packingOf(record);
      return {
        name: normaliseName(declared[at] ?? decode(nameBytes(record))),
        size: unpackedSize(record),
        file,
        stamp: `${stamp}@${at}`,
        location: {
          format: 'zip',
          archive: span,
          headerOffset,
          packedSize,
          crc32,
          method,
          lock,
        },
      };
    })
    .filter(({ name }) => !name.endsWith('/'));

  const isEncrypted = entries.some(({ location }) => location.format === 'zip' && location.lock);
  if (isEncrypted) await (await import('./unlock.ts')).unlock(entries, archive.password);
  return { entries, warnings, encoding, isEncrypted, isTruncated, comment: listing.comment };
}
