/** What libvips leaves out of a PNG: animation, and metadata that follows the pixels. */
import { inflateSync } from 'node:zlib';
import type { Header } from './decoder.ts';

const SIGNATURE_BYTES = 8;
const MAX_TEXT_BYTES = 16 * 2 ** 20;
const MAX_KEYWORD_BYTES = 80;

type Kind = 'exif' | 'xmp' | 'iptc';

const KEYWORDS = new Map<string, Kind>([
  ['XML:com.adobe.xmp', 'xmp'],
  ['Raw profile type xmp', 'xmp'],
  ['Raw profile type exif', 'exif'],
  ['Raw profile type APP1', 'exif'],
  ['Raw profile type iptc', 'iptc'],
]);

function* chunks(bytes: Buffer): Generator<[type: string, body: Buffer]> {
  for (let at = SIGNATURE_BYTES; at + 8 <= bytes.length;) {
    const end = at + 8 + bytes.readUInt32BE(at);
    yield [bytes.toString('latin1', at + 4, at + 8), bytes.subarray(at + 8, end)];
    at = end + 4;
  }
}

/** `rest` is what follows a text chunk's keyword. */
function textOf(type: string, rest: Buffer): Buffer {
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
function fromRawProfile(text: Buffer): Buffer {
  return Buffer.from(text.toString('latin1').trim().split(/\s+/).slice(2).join(''), 'hex');
}

export function readPngChunks(bytes: Buffer): Pick<Header, 'isAnimated' | Kind> {
  const found: Pick<Header, 'isAnimated' | Kind> = { isAnimated: false };
  let isBeforePixels = true;
  for (const [type, body] of chunks(bytes)) {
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
