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

/** Takes an entry's data in order, a piece at a time. The first piece holds the cipher's header. */
type Decipher = (data: Buffer) => Buffer;

function zipCrypto(password: Buffer, check: number): Decipher {
  const keys = Int32Array.of(0x12345678, 0x23456789, 0x34567890);
  const crc = (value: number, byte: number): number =>
    (CRC_TABLE[(value ^ byte) & 255] ?? 0) ^ (value >>> 8);
  const absorb = (byte: number): void => {
    keys[0] = crc(keys[0] ?? 0, byte);
    keys[1] = Math.imul((keys[1] ?? 0) + (keys[0] & 255), 134775813) + 1;
    keys[2] = crc(keys[2] ?? 0, keys[1] >>> 24);
  };
  password.forEach(absorb);
  let headerBytes = ZIPCRYPTO_HEADER_BYTES;
  return (data) => {
    const plain = Buffer.allocUnsafe(data.length);
    const start = headerBytes;
    headerBytes = 0;
    for (let at = 0; at < data.length; at++) {
      const mask = ((keys[2] ?? 0) & 0xffff) | 2;
      const byte = ((data[at] ?? 0) ^ (Math.imul(mask, mask ^ 1) >>> 8)) & 255;
      if (at === start - 1 && byte !== check) throw passwordError(String(password));
      absorb((plain[at] = byte));
    }
    return plain.subarray(start);
  };
}

/** The counter is little-endian, which no built-in mode has, so its blocks are encrypted directly. */
function aesKeyStream(key: Buffer, start: number, length: number): Buffer {
  const [first, skipped] = [Math.floor(start / AES_BLOCK) + 1, start % AES_BLOCK];
  const counters = Buffer.alloc(Math.ceil((skipped + length) / AES_BLOCK) * AES_BLOCK);
  for (let at = 0; at < counters.length; at += AES_BLOCK)
    counters.writeUInt32LE(first + at / AES_BLOCK, at);
  const cipher = createCipheriv(`aes-${key.length * 8}-ecb`, key, null);
  return cipher.update(counters).subarray(skipped, skipped + length);
}

function winZipAes(password: Buffer, strength: number, packedSize: number): Decipher {
  if (strength > 3) throw new ZipleafError('damaged', { key: 'unknownEncryption' });
  const keyBytes = 8 + 8 * strength;
  const saltBytes = keyBytes / 2;
  const headerBytes = saltBytes + AES_VERIFIER_BYTES;
  const bodyBytes = Math.max(0, packedSize - headerBytes - AES_MAC_BYTES);
  const keyIn = (header: Buffer): Buffer => {
    const salt = header.subarray(0, saltBytes);
    const derived = pbkdf2Sync(password, salt, 1000, 2 * keyBytes + AES_VERIFIER_BYTES, 'sha1');
    if (!derived.subarray(2 * keyBytes).equals(header.subarray(saltBytes, headerBytes)))
      throw passwordError(String(password));
    return derived.subarray(0, keyBytes);
  };
  let key: Buffer | undefined;
  let done = 0;
  return (data) => {
    const body = data.subarray(key ? 0 : headerBytes).subarray(0, bodyBytes - done);
    const plain = aesKeyStream((key ??= keyIn(data)), done, body.length);
    for (let at = 0; at < body.length; at++) plain[at] = (plain[at] ?? 0) ^ (body[at] ?? 0);
    done += body.length;
    return plain;
  };
}

export function createDecipher(lock: ZipLock, packedSize: number): Decipher {
  const password = Buffer.from(lock.password, 'hex');
  return lock.aesStrength
    ? winZipAes(password, lock.aesStrength, packedSize)
    : zipCrypto(password, lock.check);
}

/** Decrypts an entry's data, or the start of it. */
export function decrypt(data: Buffer, lock: ZipLock, packedSize: number): Buffer {
  return createDecipher(lock, packedSize)(data);
}
