/** Turns a document's bytes into text: by its byte order mark or its declaration, else as UTF-8. */
import { getEncoding } from 'encoding-sniffer/sniffer';
import type { Cause } from '../../shared/causes.ts';
import { ZipleafError } from '../../shared/errors.ts';

/** What a decoder puts for bytes that it cannot read. Some files hold it themselves. */
export const UNREADABLE = '\ufffd';

/** As far as encoding-sniffer looks. */
const MAX_TAG_BYTES = 1024;

/** The declaration is the first tag. Further on, HTML's rules would follow a `<meta>` that was pasted in. */
function decoderFor(head: Buffer): TextDecoder {
  const firstTag = head.subarray(0, head.indexOf('>') + 1 || undefined);
  // HTML's rules take ASCII for Windows-1252. It is as much a part of UTF-8, which editors add to it.
  const isAscii = /encoding\s*=\s*["'](?:us-)?ascii/i.test(
    firstTag.toString('latin1', 0, MAX_TAG_BYTES),
  );
  return new TextDecoder(isAscii ? 'utf-8' : getEncoding(firstTag, { defaultEncoding: 'utf-8' }));
}

/** UTF-16 that does not say so is valid UTF-8, with a NUL beside its first sign. */
const STARTS_WITH_NUL = /^.?\0/s;

export function decodeText(bytes: Buffer, warn?: (warning: Cause) => void): string {
  const text = decoderFor(bytes).decode(bytes);
  if (STARTS_WITH_NUL.test(text) || (text.includes(UNREADABLE) && !bytes.includes(UNREADABLE)))
    warn?.({ key: 'unknownEncoding' });
  return text;
}

/** As `decodeText`. It warns at the end, so that a `warn` that throws costs no text. */
export async function* decodeStream(
  chunks: AsyncIterable<Buffer>,
  warn?: (warning: Cause) => void,
): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let [isInText, isInBytes] = [false, false];
  for await (const chunk of chunks) {
    const text = (decoder ??= decoderFor(chunk)).decode(chunk, { stream: true });
    isInText ||= text.includes(UNREADABLE);
    isInBytes ||= chunk.includes(UNREADABLE);
    yield text;
  }
  if (isInText && !isInBytes) warn?.({ key: 'unknownEncoding' });
}

/** A `warn` for a reader that reports by failing. */
export function asDamage(cause: Cause): never {
  throw new ZipleafError('damaged', cause);
}
