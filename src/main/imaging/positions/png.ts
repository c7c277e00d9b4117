/** A PNG's chunks may be compressed, and each has a checksum that must follow a blank. */
import { crc32 } from 'node:zlib';
import { fromRawProfile, SIGNATURE_BYTES, textOf } from '../decoders/png-chunks.ts';
import { type Blank, blanked } from './blanks.ts';
import { giveUp, mayHoldPosition, type Search } from './search.ts';

const PIXELS = ['IDAT', 'fdAT'];
const TEXTS = ['tEXt', 'zTXt', 'iTXt'];
/** Ancillary and private, so every reader passes over it. */
const UNUSED = 'voId';

/** Undefined for a chunk whose content lies open. */
function unpacker(type: string, body: Buffer): (() => Buffer) | undefined {
  // An early draft of eXIf, which a few programs wrote.
  if (type === 'zxIf' || type === 'zXIf') return giveUp;
  if (!TEXTS.includes(type)) return undefined;
  const rest = body.subarray(body.indexOf(0) + 1);
  const isHex = body.toString('latin1', 0, 11) === 'Raw profile';
  const isCompressed = type === 'zTXt' || (type === 'iTXt' && rest[0] !== 0);
  if (!isHex && !isCompressed) return undefined;
  return () => (isHex ? fromRawProfile(textOf(type, rest)) : textOf(type, rest));
}

/** `chunk` is a type and a body. */
async function chunkBlanks(search: Search, chunk: Buffer): Promise<Blank[]> {
  const [type, body] = [chunk.toString('latin1', 0, 4), chunk.subarray(4)];
  const unpack = unpacker(type, body);
  const blanks = unpack
    ? !(await mayHoldPosition(search, unpack)) && []
    : await search.inner(chunk);
  return blanks || [{ start: 0, length: chunk.length, head: UNUSED }];
}

export async function blankPng(search: Search, base: number): Promise<void> {
  for (let at = base + SIGNATURE_BYTES; at + 12 <= search.size;) {
    const header = await search.read(at, 8);
    const [start, length] = [at + 4, 4 + header.readUInt32BE(0)];
    const type = header.toString('latin1', 4);
    if (type === 'IEND' || !/^[a-z]{4}$/i.test(type)) return;
    at = start + length + 4;
    if (PIXELS.includes(type)) continue;

    const chunk = await search.read(start, length);
    const blanks = await chunkBlanks(search, chunk);
    if (blanks.length === 0) continue;
    for (const blank of blanks) search.blank({ ...blank, start: start + blank.start });
    const sum = Buffer.alloc(4);
    sum.writeUInt32BE(crc32(blanked(chunk, blanks)));
    search.blank({ start: start + length, length: 4, head: sum.toString('latin1') });
  }
}
