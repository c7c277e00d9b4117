/** The frame of a DjVu file: chunks with a type and a length, as in IFF. */
import type { Cause } from '../../../../shared/causes.ts';
import { ZipleafError } from '../../../../shared/errors.ts';
import type { ReadAt } from '../../../containers/span.ts';
import { runProgram } from './djvulibre.ts';

export const MAGIC = Buffer.from('AT&T');
export const CHUNK_HEAD_BYTES = 8;
/** Its head, and then the form's own type. */
export const FORM_HEAD_BYTES = CHUNK_HEAD_BYTES + 4;
const MAX_FORM_BYTES = 256 * 2 ** 20;
const MAX_UNPACKED_BYTES = 64 * 2 ** 20;
/** A page has about ten. A run of zeros, where a download has a gap, would read as millions. */
const MAX_CHUNKS = 4096;

export type Chunk = [type: string, body: Buffer];

/** A chunk that is cut short gives what it has. */
function chunksIn(bytes: Buffer): Chunk[] {
  const chunks: Chunk[] = [];
  for (let at = 0; at + CHUNK_HEAD_BYTES <= bytes.length && chunks.length < MAX_CHUNKS;) {
    const [start, length] = [at + CHUNK_HEAD_BYTES, bytes.readUInt32BE(at + 4)];
    chunks.push([bytes.toString('latin1', at, at + 4), bytes.subarray(start, start + length)]);
    at = start + length + (length % 2);
  }
  return chunks;
}

/** The chunks of the page or the shared part at `position`, or those within its first `maxBytes`. */
export async function readForm(
  readAt: ReadAt,
  position: number,
  maxBytes = MAX_FORM_BYTES,
): Promise<Chunk[]> {
  const head = await readAt(position, FORM_HEAD_BYTES);
  if (!/^FORM.{4}DJV[UI]$/s.test(head.toString('latin1')))
    throw new ZipleafError('damaged', { key: 'dataMissing' });
  const length = Math.max(0, head.readUInt32BE(4) - 4);
  return chunksIn(await readAt(position + FORM_HEAD_BYTES, Math.min(length, maxBytes)));
}

function framed([type, body]: Chunk): Buffer {
  const chunk = Buffer.alloc(CHUNK_HEAD_BYTES + body.length + (body.length % 2));
  chunk.write(type, 'latin1');
  chunk.writeUInt32BE(body.length, 4);
  body.copy(chunk, CHUNK_HEAD_BYTES);
  return chunk;
}

/** A whole file of one page. */
export function writePage(chunks: readonly Chunk[]): Buffer {
  const form = Buffer.concat([Buffer.from('DJVU'), ...chunks.map(framed)]);
  return Buffer.concat([MAGIC, framed(['FORM', form])]);
}

export function unpack(packed: Buffer): Promise<Buffer> {
  return runProgram('bzz', ['-d'], packed, MAX_UNPACKED_BYTES);
}

/** Text and annotations come plain, with an `a` after their type, or packed, with a `z`. */
export async function unpackedChunk(
  chunks: readonly Chunk[],
  stem: 'TXT' | 'ANT',
): Promise<Buffer | undefined> {
  const [type, body] = chunks.find(([each]) => each.startsWith(stem)) ?? [];
  return body && type === `${stem}z` ? unpack(body) : body;
}

/** Reading past the end of a chunk means that the file is at fault. */
export function orDamaged<T>(cause: Cause, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    if (error instanceof RangeError) throw new ZipleafError('damaged', cause);
    throw error;
  }
}
