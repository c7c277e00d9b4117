/** Originals as bytes for a browser to save, as it cannot tell the engine where. */
import { Readable } from 'node:stream';
import type { Savings } from '../library/originals/savings.ts';

/** Never as a page: an archive's content shares our origin. */
const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Type': 'application/octet-stream',
  'Content-Disposition': 'attachment',
  'X-Content-Type-Options': 'nosniff',
};

/** The page reports why a ZIP ended early. The browser need only see that it is not whole. */
async function* orHangUp(zip: AsyncIterable<Buffer>, hangUp: () => void): AsyncGenerator<Buffer> {
  try {
    yield* zip;
  } catch {
    hangUp();
  }
}

/** `path` is what follows `originals/` in `zipUrl` or `originalUrl`. */
export async function originalsResponse(
  savings: Savings,
  path: string,
  hangUp: () => void,
): Promise<Response> {
  const [id = '', which] = path.split('/');
  const saving = savings.get(id);
  if (which !== 'zip') {
    const bytes = await saving.read(Number(which));
    return new Response(bytes as Uint8Array<ArrayBuffer>, { headers: HEADERS });
  }
  const zip = Readable.from(orHangUp(saving.download(), hangUp), { objectMode: false });
  return new Response(Readable.toWeb(zip) as ReadableStream, { headers: HEADERS });
}
