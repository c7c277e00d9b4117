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

/** `path` is what follows `originals/` in `zipUrl` or `originalUrl`. */
export async function originalsResponse(savings: Savings, path: string): Promise<Response> {
  const [id = '', which] = path.split('/');
  const saving = savings.get(id);
  const body =
    which === 'zip'
      ? (Readable.toWeb(Readable.from(saving.download(), { objectMode: false })) as ReadableStream)
      : ((await saving.read(Number(which))) as Uint8Array<ArrayBuffer>);
  return new Response(body, { headers: HEADERS });
}
