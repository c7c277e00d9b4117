import { pipeline } from 'node:stream';
import { promisify } from 'node:util';
import { constants, crc32, createInflateRaw, inflateRaw, inflateRawSync } from 'node:zlib';
import type { Cause } from '../../shared/causes.ts';
import { causeOf, ZipleafError } from '../../shared/errors.ts';
import { GIB, MAX_PICTURE_BYTES } from '../../shared/limits.ts';
import type { Entry, Location } from './container.ts';
import { ifUnchanged } from './file-entry.ts';
import {
  type Held,
  isWritten,
  joined,
  readSpanSync,
  type Span,
  whenWritten,
  whileHeld,
  within,
  withSpan,
  writersOf,
} from './span.ts';

/** The fields of an entry that are needed to read it. */
export type EntryBytes = Pick<Entry, 'size' | 'location' | 'part'> & {
  name?: string;
  /** All of it, where one process has read it for several uses. */
  bytes?: Buffer;
};
type ZipLocation = Extract<Location, { format: 'zip' }>;

const STORED = 0;
const DEFLATED = 8;
export const LOCAL_HEADER = 0x04034b50;
export const LOCAL_HEADER_BYTES = 30;
/** With the longest name and extra field. */
const MAX_LOCAL_HEADER_BYTES = LOCAL_HEADER_BYTES + 2 * 0xffff;
/** Pieces grow, as a reader may want only a header, or a whole inner archive. */
const CHUNK_BYTES = { first: 64 * 1024, most: 2 ** 20 };
const INFLATED_CHUNK_BYTES = 256 * 1024;
/** About ten photos: enough to stay ahead of someone who turns pages. */
const READ_AHEAD_BYTES = 32 * 2 ** 20;
/** Deflate's block headers, or a cipher's, can come before and between the bytes wanted. */
const SLACK_BYTES = 1024;

/** Handing less than this to another thread costs more than the work itself. */
const SMALL_BYTES = 64 * 1024;

interface ReadOptions {
  /** For a process that has nothing else to do meanwhile. It spares a small file three changes of thread. */
  blocks?: boolean;
}

export async function readEntry(entry: EntryBytes, options?: ReadOptions): Promise<Buffer> {
  checkSize(entry);
  return readHead(entry, entry.size, options);
}

/** Fails if its file has changed since it was listed. A CRC that is still right spares asking the disk. */
export async function readAsListed(entry: Entry): Promise<Buffer> {
  const reading = readEntry(entry);
  const bytes = await reading.catch(() => undefined);
  const isProven =
    bytes && entry.location.format === 'zip' && crc32(bytes) === entry.location.crc32;
  return isProven ? bytes : ifUnchanged(entry, reading);
}

export function checkSize({ size }: EntryBytes): void {
  if (size <= MAX_PICTURE_BYTES) return;
  const limit = MAX_PICTURE_BYTES / GIB;
  throw new ZipleafError('too-large', { key: 'fileTooLarge', limit });
}

/**
 * Unpacks as far as an entry that is to be shown. Closing its item cancels the wait. Undefined if
 * the entry is not read from scratch.
 */
export function whenUnpacked(entry: EntryBytes): Promise<void> | undefined {
  if (!needsUnpacking(entry)) return undefined;
  return whenWritten(spanHolding(entry), { isCancellable: true });
}

/** Unpacks as far as an entry, and keeps it in scratch until `use` is done. */
export function whileUnpacked<T>(
  entry: EntryBytes,
  use: (held: Held<EntryBytes>) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  return whileHeld(entry, spanHolding(entry), use, { signal });
}

/** The same for a file whose pages may be files of their own. */
export function whileAllUnpacked<File extends { entry: EntryBytes; pages?: EntryBytes[] }, T>(
  file: File,
  use: (held: Held<File>) => Promise<T>,
): Promise<T> {
  return whileHeld(file, joined([file.entry, ...(file.pages ?? [])].map(spanHolding)), use);
}

/** Starts unpacking as far as an entry, and some way past it. */
export function unpackAhead(entry: EntryBytes): void {
  for (const { writer, end } of writersOf(spanHolding(entry)))
    writer.writeTo(end + READ_AHEAD_BYTES);
}

function needsUnpacking(entry: EntryBytes): boolean {
  return writersOf(spanHolding(entry)).length > 0;
}

export function isUnpacked(entry: EntryBytes): boolean {
  return isWritten(spanHolding(entry));
}

/** Whether reading it would unpack more than has been asked for. */
export function isOutOfReach(entry: EntryBytes): boolean {
  return writersOf(spanHolding(entry)).some(({ writer, end }) => !writer.willReach(end));
}

