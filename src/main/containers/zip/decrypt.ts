/** The two ciphers of ZIP: PKWARE's own (APPNOTE 6.1), and WinZip's AES. */
import { createCipheriv, pbkdf2Sync } from 'node:crypto';
import { passwordError, ZipleafError } from '../../../shared/errors.ts';
import type { ZipLock } from '../container.ts';

const ZIPCRYPTO_HEADER_BYTES = 12;
const AES_VERIFIER_BYTES = 2;
const AES_MAC_BYTES = 10;
const AES_BLOCK = 16;

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let value = byte;
  for (let bit = 0; bit < 8; bit++) value = value & 1 ? 0xedb88320 ^ (value >>> 1) : value >>> 1;
  return value;
});

function zipCrypto(data: Buffer, password: Buffer, check: number): Buffer {
  const keys = Int32Array.of(0x12345678, 0x23456789, 0x34567890);
  const crc = (value: number, byte: number): number =>
    (CRC_TABLE[(value ^ byte) & 255] ?? 0) ^ (value >>> 8);
  const absorb = (byte: number): void => {
    keys[0] = crc(keys[0] ?? 0, byte);
    keys[1] = Math.imul((keys[1] ?? 0) + (keys[0] & 255), 134775813) + 1;
    keys[2] = crc(keys[2] ?? 0, keys[1] >>> 24);
  };
  password.forEach(absorb);
  const plain = Buffer.allocUnsafe(data.length);
  for (let at = 0; at < data.length; at++) {
    const mask = ((keys[2] ?? 0) & 0xffff) | 2;
    const byte = ((data[at] ?? 0) ^ (Math.imul(mask, mask ^ 1) >>> 8)) & 255;
    if (at === ZIPCRYPTO_HEADER_BYTES - 1 && byte !== check) throw passwordError(String(password));
    absorb((plain[at] = byte));
  }
  return plain.subarray(ZIPCRYPTO_HEADER_BYTES);
}

function winZipAes(data: Buffer, password: Buffer, strength: number, packedSize: number): Buffer {
  if (strength > 3) throw new ZipleafError('damaged', 'its encryption is of no known strength');
  const keyBytes = 8 + 8 * strength;
  const bodyStart = keyBytes / 2 + AES_VERIFIER_BYTES;
  const derived = pbkdf2Sync(
    password,
    data.subarray(0, keyBytes / 2),
    1000,
    2 * keyBytes + AES_VERIFIER_BYTES,
    'sha1',
  );
  if (!derived.subarray(2 * keyBytes).equals(data.subarray(keyBytes / 2, bodyStart)))
    throw passwordError(String(password));

  // The counter is little-endian, which no built-in mode has, so its blocks are encrypted directly.
  const body = data.subarray(bodyStart, packedSize - AES_MAC_BYTES);
  const counters = Buffer.alloc(Math.ceil(body.length / AES_BLOCK) * AES_BLOCK);
  for (let at = 0; at < counters.length; at += AES_BLOCK)
    counters.writeUInt32LE(at / AES_BLOCK + 1, at);
  const plain = createCipheriv(
    `aes-${keyBytes * 8}-ecb`,
    derived.subarray(0, keyBytes),
    null,
  ).update(counters);
  for (let at = 0; at < body.length; at++) plain[at] = (plain[at] ?? 0) ^ (body[at] ?? 0);
  return plain.subarray(0, body.length);
}

/** Decrypts an entry's data, or the start of it. */
export function decrypt(data: Buffer, lock: ZipLock, packedSize: number): Buffer {
  const password = Buffer.from(lock.password, 'hex');
  return lock.aesStrength
    ? winZipAes(data, password, lock.aesStrength, packedSize)
    : zipCrypto(data, password, lock.check);
}
