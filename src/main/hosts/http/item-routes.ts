/** The interface's files and the images, as one function that both hosts mount. */
import { Readable } from 'node:stream';
import { parsePngUrl } from '../../../shared/contract/export.ts';
import { type ImageAddress, parseImageUrl } from '../../../shared/contract/urls.ts';
import { parseOtherFileUrl } from '../../../shared/files/other-files.ts';
import type { Entry } from '../../containers/container.ts';
import { streamEntry } from '../../containers/read.ts';
import type { Engine } from '../../engine/engine.ts';
import { otherFile } from '../../engine/item/other-files.ts';
import { failureResponse, fileResponse, FOREVER, respond, SECURITY_HEADERS } from './responses.ts';

export type Site = (request: Request) => Promise<Response>;

async function imageResponse(engine: Engine, address: ImageAddress): Promise<Response> {
  if (address.kind === 'cover') return respond(engine.cover(address.cover), 'no-store');
  const { images, item } = engine.item(address.item);
  switch (address.kind) {
    case 'preview':
      return respond(images.preview(address.index), 'no-store');
    case 'thumbnail':
      return respond(
        await images.thumbnail(address.index, address.size),
        item.isEncrypted ? 'no-store' : FOREVER,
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

/** `root` is the URL path under which it is mounted, with a slash at both ends. */
export function createSite(engine: Engine, interfaceFolder: string, root = '/'): Site {
  return async (request) => {
    try {
      const path = new URL(request.url).pathname.slice(root.length) || 'index.html';
      const other = parseOtherFileUrl(path);
      if (other) return downloadResponse(otherFile(engine.item(other.item).item, other.index));
      const png = parsePngUrl(path);
      if (png) {
        const options = { box: {}, rotation: png.rotation, format: 'png' } as const;
        return respond(await engine.item(png.item).images.export(png.index, options), 'no-store');
      }
      const image = parseImageUrl(path);
      return await (image ? imageResponse(engine, image) : fileResponse(interfaceFolder, path));
    } catch (error) {
      return failureResponse(error);
    }
  };
}
