/** The tracks of an MP4 in which action cameras, drones and dashboard cameras record their route. */
import { findBox } from '../decoders/boxes.ts';
import type { Blank } from './blanks.ts';
import { giveUp, type Search } from './search.ts';
import { mentionsPosition } from './text.ts';

/** By handler: pictures, sound, a time code, and hints for streaming. */
const HARMLESS_KINDS = ['vide', 'soun', 'pict', 'auxv', 'tmcd', 'hint'];
/** By description: a CR3's tags, which are EXIF, and what phones record of faces and of shaking. */
const HARMLESS_DATA = /^(?:CTMD|mebx|mett.*application\/(?:meta|microvideo|motionphoto))/s;
/** Subtitles and GoPro's readings, in which a position shows. Any other track is taken to hold one. */
const LEGIBLE_DATA = /^(?:text|tx3g|wvtt|stpp|c608|c708|mp4s|gpmd)/;

/** The 32-bit numbers of a table, after its version. */
function numbersIn(table: Buffer = giveUp()): number[] {
  return Array.from({ length: table.length / 4 - 1 }, (_, at) => table.readUInt32BE(4 + 4 * at));
}

/** Where a track's samples lie, in runs (ISO 14496-12, 8.7). */
function chunksOf(tables: Buffer | undefined, file: number): Blank[] {
  const long = findBox(tables, 'co64');
  const words = numbersIn(long ?? findBox(tables, 'stco')).slice(1);
  const offsets = long
    ? words.flatMap((low, at) => (at % 2 ? (words[at - 1] ?? 0) * 2 ** 32 + low : []))
    : words;
  const runs = numbersIn(findBox(tables, 'stsc')).slice(1);
  const [commonSize = 0, , ...sizes] = numbersIn(findBox(tables, 'stsz'));
  let [run, sample] = [0, 0];
  return offsets.map((offset, chunk) => {
    while ((runs[run + 3] ?? Infinity) <= chunk + 1) run += 3;
    const count = runs[run + 1] ?? 0;
    const own = sizes.slice(sample, (sample += count));
    return { start: file + offset, length: commonSize * count || own.reduce((a, b) => a + b, 0) };
  });
}

export async function blankTrack(
  search: Search,
  file: number,
  track: Buffer,
  isFragmented: boolean,
): Promise<void> {
  const media = findBox(track, 'mdia');
  if (HARMLESS_KINDS.includes(findBox(media, 'hdlr')?.toString('latin1', 8, 12) ?? '')) return;
  const tables = findBox(findBox(media, 'minf'), 'stbl');
  const description = findBox(tables, 'stsd')?.toString('latin1', 12) ?? '';
  if (HARMLESS_DATA.test(description) && !/location|gps/i.test(description)) return;
  // Its samples are listed all through the file.
  if (isFragmented) giveUp();

  const chunks = chunksOf(tables, file);
  let hasPosition = !LEGIBLE_DATA.test(description);
  for (const { start, length } of chunks)
    hasPosition ||= mentionsPosition(await search.read(start, length));
  if (hasPosition) chunks.forEach(search.blank);
}
