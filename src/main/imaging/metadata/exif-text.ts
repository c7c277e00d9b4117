/** The EXIF tags that people write in. exifr leaves most as bytes, and takes the rest for UTF-8. */
import type { ExifGroups } from '../../../shared/model/item.ts';
import { type Field, numbersOf, readDirectories, TAG } from '../decoders/tiff-directories.ts';
import { decodeBytes, trimPadding } from './charsets.ts';

const BYTE_TAGS = { ImageDescription: 270, Artist: 315, Copyright: 33432 };
/** Windows writes these as little-endian UTF-16, whatever the file's byte order. */
const WINDOWS_TAGS = {
  XPTitle: 40091,
  XPComment: 40092,
  XPAuthor: 40093,
  XPKeywords: 40094,
  XPSubject: 40095,
};
const USER_COMMENT = 37510;
const CHARSET_BYTES = 8;
const ESCAPE = 0x1b;
const MAX_TEXT_BYTES = 64 * 1024;

function decodeUtf16(bytes: Buffer, isBigEndian: boolean): string {
  const whole = bytes.subarray(0, bytes.length - (bytes.length % 2));
  return trimPadding(new TextDecoder(isBigEndian ? 'utf-16be' : 'utf-16le').decode(whole));
}

/** In the wrong byte order, alphabets and kana turn into ideographs, and those into rare signs. */
function likelihood(text: string): number {
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const alphabetic = count(/[ -~\u00a0-\u0e7f\u2010-\u2026\u3000-\u30ff]/g);
  return 2 * alphabetic + count(/[\u4e00-\u9fff\uac00-\ud7a3\uff01-\uff5e]/g);
}

/** The standard names no byte order. Some programs follow the file's, and others their own. */
function decodeUnicode(bytes: Buffer, isBigEndian: boolean): string {
  const mark = bytes.toString('hex', 0, 2);
  if (mark === 'feff' || mark === 'fffe') return decodeUtf16(bytes, mark === 'feff');
  const [asFile, swapped] = [decodeUtf16(bytes, isBigEndian), decodeUtf16(bytes, !isBigEndian)];
  return likelihood(swapped) > likelihood(asFile) ? swapped : asFile;
}

function decodeUserComment({ data, isBigEndian = false }: Field): string {
  const charset = trimPadding(data.toString('latin1', 0, CHARSET_BYTES)).toUpperCase();
  const body = data.subarray(CHARSET_BYTES);
  if (charset === 'UNICODE') return decodeUnicode(body, isBigEndian);
  if (charset === 'JIS') {
    const encoding = body.includes(ESCAPE) ? 'iso-2022-jp' : 'shift_jis';
    return trimPadding(new TextDecoder(encoding).decode(body));
  }
  // Some programs leave out the name of the character set.
  return decodeBytes(charset === 'ASCII' || charset === '' ? body : data);
}

function readable(
  name: string,
  field: Field | undefined,
  decode: (field: Field) => string,
): [name: string, text: string][] {
  const text = field && field.data.length <= MAX_TEXT_BYTES ? decode(field) : '';
  // Some cameras keep binary data in these tags.
  return text && !/[^\P{Cc}\t\n\r]/u.test(text) ? [[name, text]] : [];
}

export function readExifText(tiff: Buffer): Required<Pick<ExifGroups, 'ifd0' | 'exif'>> {
  const [main] = readDirectories(tiff);
  const [start] = numbersOf(main?.get(TAG.exif));
  const [exif] = start ? readDirectories(tiff, start) : [];
  const comment = exif?.get(USER_COMMENT) ?? main?.get(USER_COMMENT);
  return {
    ifd0: Object.fromEntries([
      ...Object.entries(BYTE_TAGS).flatMap(([name, tag]) =>
        readable(name, main?.get(tag), ({ data }) => decodeBytes(data)),
      ),
      ...Object.entries(WINDOWS_TAGS).flatMap(([name, tag]) =>
        readable(name, main?.get(tag), ({ data }) => decodeUtf16(data, false)),
      ),
    ]),
    exif: Object.fromEntries(readable('UserComment', comment, decodeUserComment)),
  };
}
