/** The interface's files and the images, as one function that both hosts mount. */
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { parsePngUrl } from '../../shared/calls/originals.ts';
import { type ErrorCode, toFailure, ZipleafError } from '../../shared/errors.ts';
import { type ImageAddress, parseImageUrl } from '../../shared/image-urls.ts';
import { extensionOf } from '../../shared/names.ts';
import { parseOtherFileUrl } from '../../shared/other-files.ts';
import type { Entry } from '../containers/container.ts';
import { streamEntry } from '../containers/read.ts';
import type { Library, Picture } from '../library/library.ts';
import { otherFile } from '../library/other-files.ts';

export type Site = (request: Request) => Promise<Response>;

const FOREVER = 'private, max-age=31536000, immutable';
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
    "default-src 'self'; img-src 'self' data: blob:; base-uri 'none'; object-src 'none'; form-action 'none'; frame-ancestors 'none'",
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

export function failureResponse(error: unknown): Response {
  const failure = toFailure(error);
  const headers = { ...SECURITY_HEADERS, 'Cache-Control': 'no-store' };
  return Response.json({ error: failure }, { status: STATUSES[failure.code] ?? 422, headers });
}

function respond(content: Picture | undefined, caching: string): Response {
  const headers = { ...SECURITY_HEADERS, 'Cache-Control': caching };
  if (!content) return new Response(null, { status: 204, headers });
  const { type, bytes } = content;
  return new Response(bytes as Uint8Array<ArrayBuffer>, {
    headers: { ...headers, 'Content-Type': type, 'Content-Length': String(bytes.length) },
  });
}

async function imageResponse(library: Library, address: ImageAddress): Promise<Response> {
  if (address.kind === 'cover') return respond(library.cover(address.cover), 'no-store');
  const { images, item } = library.item(address.item);
  switch (address.kind) {
    case 'preview':
      return respond(images.preview(address.index), 'no-store');
    case 'thumbnail':
      return respond(
        await images.thumbnail(address.index, address.size),
        item.isSecret ? 'no-store' : FOREVER,
      );
    case 'page':
      // The engine keeps the costly ones; the browser's disk cache would hold a copy of them all.
      return respond(await images.page(address.index, address.size), 'no-store');
  }
}

/** Always as bytes to be saved: an archive's content shares our origin, and must never be a page. */
function downloadResponse(entry: Entry): Response {
  const headers = {
    ...SECURITY_HEADERS,
    'Cache-Control': 'no-store',
    'Content-Type': 'application/octet-stream',
    'Content-Disposition': 'attachment',
  };
  return new Response(Readable.toWeb(Readable.from(streamEntry(entry))) as ReadableStream, {
    headers,
  });
}

export async function fileResponse(folder: string, path: string): Promise<Response> {
  const type = INTERFACE_FILE.test(path) && MEDIA_TYPES[extensionOf(path)];
  const bytes = type && (await readFile(join(folder, path)).catch(() => undefined));
  if (!bytes) throw new ZipleafError('not-found', 'There is nothing at this address');
  return respond({ type, bytes }, path === 'index.html' ? 'no-cache' : FOREVER);
}

/** `root` is the URL path under which it is mounted, with a slash at both ends. */
export function createSite(library: Library, interfaceFolder: string, root = '/'): Site {
  return async (request) => {
    try {
      const path = new URL(request.url).pathname.slice(root.length) || 'index.html';
      const other = parseOtherFileUrl(path);
      if (other) return downloadResponse(otherFile(library.item(other.item).item, other.index));
      const png = parsePngUrl(path);
      if (png) {
        const options = { box: {}, rotation: png.rotation, format: 'png' } as const;
        return respond(await library.item(png.item).images.export(png.index, options), 'no-store');
      }
      const image = parseImageUrl(path);
      return await (image ? imageResponse(library, image) : fileResponse(interfaceFolder, path));
    } catch (error) {
      return failureResponse(error);
    }
  };
}
