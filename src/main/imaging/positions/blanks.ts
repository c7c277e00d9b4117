/** A position is overwritten where it lies, so a file keeps its length, its offsets and its pixels. */

/** A run of bytes that becomes `head`, one byte a character, and then `fill` or zeros. */
export interface Blank {
  start: number;
  length: number;
  head?: string;
  fill?: number;
}

export const SPACE = 0x20;

/** A copy of the bytes that lie at `position` in a file. Later blanks cover earlier ones. */
export function blanked(bytes: Buffer, blanks: readonly Blank[], position = 0): Buffer {
  const end = position + bytes.length;
  const inside = blanks.filter(({ start, length }) => start < end && start + length > position);
  if (inside.length === 0) return bytes;
  const copy = Buffer.from(bytes);
  for (const { start, length, head = '', fill = 0 } of inside) {
    const from = Math.max(start, position);
    copy.fill(fill, from - position, Math.min(start + length, end) - position);
    copy.write(head.slice(from - start), from - position, 'latin1');
  }
  return copy;
}

export async function* blankedStream(
  chunks: Iterable<Buffer> | AsyncIterable<Buffer>,
  blanks: readonly Blank[],
  position = 0,
): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    yield blanked(chunk, blanks, position);
    position += chunk.length;
  }
}
