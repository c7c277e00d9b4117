/** Positions in the tags and the subtitles of a WebM or a Matroska film (RFC 9559). */
import type { Blank } from './blanks.ts';
import { type Extent, giveUp, type Search } from './search.ts';
import { mentionsPosition } from './text.ts';

const ID = {
  ...{ segment: 0x18538067, tracks: 0x1654ae6b, track: 0xae, number: 0xd7, type: 0x83 },
  ...{ tags: 0x1254c367, tag: 0x7373, simpleTag: 0x67c8, checksum: 0xbf, encodings: 0x6d80 },
  ...{ cluster: 0x1f43b675, group: 0xa0, block: 0xa1, simpleBlock: 0xa3, void: 0xec },
};
const PARENTS = [ID.segment, ID.tracks, ID.track, ID.tags, ID.tag, ID.group];
/** Video and audio. */
const HARMLESS_TYPES = [1, 2];
const LONGEST_HEADER = 12;
/** A block's first byte names no more, and each element is compared with them all. */
const MAX_TRACKS = 127;

/** A number's first set bit tells its length. */
function lengthAt(bytes: Buffer, at: number): number {
  return Math.clz32(bytes[at] ?? 0) - 23;
}

function numberIn(bytes: Buffer, firstMask = 0xff): number {
  return bytes.reduce((sum, byte, at) => sum * 256 + (at === 0 ? byte & firstMask : byte), 0);
}

/** An element that readers pass over. */
function asVoid([start, end]: Extent): Blank {
  const length = end - start;
  const size = Buffer.alloc(length > 8 ? 8 : 1);
  if (length > 8) size.writeBigUInt64BE((1n << 56n) + BigInt(length - 9));
  else size.writeUInt8(0x80 + length - 2);
  return { start, length, head: String.fromCharCode(ID.void, ...size) };
}

/** Returns where the frames lie. */
export async function blankMatroska(search: Search): Promise<Extent[]> {
  const frames: Extent[] = [];
  const tracks: { number?: number; type?: number; isEncoded?: boolean }[] = [];
  let checksum: Extent | undefined;
  const remove = (element: Extent): void =>
    (checksum ? [element, checksum] : [element]).map(asVoid).forEach(search.blank);

  for (let at = 0; at + 2 <= search.size;) {
    const header = await search.read(at, LONGEST_HEADER);
    const idBytes = lengthAt(header, 0);
    const sizeBytes = lengthAt(header, idBytes);
    if (idBytes > 4 || sizeBytes > 8) break;
    const id = numberIn(header.subarray(0, idBytes));
    const sizeField = header.subarray(idBytes, idBytes + sizeBytes);
    const size = numberIn(sizeField, 0xff >> sizeBytes);
    const start = at + idBytes + sizeBytes;
    const element: Extent = [at, Math.min(start + size, search.size)];
    const body = (): Promise<Buffer> => search.read(start, element[1] - start);
    const data = tracks.filter(({ type = 0 }) => !HARMLESS_TYPES.includes(type));
    const track = tracks.at(-1) ?? {};

    if (idBytes === 4) checksum = undefined;
    if (id === ID.checksum) checksum = element;
    if (id === ID.track && tracks.push({}) > MAX_TRACKS) giveUp();
    if (id === ID.number) track.number = numberIn(await body());
    if (id === ID.type) track.type = numberIn(await body());
    if (id === ID.encodings) track.isEncoded = true;
    if (id === ID.simpleTag && /location|gps|latitude|longitude/i.test(String(await body())))
      remove(element);
    if (id === ID.block || id === ID.simpleBlock) {
      const own = data.find(({ number }) => number === (header[start - at] ?? 0) - 0x80);
      if (own?.isEncoded) giveUp();
      if (own && mentionsPosition(await body())) remove(element);
    }
    // A recorder that streams leaves the size unknown, with every bit set.
    const isOpen = size >= 2 ** (7 * sizeBytes) - 1;
    const enters = PARENTS.includes(id) || (id === ID.cluster && (isOpen || data.length > 0));
    if (!enters && [ID.cluster, ID.block, ID.simpleBlock].includes(id)) frames.push(element);
    at = enters ? start : Math.max(start, element[1]);
  }
  return frames;
}
