/** Reads a run of bytes wherever it lies: in one file, across several, or in our own scratch. */
import { createCipheriv } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { rethrow } from './disk-error.ts';
import { diskPath } from './disk-names.ts';

const AES_BLOCK = 16;

export interface WaitOptions {
  /** The wait is only for something on screen, so closing the item fails it as `cancelled`. */
  isCancellable?: boolean;
  signal?: AbortSignal;
}

/** Writes a scratch file in order, when it is asked to. `end` is a length of that file. */
export interface SpanWriter {
  hasReached: (end: number) => boolean;
  /** Whether it gets there without being asked for more. */
  willReach: (end: number) => boolean;
  writeTo: (end: number) => void;
  /** Calls `use` once it has got there, and keeps the file until `use` is done. */
  whileWritten: <T>(end: number, use: () => Promise<T>, options?: WaitOptions) => Promise<T>;
}

export interface FileSpan {
  path: string;
  start: number;
  size: number;
  /** In hex. What was decrypted is kept in scratch under a key that exists only in memory. */
  key?: string;
  /** Only the engine has it, so only the engine can have the file written. */
  writer?: SpanWriter;
}

/** With `parts`, `start` counts through them laid end to end. */
export type Span = FileSpan | { parts: Span[]; start: number; size: number };

/** Reads relative to a span. The result is short where the span or the file ends. */
export type ReadAt = (position: number, length: number) => Promise<Buffer>;

export function within(span: Span, offset: number, size: number): Span {
  return {
    ...span,
    start: span.start + offset,
    size: Math.max(0, Math.min(size, span.size - offset)),
  };
}

export function joined(parts: Span[]): Span {
  return { parts, start: 0, size: parts.reduce((total, { size }) => total + size, 0) };
}

function filesOf(span: Span): FileSpan[] {
  if (!('parts' in span)) return [span];
  let [skip, left] = [span.start, span.size];
  return span.parts.flatMap((part) => {
    const piece = within(part, Math.min(skip, part.size), left);
    [skip, left] = [Math.max(0, skip - part.size), left - piece.size];
    return piece.size > 0 ? filesOf(piece) : [];
  });
}

/**
 * Encrypts or decrypts bytes that lie at `position` in a file. In counter mode the two are the
 * same.
 */
export function crypt(key: string | undefined, position: number, bytes: Uint8Array): Buffer {
  if (!key) return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const counter = Buffer.alloc(AES_BLOCK);
  counter.writeBigUInt64BE(BigInt(Math.floor(position / AES_BLOCK)), 8);
  const cipher = createCipheriv('aes-256-ctr', Buffer.from(key, 'hex'), counter);
  cipher.update(Buffer.alloc(position % AES_BLOCK));
  return cipher.update(bytes);
}

/** The scratch files under a span, each with the length that the span needs of it. */
export function writersOf(span: Span): { writer: SpanWriter; end: number }[] {
  return filesOf(span).flatMap(({ writer, start, size }) =>
    writer && size > 0 ? { writer, end: start + size } : [],
  );
}

export function isWritten(span: Span): boolean {
  return writersOf(span).every(({ writer, end }) => writer.hasReached(end));
}

/** Unpacks as far as this span if need be, and keeps it in scratch until `use` is done. */
function whileWritten<T>(span: Span, use: () => Promise<T>, options?: WaitOptions): Promise<T> {
  return writersOf(span).reduceRight(
    (inner, { writer, end }) =>
      () =>
        writer.whileWritten(end, inner, options),
    use,
  )();
}

declare const HELD: unique symbol;

/**
 * Its bytes are on disk, and stay there for now. Another process cannot have anything unpacked, so
 * a job takes only what is held.
 */
export type Held<T> = T & { readonly [HELD]: true };

/** As `whileWritten`, for a value whose bytes lie in `span`. Nothing else makes a `Held`. */
export function whileHeld<Value, T>(
  value: Value,
  span: Span,
  use: (held: Held<Value>) => Promise<T>,
  options?: WaitOptions,
): Promise<T> {
  return whileWritten(span, () => use(value as Held<Value>), options);
}

export function whenWritten(span: Span, options?: WaitOptions): Promise<void> {
  return whileWritten(span, () => Promise.resolve(), options);
}

async function readPiece(file: FileHandle, { start, size, key }: FileSpan): Promise<Buffer> {
  const buffer = Buffer.allocUnsafe(size);
  let filled = 0;
  while (filled < size) {
    const { bytesRead } = await file.read(buffer, filled, size - filled, start + filled);
    if (bytesRead === 0) break;
    filled += bytesRead;
  }
  return crypt(key, start, buffer.subarray(0, filled));
}

/** Opens the span's files, calls `use` with a reader, and then closes them. */
export async function withSpan<T>(span: Span, use: (readAt: ReadAt) => Promise<T>): Promise<T> {
  const files = new Map<string, FileHandle>();
  const readAt: ReadAt = async (position, length) => {
    const pieces: Buffer[] = [];
    for (const piece of position < 0 ? [] : filesOf(within(span, position, length))) {
      const file = files.get(piece.path) ?? (await open(diskPath(piece.path), 'r').catch(rethrow));
      files.set(piece.path, file);
      pieces.push(await readPiece(file, piece).catch(rethrow));
    }
    return pieces.length === 1 && pieces[0] ? pieces[0] : Buffer.concat(pieces);
  };
  try {
    return await whileWritten(span, () => use(readAt));
  } finally {
    for (const file of files.values()) await file.close();
  }
}

/** For WebAssembly that reads as it goes, and cannot wait. The span must have been written. */
export function readSpanSync(span: Span): Buffer {
  const pieces = filesOf(span).map(({ path, start, size, key }) => {
    const [file, buffer] = [openSync(diskPath(path), 'r'), Buffer.allocUnsafe(size)];
    try {
      return crypt(key, start, buffer.subarray(0, readSync(file, buffer, 0, size, start)));
    } finally {
      closeSync(file);
    }
  });
  return pieces.length === 1 && pieces[0] ? pieces[0] : Buffer.concat(pieces);
}
