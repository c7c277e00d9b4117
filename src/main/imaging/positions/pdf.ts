/** A PDF's photos and XMP mostly lie open, and are blanked as they are anywhere. These are the rest. */
import { inflateSync } from 'node:zlib';
import { giveUp, MAX_HELD_BYTES, mayHoldPosition, type Search } from './search.ts';

const MAX_DICTIONARY_LENGTH = 4096;
const FIRST_READ_BYTES = 64 * 1024;
const PHOTO = /\/(?:DCT|JPX)Decode/;

function fromAscii85(bytes: Buffer): Buffer {
  const digits = bytes
    .toString('latin1')
    .replace(/^<~|~>[^]*|\s/g, '')
    .replaceAll('z', '!!!!!');
  const words = Buffer.alloc(Math.ceil(digits.length / 5) * 4);
  for (let at = 0; at < digits.length; at += 5) {
    const group = [...digits.slice(at, at + 5).padEnd(5, 'u')];
    const word = group.reduce((sum, digit) => sum * 85 + digit.charCodeAt(0) - 33, 0);
    words.writeUInt32BE(word >>> 0, (at / 5) * 4);
  }
  return words.subarray(0, Math.floor((digits.length * 4) / 5));
}

const FILTERS: Partial<Record<string, (bytes: Buffer) => Buffer>> = {
  '/FlateDecode': (bytes) => inflateSync(bytes, { maxOutputLength: MAX_HELD_BYTES }),
  '/ASCII85Decode': fromAscii85,
};

/** Its length may be given in another object, so its end is searched for. */
async function readStream({ read }: Search, start: number): Promise<Buffer> {
  for (let length = FIRST_READ_BYTES; ; length *= 2) {
    const bytes = await read(start, length);
    const end = bytes.indexOf('endstream');
    if (end !== -1 || bytes.length < length) return end === -1 ? bytes : bytes.subarray(0, end);
  }
}

/** Returns what takes the file a piece at a time, and gives up at a position that is out of reach. */
export function pdfChecker(search: Search): (text: string, start: number) => Promise<void> {
  let [isEncrypted, hasPhotos] = [false, false];
  return async (text, start) => {
    isEncrypted ||= /\/Encrypt\s*(?:\d+ \d+ R|<<)/.test(text);
    hasPhotos ||= PHOTO.test(text);
    if (isEncrypted && hasPhotos) giveUp();
    for (const { 0: keyword, index } of text.matchAll(/>>\s*stream\r?\n?/g)) {
      const before = text.slice(Math.max(0, index - MAX_DICTIONARY_LENGTH), index);
      const dictionary = before.slice(before.lastIndexOf(' obj') + 1);
      const filters = dictionary.match(/\/\w+Decode\b/g)?.filter((name) => !PHOTO.test(name)) ?? [];
      const isPacked = filters.length > 0 && (PHOTO.test(dictionary) || /\/XML\b/.test(dictionary));
      if (!isPacked && !dictionary.includes('/EmbeddedFile')) continue;
      const stream = await readStream(search, start + index + keyword.length);
      const unpack = (): Buffer =>
        filters.reduce((bytes, name) => (FILTERS[name] ?? giveUp)(bytes), stream);
      if (await mayHoldPosition(search, unpack)) giveUp();
    }
  };
}
