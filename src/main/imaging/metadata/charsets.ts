/** Text in IPTC and EXIF, whose character set is mostly not declared. */
import { isUtf8 } from 'node:buffer';

/** Cameras pad strings with NULs, and leave old bytes behind them. */
export function trimPadding(text: string): string {
  return text.split('\0', 1)[0]?.trim() ?? '';
}

/** EXIF says ASCII and IPTC says nothing, and programs write UTF-8 or Windows-1252 in both. */
export function decodeBytes(bytes: Buffer): string {
  const end = bytes.indexOf(0);
  const text = end === -1 ? bytes : bytes.subarray(0, end);
  return new TextDecoder(isUtf8(text) ? 'utf-8' : 'windows-1252').decode(text).trim();
}
