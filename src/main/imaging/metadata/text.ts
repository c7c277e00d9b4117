/** Text in metadata, whose declared character set is often absent or wrong. */
import { isUtf8 } from 'node:buffer';

/** Cameras pad strings with NULs, and leave old bytes behind them. */
export function trimPadding(text: string): string {
  return text.split('\0', 1)[0]?.trim() ?? '';
}

/** UTF-8 where valid, else Windows-1252. */
export function decodeBytes(bytes: Buffer): string {
  const end = bytes.indexOf(0);
  const text = end === -1 ? bytes : bytes.subarray(0, end);
  return new TextDecoder(isUtf8(text) ? 'utf-8' : 'windows-1252').decode(text).trim();
}

/** A sidecar or an XMP packet. UTF-16 shows by its byte order mark, or by its first sign's NUL. */
export function decodeDocument(bytes: Buffer): string {
  const start = bytes.toString('hex', 0, 2);
  if (/^(?:feff|00(?!00))/.test(start)) return new TextDecoder('utf-16be').decode(bytes);
  if (/^(?:fffe|(?!00)..00)/.test(start)) return new TextDecoder('utf-16le').decode(bytes);
  // Stray bytes may follow the markup, and a cut may split a character.
  const markup = bytes.subarray(0, Math.max(bytes.lastIndexOf('>'), bytes.lastIndexOf('}')) + 1);
  return new TextDecoder(isUtf8(markup) ? 'utf-8' : 'windows-1252').decode(bytes);
}
