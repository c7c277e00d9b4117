export const START_OF_SCAN = 0xda;
export const END_OF_IMAGE = Buffer.from([0xff, 0xd9]);
const PADDING = 0xff;

/** Those before the pixels, and then the first scan's header. `start` is where the marker lies. */
export function* jpegSegments(
  bytes: Buffer,
): Generator<{ marker: number; start: number; end: number }> {
  for (let start = 2; start + 4 <= bytes.length && bytes[start] === 0xff;) {
    const marker = bytes.readUInt8(start + 1);
    const end = marker === PADDING ? start + 1 : start + 2 + bytes.readUInt16BE(start + 2);
    yield { marker, start, end };
    if (marker === START_OF_SCAN) return;
    start = end;
  }
}
