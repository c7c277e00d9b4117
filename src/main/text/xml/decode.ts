/** Turns the bytes of a text file into text, in whatever encoding it was saved. */
import { isUtf8 } from 'node:buffer';

const SNIFF_BYTES = 256;
/** In bytes read as Latin-1: a whole UTF-8 character, or else one stray byte. */
const NON_ASCII =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
const UNFINISHED_CHARACTER = /(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/;

/** What a byte-order mark or a declaration says, unless it is UTF-8. */
export function markedEncoding(head: Buffer): string | undefined {
  const [first, second] = head;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';

  const declaration = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)/;
  const declared = declaration.exec(head.toString('latin1', 0, SNIFF_BYTES))?.[1];
  // A declaration that can be read as ASCII is not UTF-16, whatever it claims.
  return declared && !/^utf|ascii$/i.test(declared) ? declared : undefined;
}

/** UTF-8, with any byte that is not read as Windows-1252, so that a stray one does not affect the others. */
function decodeLeniently(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  const legacy = new TextDecoder('windows-1252');
  return bytes.toString('latin1').replace(NON_ASCII, (found) => {
    const character = Buffer.from(found, 'latin1');
    return isUtf8(character) ? character.toString() : legacy.decode(character);
  });
}

function lenientDecoder(): (chunk: Buffer) => string {
  let held: Buffer = Buffer.alloc(0);
  return (chunk) => {
    const bytes = Buffer.concat([held, chunk]);
    const unfinished = UNFINISHED_CHARACTER.exec(bytes.subarray(-3).toString('latin1'))?.[0] ?? '';
    held = bytes.subarray(bytes.length - unfinished.length);
    return decodeLeniently(bytes.subarray(0, bytes.length - unfinished.length)).replace(
      /^\ufeff/,
      '',
    );
  };
}

function decoderFor(head: Buffer): (chunk: Buffer) => string {
  try {
    const encoding = markedEncoding(head);
    const decoder = encoding && new TextDecoder(encoding);
    return decoder ? (chunk) => decoder.decode(chunk, { stream: true }) : lenientDecoder();
  } catch {
    // The declaration names an encoding that does not exist.
    return lenientDecoder();
  }
}

/** Follows a byte-order mark or an XML declaration, and is lenient without one. */
export async function* decodeText(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let decode: ((chunk: Buffer) => string) | undefined;
  for await (const chunk of chunks) yield (decode ??= decoderFor(chunk))(chunk);
}

/** As `decodeText`, for a file that is in memory. */
export function decodeWhole(bytes: Buffer): string {
  return decoderFor(bytes)(bytes);
}
