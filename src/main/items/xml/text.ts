/** Turns the bytes of a text file into text, in whatever encoding it was saved. */

const SNIFF_BYTES = 256;

function markedEncoding(head: Buffer): string {
  const [first, second] = head;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';

  const declaration = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)/;
  const declared = declaration.exec(head.toString('latin1', 0, SNIFF_BYTES))?.[1];
  // A declaration that can be read as ASCII is not UTF-16, whatever it claims.
  return declared && !/^utf|ascii$/i.test(declared) ? declared : 'utf-8';
}

function decoderFor(head: Buffer): TextDecoder {
  const encoding = markedEncoding(head);
  try {
    return new TextDecoder(encoding, { fatal: encoding === 'utf-8' });
  } catch {
    return new TextDecoder('utf-8', { fatal: true });
  }
}

/** Follows a byte-order mark or an XML declaration; else UTF-8, or Windows-1252 once that fails. */
export async function* decodeText(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  for await (const chunk of chunks) {
    decoder ??= decoderFor(chunk);
    let text: string;
    try {
      text = decoder.decode(chunk, { stream: true });
    } catch {
      decoder = new TextDecoder('windows-1252');
      text = decoder.decode(chunk, { stream: true });
    }
    yield text;
  }
}
