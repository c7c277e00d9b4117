/** What libvips leaves out of a PNG: animation, and metadata that follows the pixels. */
import { crc32, inflateSync } from 'node:zlib';
import type { Header } from './decoder.ts';

export const SIGNATURE_BYTES = 8;
const MAX_TEXT_BYTES = 16 * 2 ** 20;
const MAX_KEYWORD_BYTES = 80;

type Kind = 'exif' | 'xmp' | 'iptc';
type Found = Pick<Header, 'isAnimated' | Kind>;
type Chunk = [type: string, body: Buffer];

const KEYWORDS = new Map<string, Kind>([
  ['XML:com.adobe.xmp', 'xmp'],
  ['Raw profile type xmp', 'xmp'],
  ['Raw profile type exif', 'exif'],
  ['Raw profile type APP1', 'exif'],
  ['Raw profile type iptc', 'iptc'],
]);

export function* chunks(bytes: Buffer): Generator<Chunk> {
  for (let at = SIGNATURE_BYTES; at + 8 <= bytes.length;) {
    const end = at + 8 + bytes.readUInt32BE(at);
    yield [bytes.toString('latin1', at + 4, at + 8), bytes.subarray(at + 8, end)];
    at = end + 4;
  }
}

export function writeChunk(type: string, body: Buffer): Buffer {
  const chunk = Buffer.concat(
    [Buffer.alloc(4), Buffer.from(type, 'latin1'), body],
    body.length + 12,
  );
  chunk.writeUInt32BE(body.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

/** `rest` is what follows a text chunk's keyword. */
export function textOf(type: string, rest: Buffer): Buffer {
  if (type === 'tEXt') return rest;
  // International text names its language, and translates the keyword, first.
  const start = type === 'zTXt' ? 1 : rest.indexOf(0, rest.indexOf(0, 2) + 1) + 1;
  if (type === 'iTXt' && rest[0] === 0) return rest.subarray(start);
  try {
    return inflateSync(rest.subarray(start), { maxOutputLength: MAX_TEXT_BYTES });
  } catch {
    return Buffer.alloc(0);
  }
}

/** ImageMagick's and GIMP's form: a name, a length, then lines of hexadecimal. */
export function fromRawProfile(text: Buffer): Buffer {
  return Buffer.from(text.toString('latin1').trim().split(/\s+/).slice(2).join(''), 'hex');
}

/** The metadata chunks in the end of a file, told from pixels by their checksums. */
function* metadataChunksIn(tail: Buffer): Generator<Chunk> {
  let end = 0;
  for (const { 0: type, index } of tail.toString('latin1').matchAll(/eXIf|[tzi][ET]Xt/g)) {
    if (index < end + 4) continue;
    const bodyEnd = index + 4 + tail.readUInt32BE(index - 4);
    if (bodyEnd + 4 > tail.length) continue;
    // Past it even if it is false, so that no byte is summed twice.
    end = bodyEnd + 4;
    if (crc32(tail.subarray(index, bodyEnd)) === tail.readUInt32BE(bodyEnd)) {
      yield [type, tail.subarray(index + 4, bodyEnd)];
    }
  }
}

export function readPngChunks(bytes: Buffer): Found {
  return gather(chunks(bytes));
}

/** The same from a file's two ends, without the pixels between them. */
export function readPngEnds(head: Buffer, tail: Buffer): Found {
  const before = [...chunks(head)];
  // The head's last chunk may be cut.
  return gather([...before.slice(0, -1), ...metadataChunksIn(tail)]);
}

function gather(all: Iterable<Chunk>): Found {
  const found: Found = { isAnimated: false };
  let isBeforePixels = true;
  for (const [type, body] of all) {
    if (type === 'IDAT') isBeforePixels = false;
    if (type === 'acTL' && isBeforePixels) found.isAnimated = true;
    if (type === 'eXIf') found.exif = body;
    if (type !== 'tEXt' && type !== 'zTXt' && type !== 'iTXt') continue;
    const [keyword = ''] = body.toString('latin1', 0, MAX_KEYWORD_BYTES).split('\0', 1);
    const kind = KEYWORDS.get(keyword);
    if (!kind || found[kind]) continue;
    const text = textOf(type, body.subarray(keyword.length + 1));
    found[kind] = keyword.startsWith('Raw') ? fromRawProfile(text) : text;
  }
  return found;
}
