import { pipeline } from 'node:stream';
import { promisify } from 'node:util';
import { constants, createInflateRaw, inflateRaw } from 'node:zlib';
import { messageOf, ZipleafError } from '../../shared/errors.ts';
import { GIB, MAX_PICTURE_BYTES } from '../../shared/limits.ts';
import type { Entry, Location, Span } from './container.ts';
import { withSpan } from './disk.ts';

/** As much of an entry as reading it takes. */
export type EntryBytes = Pick<Entry, 'size' | 'location' | 'part'>;

const STORED = 0;
const DEFLATED = 8;
const LOCAL_HEADER_SIGNATURE = 0x04034b50;
const LOCAL_HEADER_BYTES = 30;
const CHUNK_BYTES = 64 * 1024;
/** Deflate can spend this much on block headers before, and between, the bytes wanted. */
const DEFLATE_SLACK_BYTES = 1024;

export async function readEntry(entry: EntryBytes): Promise<Buffer> {
  checkSize(entry);
  return readHead(entry, entry.size);
}

export function checkSize({ size }: EntryBytes): void {
  if (size <= MAX_PICTURE_BYTES) return;
  const limit = MAX_PICTURE_BYTES / GIB;
  throw new ZipleafError('too-large', `it is larger than the limit of ${limit} GiB a file`);
}

/** The first `length` bytes of an entry, or what there is of them. */
export async function readHead(entry: EntryBytes, length: number): Promise<Buffer> {
  const { span, deflated } = await locateData(entry.location);
  if (!deflated) return withSpan(span, (readAt) => readAt(0, Math.min(length, entry.size)));

  const enough = Math.ceil(length * 1.2) + DEFLATE_SLACK_BYTES;
  const packed = await withSpan(span, (readAt) => readAt(0, enough));
  return (await inflate(packed, entry.size, length)).subarray(0, length);
}

/** An entry of any size, a piece at a time. */
export async function* streamEntry(entry: EntryBytes): AsyncGenerator<Buffer> {
  const { span, deflated } = await locateData(entry.location);
  if (deflated) yield* inflateStream(span, entry.size);
  else yield* streamSpan(span);
}

async function* inflateStream(span: Span, declaredSize: number): AsyncGenerator<Buffer> {
  let total = 0;
  try {
    // A failure reaches the loop through the stream, so the callback has nothing to do.
    for await (const chunk of pipeline(streamSpan(span), createInflateRaw(), () => undefined)) {
      total += (chunk as Buffer).length;
      if (total > declaredSize) throw new RangeError();
      yield chunk;
    }
  } catch (error) {
    throw unpackError(error);
  }
}

async function* streamSpan(span: Span): AsyncGenerator<Buffer> {
  for (let at = 0; at < span.size; at += CHUNK_BYTES) {
    const chunk = await withSpan(span, (readAt) => readAt(at, CHUNK_BYTES));
    if (chunk.length === 0) return;
    yield chunk;
  }
}

/** Where an entry's bytes lie, and whether they must be inflated. */
export async function locateData(location: Location): Promise<{ span: Span; deflated: boolean }> {
  if (location.format === 'plain') return { span: location.span, deflated: false };

  const { archive, headerOffset, method, encrypted, packedSize } = location;
  if (encrypted) throw new ZipleafError('unsupported', 'it is protected by a password');
  if (method !== STORED && method !== DEFLATED) {
    throw new ZipleafError('unsupported', `it is packed with ZIP method ${method}, not Deflate`);
  }
  const header = await withSpan(archive, (readAt) => readAt(headerOffset, LOCAL_HEADER_BYTES));
  if (header.length < LOCAL_HEADER_BYTES || header.readUInt32LE(0) !== LOCAL_HEADER_SIGNATURE) {
    throw new ZipleafError('damaged', 'its data is not where the ZIP says it is');
  }
  const [nameLength, extraLength] = [header.readUInt16LE(26), header.readUInt16LE(28)];
  const offset = headerOffset + LOCAL_HEADER_BYTES + nameLength + extraLength;
  const size = Math.min(packedSize, archive.size - offset);
  const span = { path: archive.path, start: archive.start + offset, size };
  return { span, deflated: method === DEFLATED };
}

async function inflate(packed: Buffer, declaredSize: number, expected: number): Promise<Buffer> {
  try {
    return await promisify(inflateRaw)(packed, {
      // A stream that is cut short, by us or by damage, gives what it has.
      finishFlush: constants.Z_SYNC_FLUSH,
      maxOutputLength: Math.max(1, Math.min(declaredSize, MAX_PICTURE_BYTES)),
      // One output buffer with room to spare, so that nothing is copied.
      chunkSize: Math.min(declaredSize, 2 * expected) + constants.Z_DEFAULT_CHUNK,
    });
  } catch (error) {
    throw unpackError(error);
  }
}

function unpackError(error: unknown): ZipleafError {
  if (error instanceof ZipleafError) return error;
  const cause = error instanceof RangeError ? 'it is larger than declared' : messageOf(error);
  return new ZipleafError('damaged', `it cannot be unpacked (${cause})`);
}
