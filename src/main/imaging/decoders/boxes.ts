/** The boxes of the ISO base media format, which JPEG 2000, JPEG XL, HEIF and CR3 all use. */

export type Box = [type: string, body: Buffer];

/** A full box starts with a version and flags. */
export const FULL_BOX_BYTES = 4;
export const UUID_BYTES = 16;
export const XMP_UUID = 'be7acfcb97a942e89c71999491e3afac';

/** A box that is cut short gives what it has. */
export function* boxes(bytes: Buffer = Buffer.alloc(0)): Generator<Box> {
  for (let at = 0; at + 8 <= bytes.length;) {
    const declared = bytes.readUInt32BE(at);
    // A length of 1 is followed by a 64-bit one; 0 means "to the end of the file".
    const headerLength = declared === 1 ? 16 : 8;
    if (at + headerLength > bytes.length) return;
    const length = declared === 1 ? Number(bytes.readBigUInt64BE(at + 8)) : declared;
    const end = length < headerLength ? bytes.length : at + length;
    yield [bytes.toString('latin1', at + 4, at + 8), bytes.subarray(at + headerLength, end)];
    at = end;
  }
}

/** Whether a file of `size` bytes has boxes that its head does not hold whole, besides its last. */
export function hasBoxesPast(head: Buffer, size: number): boolean {
  let end = 0;
  while (end + 8 <= head.length) {
    const length = head.readUInt32BE(end);
    if (length < 8) return length === 1;
    end += length;
  }
  return end < size;
}

export function findBox(bytes: Buffer | undefined, wanted: string): Buffer | undefined {
  for (const [type, body] of boxes(bytes)) if (type === wanted) return body;
  return undefined;
}

/** What follows the identifier, given in hexadecimal, in a `uuid` box. */
export function findUuidBox(bytes: Buffer | undefined, uuid: string): Buffer | undefined {
  for (const [type, body] of boxes(bytes)) {
    if (type === 'uuid' && body.toString('hex', 0, UUID_BYTES) === uuid) {
      return body.subarray(UUID_BYTES);
    }
  }
  return undefined;
}

export function findXmpBox(bytes: Buffer): Buffer | undefined {
  return findUuidBox(bytes, XMP_UUID);
}