function spanHolding({ location, part }: Pick<EntryBytes, 'location' | 'part'>): Span {
  if (part?.sharedFiles) return joined([{ location }, ...part.sharedFiles].map(spanHolding));
  if (location.format === '7-zip') return joined(location.parts.map(({ span }) => span));
  if (location.format === 'plain') return location.span;
  const { archive, headerOffset, packedSize } = location;
  return within(archive, 0, headerOffset + MAX_LOCAL_HEADER_BYTES + packedSize);
}

function isReadInPart({ method }: ZipLocation): boolean {
  return method === STORED || method === DEFLATED;
}

/** Whether `streamEntry` gives it a piece at a time. */
export function isStreamed({ location }: EntryBytes): boolean {
  if (location.format === 'zip') return isReadInPart(location);
  return location.format === 'plain';
}

/** Whether `spanInPlace` finds it. */
export function isSeekable({ location }: EntryBytes): boolean {
  if (location.format !== 'zip') return location.format === 'plain';
  return location.method === STORED && !location.lock;
}

/** Whether its location holds for as long as its file does, as it lies in nothing that must be unpacked. */
export function isInPlace(entry: EntryBytes): boolean {
  return isStreamed(entry) && !needsUnpacking(entry);
}

/** Whether its head can be read without a wait, and without unpacking the rest. */
export function isQuickToRead(entry: EntryBytes): boolean {
  return isStreamed(entry) && isUnpacked(entry);
}

/** The first `length` bytes of an entry, or what there is of them. */
export async function readHead(
  entry: EntryBytes,
  length: number,
  options: ReadOptions = {},
): Promise<Buffer> {
  const { location, size } = entry;
  if (entry.bytes) return entry.bytes.subarray(0, length);
  if (location.format === 'plain') {
    const bytes = await withSpan(location.span, (readAt) => readAt(0, length));
    if (bytes.length === 0 && size > 0) throw new ZipleafError('damaged', { key: 'dataMissing' });
    return bytes;
  }
  if (location.format === '7-zip') {
    const { unpackMember } = await import('./seven-zip/unpack-one.ts');
    return whileUnpacked(entry, () => unpackMember(location, Math.min(length, size)));
  }

  const { method, lock, packedSize } = location;
  const readsInPart = isReadInPart(location);
  if (!readsInPart) checkSize({ ...entry, size: Math.max(size, packedSize) });
  const enough = readsInPart ? Math.ceil(length * 1.2) + SLACK_BYTES : packedSize;
  let data = await readPacked(location, enough, options);
  if (lock) data = (await import('./zip/decrypt.ts')).decrypt(data, lock, packedSize);
  if (method === DEFLATED)
    data = await (length < size ? inflateHead(data, length) : inflate(data, size));
  if (!readsInPart)
    data = await (await import('./zip/other-methods.ts')).unpackWithSevenZip(data, method, size);
  return data.subarray(0, Math.min(length, size));
}

/** An entry a piece at a time. One that 7-Zip reads is one piece. */
export async function* streamEntry(entry: EntryBytes): AsyncGenerator<Buffer> {
  const { location } = entry;
  const inPlace = !entry.bytes && (await spanInPlace(location));
  if (entry.bytes) yield entry.bytes;
  else if (inPlace) yield* streamSpan(inPlace);
  else if (location.format === 'zip' && isStreamed(entry)) {
    const packed = streamPacked(location);
    yield* location.method === STORED ? packed : inflateStream(packed, entry.size);
  } else yield await readEntry(entry);
}

/** Some of an entry. What comes before `start` is read only if it must be unpacked to get there. */
export async function* streamRange(
  entry: EntryBytes,
  start: number,
  end: number,
): AsyncGenerator<Buffer> {
  const inPlace = await spanInPlace(entry.location);
  let position = inPlace ? start : 0;
  for await (const chunk of inPlace
    ? streamSpan(within(inPlace, start, end - start))
    : streamEntry(entry)) {
    if (position + chunk.length > start)
      yield chunk.subarray(Math.max(0, start - position), end - position);
    if ((position += chunk.length) >= end) return;
  }
  if (position < end) throw new ZipleafError('damaged', { key: 'cutShort' });
}

/** Where an entry's own bytes lie, unless they are compressed or encrypted there. */
export async function spanInPlace(location: Location): Promise<Span | undefined> {
  if (location.format === 'plain') return location.span;
  if (location.format === '7-zip') return undefined;
  return location.method === STORED && !location.lock ? packedSpan(location) : undefined;
}

