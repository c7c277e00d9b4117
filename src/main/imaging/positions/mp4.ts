/** Positions in the boxes of an MP4 or a MOV, and of the picture formats that share their frame. */
import { brotliDecompressSync } from 'node:zlib';
import { boxes, findBox } from '../decoders/boxes.ts';
import { SPACE } from './blanks.ts';
import { type Extent, giveUp, MAX_HELD_BYTES, mayHoldPosition, type Search } from './search.ts';
import { blankTrack } from './tracks.ts';

const PARENTS = ['moov', 'trak', 'udta', 'meta', 'ilst', 'NCDT'];
/** QuickTime's and 3GPP's, and those of dashboard cameras. */
const POSITION = /^(?:.xyz|loci|gps.)$/is;
/** GoPro's and Nikon's own lists of tags, each with what marks a latitude in it. */
const MAKERS_LISTS: Partial<Record<string, string>> = { GPMF: 'GPS', NCTG: '\x01\x20\0\x02' };

/** Makes it a `free` box. `start` is where its header lies. */
function free(search: Search, start: number, [bodyStart, end]: Extent): void {
  search.blank({ start: start + 4, length: 4, head: 'free' });
  search.blank({ start: bodyStart, length: end - bodyStart });
}

/** `file` is where the film begins, from which its offsets count. `at` is where `body` lies. */
async function blankChildren(
  search: Search,
  file: number,
  [parent, body]: [type: string, body: Buffer],
  at: number,
  namedItems: number[] = [],
): Promise<void> {
  const placeOf = (part: Buffer): number => at + part.byteOffset - body.byteOffset;
  // ISO's `meta` begins with a version, and QuickTime's does not.
  const children = parent === 'meta' && body.readUInt32BE(0) === 0 ? body.subarray(4) : body;
  // Apple names the items of a list in another box, and each item's type is its number there.
  const keys = [...boxes(findBox(children, 'keys')?.subarray(8))].flatMap(([, name], index) => {
    if (!/location|gps/i.test(String(name))) return [];
    search.blank({ start: placeOf(name), length: name.length, fill: SPACE });
    return index + 1;
  });

  let start = placeOf(children);
  for (const [type, content] of boxes(children)) {
    const extent: Extent = [placeOf(content), placeOf(content) + content.length];
    const mark = Object.hasOwn(MAKERS_LISTS, type) && MAKERS_LISTS[type];
    if (type === 'cmov') giveUp();
    if (type === 'trak') await blankTrack(search, file, content, !!findBox(body, 'mvex'));
    // Novatek's cameras list blocks of readings that belong to no track.
    if (type === 'gps ' && parent === 'moov')
      for (let row = 8; row + 8 <= content.length; row += 8)
        search.blank({
          start: file + content.readUInt32BE(row),
          length: content.readUInt32BE(row + 4),
        });
    if (
      POSITION.test(type) ||
      namedItems.includes(Buffer.from(type, 'latin1').readUInt32BE()) ||
      (mark && content.includes(mark, 0, 'latin1'))
    )
      free(search, start, extent);
    else if (PARENTS.includes(type) && content.length >= 8)
      await blankChildren(search, file, [type, content], extent[0], keys);
    start = extent[1];
  }
}

/** Walks the boxes from `file` on. Returns where the frames lie, and whether it found their index. */
export async function blankBoxes(
  search: Search,
  file: number,
): Promise<{ frames: Extent[]; hasIndex: boolean }> {
  const found = { frames: [] as Extent[], hasIndex: false };
  for (let at = file; at + 8 <= search.size;) {
    const header = await search.read(at, 16);
    const [declared, type] = [header.readUInt32BE(0), header.toString('latin1', 4, 8)];
    const isLong = declared === 1 && header.length === 16;
    const length = isLong ? Number(header.readBigUInt64BE(8)) : declared || search.size - at;
    const [start, end] = [at + (isLong ? 16 : 8), Math.min(at + length, search.size)];
    // Another file may follow this one, and has a walk of its own.
    if (end < start || !/^[ -~]{4}$/.test(type) || (type === 'ftyp' && at > file)) break;

    found.hasIndex ||= type === 'moov';
    if (type === 'mdat') found.frames.push([start, end]);
    if (POSITION.test(type)) free(search, at, [start, end]);
    if (PARENTS.includes(type) && end - start >= 8)
      await blankChildren(search, file, [type, await search.read(start, end - start)], start);
    // JPEG XL's compressed metadata.
    if (type === 'brob') {
      const packed = await search.read(start + 4, end - start - 4);
      const unpack = (): Buffer =>
        brotliDecompressSync(packed, { maxOutputLength: MAX_HELD_BYTES });
      if (await mayHoldPosition(search, unpack)) free(search, at, [start, end]);
    }
    at = end;
  }
  return found;
}
