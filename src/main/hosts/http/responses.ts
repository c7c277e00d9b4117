/** The headers and error format of every response, and the interface's own files. */
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import {
  type ErrorCode,
  type Failure,
  forPrograms,
  toFailure,
  ZipleafError,
} from '../../../shared/errors.ts';
import { extensionOf } from '../../../shared/files/names.ts';
import type { Picture } from '../../engine/engine.ts';

export const IMMUTABLE = 'private, max-age=31536000, immutable';
const INTERFACE_FILE = /^(?:index\.html|assets\/\w[\w.-]*)$/;

const MEDIA_TYPES: Partial<Record<string, string>> = {
  html: 'text/html; charset=utf-8',
  js: 'text/javascript; charset=utf-8',
  css: 'text/css; charset=utf-8',
  svg: 'image/svg+xml',
  png: 'image/png',
};

export const SECURITY_HEADERS = {
  'Content-Security-Policy':
    "default-src 'self'; img-src 'self' data: blob:; media-src 'self' blob:; base-uri 'none'; object-src 'none'; form-action 'none'; frame-ancestors 'none'",
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
};

const STATUSES: Partial<Record<ErrorCode, number>> = {
  'bad-request': 400,
  'not-found': 404,
  'too-large': 413,
  cancelled: 503,
  internal: 500,
};

/** A `Response` as plain data, which can cross threads and spares Node loading its fetch classes. */
export interface ResponseParts {
  status: number;
  headers: Record<string, string>;
  body: Uint8Array | AsyncIterable<Uint8Array> | null;
}

export function toResponse({ body, ...init }: ResponseParts): Response {
  const isWhole = !body || body instanceof Uint8Array;
  const content = isWhole ? body : Readable.toWeb(Readable.from(body, { objectMode: false }));
  return new Response(content as ConstructorParameters<typeof Response>[0], init);
}

export function notFound(): ZipleafError {
  return new ZipleafError('not-found', { key: 'noSuchAddress' });
}

export function errorResponse(error: unknown): Response {
  return failureResponse(toFailure(error));
}

/** Other programs read its message, and the window its cause. */
export function failureParts(failure: Failure): ResponseParts {
  const bytes = Buffer.from(JSON.stringify({ error: { ...failure, ...forPrograms(failure) } }));
  const parts = contentParts({ type: 'application/json', bytes }, 'no-store');
  return { ...parts, status: STATUSES[failure.code] ?? 422 };
}

export function failureResponse(failure: Failure): Response {
  return toResponse(failureParts(failure));
}

export function contentParts(content: Picture | undefined, caching: string): ResponseParts {
  const headers = { ...SECURITY_HEADERS, 'Cache-Control': caching };
  if (!content) return { status: 204, headers, body: null };
  const { type, bytes } = content;
  return {
    status: 200,
    headers: { ...headers, 'Content-Type': type, 'Content-Length': String(bytes.length) },
    body: bytes,
  };
}

export function respond(content: Picture | undefined, caching: string): Response {
  return toResponse(contentParts(content, caching));
}

/** Always as bytes to be saved: an archive's content shares our origin, and must never be a page. */
export function downloadResponse(bytes: Iterable<Buffer> | AsyncIterable<Buffer>): Response {
  const body = Readable.toWeb(Readable.from(bytes, { objectMode: false })) as ReadableStream;
  return new Response(body, {
    headers: {
      ...SECURITY_HEADERS,
      'Cache-Control': 'no-store',
      'Content-Type': 'application/octet-stream',
      'Content-Disposition': 'attachment',
    },
  });
}

export function textResponse(message: string, status: number): Response {
  const headers = {
    ...SECURITY_HEADERS,
    'Content-Type': 'text/plain; charset=utf-8',
    'Cache-Control': 'no-store',
  };
  return new Response(`${message}\n`, { status, headers });
}

export function jsonResponse(value: unknown, status = 200): Response {
  return Response.json(value, {
    status,
    headers: { ...SECURITY_HEADERS, 'Cache-Control': 'no-cache' },
  });
}

export function redirect(path: string, status = 302): Response {
  return new Response(null, { status, headers: { Location: path, 'Cache-Control': 'no-store' } });
}

export function isInterfaceFile(path: string): boolean {
  return INTERFACE_FILE.test(path);
}

export async function fileParts(folder: string, path: string): Promise<ResponseParts> {
  const type = isInterfaceFile(path) && MEDIA_TYPES[extensionOf(path)];
  const bytes = type && (await readFile(join(folder, path)).catch(() => undefined));
  if (!bytes) throw notFound();
  return contentParts({ type, bytes }, path === 'index.html' ? 'no-cache' : IMMUTABLE);
}

export function fileResponse(folder: string, path: string): Promise<Response> {
  return fileParts(folder, path).then(toResponse);
}
