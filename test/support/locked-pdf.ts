/** A PDF under the standard security handler, revision 2: RC4 with a key of 40 bits. */
import { createHash } from 'node:crypto';
import { pdf } from './archives.ts';
import { join, le } from './picture-files.ts';

const PADDING = Buffer.from(
  '28bf4e5e4e758a4164004e56fffa01082e2e00b6d0683e802f0ca9fe6453697a',
  'hex',
);
const PERMISSIONS = -4;
const FILE_ID = Buffer.alloc(16, 7);

const md5 = (...parts) =>
  createHash('md5')
    .update(join(...parts))
    .digest();
const padded = (password) => join(password, PADDING).subarray(0, 32);
const hex = (bytes) => `<${bytes.toString('hex')}>`;

/** Node's OpenSSL leaves this cipher out. */
function rc4(key, bytes) {
  const state = Array.from({ length: 256 }, (_, at) => at);
  const swap = (one, other) => ([state[one], state[other]] = [state[other], state[one]]);
  for (let at = 0, other = 0; at < 256; at++) {
    other = (other + state[at] + key[at % key.length]) & 255;
    swap(at, other);
  }
  let other = 0;
  return bytes.map((byte, index) => {
    const at = (index + 1) & 255;
    other = (other + state[at]) & 255;
    swap(at, other);
    return byte ^ state[(state[at] + state[other]) & 255];
  });
}

/** As `pdf`, but for the password, which is in Latin-1. An empty one only restricts its use. */
export function lockedPdf(pages, password) {
  const owner = rc4(md5(padded('owner')).subarray(0, 5), padded(password));
  const key = md5(padded(password), owner, le(4, PERMISSIONS >>> 0), FILE_ID).subarray(0, 5);
  const lockObject = (object, id) => {
    const own = md5(key, le(3, Number(id)), [0, 0]).subarray(0, 10);
    return object
      .replace(/(?<=Title )\((.*?)\)/, (_, text) => hex(rc4(own, join(text))))
      .replace(/(?<=>>\nstream\n).*/, (data) => rc4(own, join(data)).toString('latin1'));
  };
  const lock = `<< /Filter /Standard /V 1 /R 2 /P ${PERMISSIONS} /O ${hex(owner)} /U ${hex(rc4(key, PADDING))} >>`;
  return join(
    pdf(pages)
      .replace(/(\d+) 0 obj.*?endobj/gs, lockObject)
      .replace('/Root', `/Encrypt ${lock} /ID [${hex(FILE_ID)} ${hex(FILE_ID)}] /Root`),
  );
}