async function packedSpan({ archive, headerOffset, packedSize }: ZipLocation): Promise<Span> {
  // An archive that is being unpacked need not have got any further.
  const header = await withSpan(within(archive, 0, headerOffset + LOCAL_HEADER_BYTES), (readAt) =>
    readAt(headerOffset, LOCAL_HEADER_BYTES),
  );
  return within(archive, headerOffset + headerLength(header), packedSize);
}

function headerLength(header: Buffer): number {
  if (header.length < LOCAL_HEADER_BYTES || header.readUInt32LE(0) !== LOCAL_HEADER) {
    throw new ZipleafError('damaged', { key: 'dataMisplaced' });
  }
  return LOCAL_HEADER_BYTES + header.readUInt16LE(26) + header.readUInt16LE(28);
}

/** A small file is read together with its header, as an export has a sidecar for every photo. */
async function readPacked(
  location: ZipLocation,
  length: number,
  { blocks }: ReadOptions,
): Promise<Buffer> {
  const { archive, headerOffset, packedSize } = location;
  const wanted = Math.min(length, packedSize);
  if (wanted <= SMALL_BYTES && headerOffset >= 0 && writersOf(archive).length === 0) {
    const span = within(archive, headerOffset, wanted + SLACK_BYTES);
    const bytes = blocks
      ? readSpanSync(span)
      : await withSpan(span, (readAt) => readAt(0, span.size));
    const start = headerLength(bytes);
    if (start <= SLACK_BYTES) return bytes.subarray(start, start + wanted);
  }
  return withSpan(await packedSpan(location), (readAt) => readAt(0, length));
}

async function* streamPacked(location: ZipLocation): AsyncGenerator<Buffer> {
  const { lock, packedSize } = location;
  const decipher = lock && (await import('./zip/decrypt.ts')).createDecipher(lock, packedSize);
  for await (const chunk of streamSpan(await packedSpan(location)))
    yield decipher ? decipher(chunk) : chunk;
}

async function* inflateStream(
  packed: AsyncIterable<Buffer>,
  declaredSize: number,
): AsyncGenerator<Buffer> {
  let total = 0;
  try {
    // A failure reaches the loop through the stream, so the callback has nothing to do.
    for await (const chunk of pipeline(
      packed,
      createInflateRaw({ chunkSize: INFLATED_CHUNK_BYTES }),
      () => undefined,
    )) {
      total += (chunk as Buffer).length;
      if (total > declaredSize) throw new RangeError();
      yield chunk;
    }
  } catch (error) {
    throw unpackError(error);
  }
}

async function* streamSpan(span: Span): AsyncGenerator<Buffer> {
  for (let at = 0; at < span.size;) {
    const length = Math.min(CHUNK_BYTES.most, Math.max(CHUNK_BYTES.first, at / 4));
    const chunk = await withSpan(span, (readAt) => readAt(at, Math.floor(length)));
    if (chunk.length === 0) return;
    at += chunk.length;
    yield chunk;
  }
}

/** Stops once it has enough, as a little of a blank picture unpacks to a great deal. */
async function inflateHead(packed: Buffer, length: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let total = 0;
  const chunkSize = length + constants.Z_DEFAULT_CHUNK;
  try {
    for await (const chunk of createInflateRaw({
      finishFlush: constants.Z_SYNC_FLUSH,
      chunkSize,
    }).end(packed)) {
      chunks.push(chunk as Buffer);
      if ((total += (chunk as Buffer).length) >= length) break;
    }
  } catch (error) {
    throw unpackError(error);
  }
  return Buffer.concat(chunks);
}

async function inflate(packed: Buffer, declaredSize: number): Promise<Buffer> {
  try {
    return await (declaredSize <= SMALL_BYTES ? inflateRawSync : promisify(inflateRaw))(packed, {
      // A stream that is cut short, by us or by damage, gives what it has.
      finishFlush: constants.Z_SYNC_FLUSH,
      maxOutputLength: Math.max(1, Math.min(declaredSize, MAX_PICTURE_BYTES)),
      // One output buffer with room to spare, so that nothing is copied.
      chunkSize: Math.min(declaredSize, MAX_PICTURE_BYTES) + constants.Z_DEFAULT_CHUNK,
    });
  } catch (error) {
    throw unpackError(error);
  }
}

function unpackError(error: unknown): ZipleafError {
  if (error instanceof ZipleafError) return error;
  const cause: Cause = error instanceof RangeError ? { key: 'largerThanDeclared' } : causeOf(error);
  return new ZipleafError('damaged', { key: 'cannotUnpackBecause', cause });
}
