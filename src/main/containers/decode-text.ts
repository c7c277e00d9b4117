/** Turns a document's bytes into text: by its byte order mark or its declaration, else as UTF-8. */
import { getEncoding } from 'encoding-sniffer/sniffer';
import type { Cause } from '../../shared/causes.ts';
import { ZipleafError } from '../../shared/errors.ts';

/** What a decoder puts for bytes that it cannot read. Some files hold it themselves. */
export const UNREADABLE = '\ufffd';

/** The declaration is the first tag. Further on, HTML's rules would follow a `<meta>` that was pasted in. */
function decoderFor(head: Buffer): TextDecoder {
  const firstTag = head.subarray(0, head.indexOf('>') + 1 || undefined);
  return new TextDecoder(getEncoding(firstTag, { defaultEncoding: 'utf-8' }));
}

export function decodeText(bytes: Buffer, warn?: (warning: Cause) => void): string {
  const text = decoderFor(bytes).decode(bytes);
  if (text.includes(UNREADABLE) && !bytes.includes(UNREADABLE)) warn?.({ key: 'unknownEncoding' });
  return text;
}

/** Bytes that cannot be read are reported last, as a failure, so that they cost no other text. */
export async function* decodeStream(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let [isInText, isInBytes] = [false, false];
  for await (const chunk of chunks) {
    const text = (decoder ??= decoderFor(chunk)).decode(chunk, { stream: true });
    isInText ||= text.includes(UNREADABLE);
    isInBytes ||= chunk.includes(UNREADABLE);
    yield text;
  }
  if (isInText && !isInBytes) throw new ZipleafError('damaged', { key: 'unknownEncoding' });
}
