/** Responses that can be cached, checked by ETag, and asked for in part. */
import { mediaTypeOf, SIGNATURE_BYTES } from '../../../shared/files/picture-format.ts';
import type { Entry } from '../../containers/container.ts';
import { ifUnchanged } from '../../containers/file-entry.ts';
import { readHead, streamRange } from '../../containers/read.ts';
import { blankedStream, type ItemHandle, type Picture } from '../../engine/engine.ts';
import { digest, pictureId } from '../../engine/ids.ts';
import { type ResponseParts, SECURITY_HEADERS, toResponse } from './responses.ts';

/** In seconds: for an address that holds a version, and for one whose file may change. */
export const ONE_YEAR = 31_536_000;
export const FIVE_MINUTES = 300;

export interface Content {
  type: string;
  size: number;
  /** `end` is one past the last byte. */
  read: (start: number, end: number) => ResponseParts['body'];
}

/** As much of a `Request` as is needed here. */
export interface RequestHead {
  method: string;
  headers: { get: (name: string) => string | null | undefined };
}

/** Known without making the content, so that a 304 costs nothing. */
export interface Validity {
  etag: string;
  /** Null for what must never be stored. */
  maxAge: number | null;
}

export function validityOf(
  entry: Entry,
  variant: string,
  maxAge: number | null,
  { item, hidesPositions }: ItemHandle,
): Validity {
  const etag = digest(pictureId(entry), variant, String(hidesPositions));
  return { etag, maxAge: item.isEncrypted ? null : maxAge };
}

export function inMemory({ type, bytes }: Picture): Content {
  return {
    type,
    size: bytes.length,
    read: (start, end) => bytes.subarray(start, end),
  };
}

/**
 * A file, without any position that its item hides. The type follows the content, and is a picture's
 * or none, so that no file can act as a page.
 */
export async function ownBytes(entry: Entry, loaded: ItemHandle): Promise<Content> {
  const blanks = await loaded.blanksOf(entry);
  return {
    type: mediaTypeOf(await ifUnchanged(entry, readHead(entry, SIGNATURE_BYTES))),
    size: entry.size,
    read: (start, end) => blankedStream(streamRange(entry, start, end), blanks, start),
  };
}

/** Null for a header that is absent, malformed or of several ranges, which means the whole. */
function rangeIn(
  header: string | null | undefined,
  size: number,
): [start: number, end: number] | null {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? [];
  if (first)
    return last && Number(last) < Number(first)
      ? null
      : [Number(first), Math.min(size, last ? Number(last) + 1 : size)];
  return last ? [Math.max(0, size - Number(last)), size] : null;
}

export async function cacheableParts(
  request: RequestHead,
  { etag, maxAge }: Validity,
  make: () => Promise<Content>,
): Promise<ResponseParts> {
  const tag = `"${etag}"`;
  const lifetime = `max-age=${maxAge}${maxAge === ONE_YEAR ? ', immutable' : ''}`;
  const headers = {
    ...SECURITY_HEADERS,
    ETag: tag,
    'Cache-Control': maxAge === null ? 'no-store' : lifetime,
  };
  const known = request.headers.get('If-None-Match');
  if (known === '*' || known?.includes(tag)) return { status: 304, headers, body: null };

  const { type, size, read } = await make();
  const isSame = (request.headers.get('If-Range') ?? tag) === tag;
  const range = isSame ? rangeIn(request.headers.get('Range'), size) : null;
  const [start, end] = range ?? [0, size];
  if (range && start >= end)
    return {
      body: null,
      status: 416,
      headers: { ...headers, 'Content-Range': `bytes */${size}` },
    };
  return {
    body: request.method === 'HEAD' ? null : read(start, end),
    status: range ? 206 : 200,
    headers: {
      ...headers,
      'Accept-Ranges': 'bytes',
      'Content-Type': type,
      'Content-Length': String(end - start),
      ...(range && { 'Content-Range': `bytes ${start}-${end - 1}/${size}` }),
    },
  };
}

export function cacheable(...how: Parameters<typeof cacheableParts>): Promise<Response> {
  return cacheableParts(...how).then(toResponse);
}
