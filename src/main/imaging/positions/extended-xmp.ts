/** XMP that is too long for one segment of a JPEG. It may hold the unedited photo, in base 64. */
import { mayHoldPosition, type Search } from './search.ts';

/** A namespace and its NUL, a digest of 32 characters, and the whole length. */
const OFFSET_AT = 35 + 32 + 4;

/** `starts` are those of the segments' bodies. A name or a value may lie across two of them. */
export async function blankExtendedXmp(search: Search, starts: Iterable<number>): Promise<void> {
  const parts: { start: number; body: Buffer }[] = [];
  for (const start of starts) {
    const length = (await search.read(start - 2, 2)).readUInt16BE() - 2;
    parts.push({ start, body: await search.read(start, length) });
  }
  // By digest, and then by offset.
  parts.sort((a, b) => a.body.compare(b.body, 0, OFFSET_AT + 4, 0, OFFSET_AT + 4));
  const packet = Buffer.concat(parts.map(({ body }) => body.subarray(OFFSET_AT + 4)));
  const encoded = packet
    .toString('latin1')
    .replaceAll('&#xA;', '')
    .split(/["'<>]/)
    .filter((value) => /^\s*(?:\/9j\/|iVBOR)/.test(value));
  for (const bytes of [packet, ...encoded.map((value) => Buffer.from(value, 'base64'))])
    if (await mayHoldPosition(search, () => bytes))
      return parts.forEach(({ start, body }) => search.blank({ start, length: body.length }));
}
