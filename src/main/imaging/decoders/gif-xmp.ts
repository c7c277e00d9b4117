const APPLICATION = Buffer.from('\x21\xff\x0bXMP DataXMP', 'latin1');
/** The packet is stored whole, then bytes that lead a reader of sub-blocks to the end. */
const TRAILER = Buffer.from([0x01, 0xff, 0xfe]);

export function findGifXmp(bytes: Buffer): Buffer | undefined {
  const start = bytes.indexOf(APPLICATION);
  const end = start === -1 ? -1 : bytes.indexOf(TRAILER, start);
  return end === -1 ? undefined : bytes.subarray(start + APPLICATION.length, end);
}
