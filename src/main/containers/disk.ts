import type { Stats } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { messageOf, ZipleafError } from '../../shared/errors.ts';
import type { Entry, Span } from './container.ts';

const CAUSES: Partial<Record<string, string>> = {
  EACCES: 'permission was denied',
  EPERM: 'permission was denied',
  EISDIR: 'it is a folder',
  ELOOP: 'it is a link that leads to itself',
  EIO: 'the drive reported a read error',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
};

/** Turns a system error into one of ours. */
export function diskError(error: unknown): ZipleafError {
  if (error instanceof ZipleafError) return error;
  const code = (error as NodeJS.ErrnoException).code ?? '';
  if (code === 'ENOENT' || code === 'ENOTDIR') {
    return new ZipleafError('not-found', 'there is no such file or folder');
  }
  return new ZipleafError('unreadable', CAUSES[code] ?? messageOf(error));
}

export function fileEntry(name: string, path: string, { size, mtimeMs }: Stats): Entry {
  const span = { path, start: 0, size };
  return {
    name,
    size,
    file: path,
    stamp: `${size}:${mtimeMs}`,
    location: { format: 'plain', span },
  };
}

/** Reads relative to a span. The result is short where the span or the file ends. */
export type ReadAt = (position: number, length: number) => Promise<Buffer>;

/** Lends `use` a reader for the span, and closes the file after it. */
export async function withSpan<T>(span: Span, use: (readAt: ReadAt) => Promise<T>): Promise<T> {
  const file = await open(span.path, 'r').catch(rethrow);
  try {
    return await use((position, length) => {
      const available = Math.max(0, Math.min(length, span.size - position));
      return readFully(file, span.start + position, available).catch(rethrow);
    });
  } finally {
    await file.close();
  }
}

export function rethrow(error: unknown): never {
  throw diskError(error);
}

async function readFully(file: FileHandle, position: number, length: number): Promise<Buffer> {
  const buffer = Buffer.allocUnsafe(length);
  let filled = 0;
  while (filled < length) {
    const { bytesRead } = await file.read(buffer, filled, length - filled, position + filled);
    if (bytesRead === 0) break;
    filled += bytesRead;
  }
  return buffer.subarray(0, filled);
}
