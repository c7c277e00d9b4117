/** Reads just enough of a 7z's own headers to tell that its names are encrypted. See 7zFormat.txt. */
import { MAX_STUB_BYTES } from '../container.ts';
import type { InputFile } from './run.ts';

const SIGNATURE = Buffer.from('377abcaf271c00', 'hex');
const START_HEADER_BYTES = 32;
/** The last header starts with this if it only says how to decode the real one. */
const ENCODED_HEADER = 0x17;
const MAX_ENCODED_HEADER_BYTES = 1024;
const AES_CODER = Buffer.from('06f10701', 'hex');

export function hasEncryptedNames({ size, read }: InputFile): boolean {
  const head = read(0, MAX_STUB_BYTES);
  // A stub has the signature in its own code too.
  for (let at = -1; (at = head.indexOf(SIGNATURE, at + 1)) !== -1;) {
    if (at + START_HEADER_BYTES > head.length) break;
    const start = at + START_HEADER_BYTES + Number(head.readBigUInt64LE(at + 12));
    const length = Number(head.readBigUInt64LE(at + 20));
    if (length > MAX_ENCODED_HEADER_BYTES || start + length > size) continue;
    const header = read(start, length);
    if (header[0] === ENCODED_HEADER && header.includes(AES_CODER)) return true;
  }
  return false;
}
