/**
 * Finds the positions in any file. Formats nest without end: a film in a JPEG, a JPEG in a RAW file or a
 * PDF. So metadata is found by its own signature, wherever it lies, and not by way of what holds it.
 */
/* eslint-disable no-control-regex -- signatures are bytes */
import { ZipleafError } from '../../../shared/errors.ts';
import { otherKindOf } from '../../../shared/files/other-files.ts';
import { sniffPicture } from '../../../shared/files/picture-format.ts';
import { type EntryBytes, readEntry } from '../../containers/read.ts';
import type { ReadAt } from '../../containers/span.ts';
import { withFilmReader } from '../films/film-reader.ts';
import type { JobInput, JobOutput, SendPart } from '../jobs.ts';
import type { Blank } from './blanks.ts';
import { blankExif } from './exif.ts';
import { blankExtendedXmp } from './extended-xmp.ts';
import { blankMatroska } from './matroska.ts';
import { blankBoxes } from './mp4.ts';
import { pdfChecker } from './pdf.ts';
import { blankPng } from './png.ts';
import { readingBlanks } from './recorders.ts';
import { type Extent, giveUp, MAX_HELD_BYTES, type Search, Uncertain } from './search.ts';
import { textBlanks } from './text.ts';

const PIECE_BYTES = 4 * 2 ** 20;
/** Pieces overlap by more than any match is long. */
const OVERLAP_BYTES = 8192;
const HEAD_BYTES = 1024;
const MAX_READ_WHOLE_BYTES = 32 * 2 ** 20;
const MAX_DEPTH = 4;
const MAX_BLANKS = 500_000;
/** A file made to lead the search in circles is given up. Each read counts as so many bytes more. */
const EFFORT = { perByte: 8, perRead: 256, least: 2 ** 26 };

const SIGNATURES = new RegExp(
  Object.entries({
    tiff: /II[*+]\0|MM\0[*+]|^(?:IIU\0|IIR[OS]|MMOR)/,
    boxes: /\0\0\0[\x10-\xff]ftyp/,
    png: /\x89PNG\r\n\x1a\n/,
    extendedXmp: /\xff\xe1[^]{2}http:\/\/ns\.adobe\.com\/xmp\/extension\/\0/,
    // Text in UTF-16, a dashboard camera's cipher, and a HEIF's compressed XMP.
    unreadable:
      /G\0P\0S\0L\0a\0t|LIGOGPSINFO|l\0a\0t\0i\0t\0u\0d\0e\0"|rdf\+xml\0(?:deflate|gzip|compress|br)/,
  })
    .map(([name, { source }]) => `(?<${name}>${source})`)
    .join('|'),
  'g',
);
const MP4 = /^.{4}(?:ftyp|moov|mdat|wide|free|skip)/s;
const MATROSKA = /^\x1a\x45\xdf\xa3/;
/** Archives, and the formats of routes. */
const CLOSED =
  /^(?:PK[\0-\x08]|PK00|Rar!|7z\xbc\xaf|\x1f\x8b|BZh\d|\xfd7zXZ|\x28\xb5\x2f\xfd|.{257}ustar|.{8}\.FIT)|<(?:gpx|kml|TrainingCenterDatabase)\b|"FeatureCollection"/s;

/** Returns where the frames lie, or undefined for what is no film that is known. */
async function blankFilm(search: Search, head: string): Promise<Extent[] | undefined> {
  if (MATROSKA.test(head)) return blankMatroska(search);
  if (!MP4.test(head)) return undefined;
  const { frames, hasIndex } = await blankBoxes(search, 0);
  return hasIndex ? frames : giveUp();
}

function between(extents: Extent[], size: number): Extent[] {
  const starts = [0, ...extents.map(([, end]) => end)];
  return starts.map((start, at) => [start, extents[at]?.[0] ?? size]);
}

/** As text of one character a byte, with where each begins. */
async function* piecesOf(search: Search, extents: Extent[]): AsyncGenerator<[string, number]> {
  for (const [from, to] of extents)
    for (let at = from; at < to; at += PIECE_BYTES) {
      const bytes = await search.read(at, Math.min(to - at, PIECE_BYTES + OVERLAP_BYTES));
      yield [bytes.toString('latin1'), at];
    }
}

function blankFrom(search: Search, start: number, blanks: Blank[]): void {
  for (const blank of blanks) search.blank({ ...blank, start: start + blank.start });
}

async function blankAll(search: Search, name: string): Promise<void> {
  const headBytes = await search.read(0, HEAD_BYTES);
  const head = headBytes.toString('latin1');
  const isPicture = sniffPicture(headBytes) !== null;
  const frames = isPicture ? undefined : await blankFilm(search, head);
  const checkPdf = !isPicture && head.includes('%PDF-') ? pdfChecker(search) : undefined;
  const isKnown = isPicture || frames || head.startsWith('%PDF-');
  if (!isKnown && (CLOSED.test(head) || otherKindOf(name) === 'video')) giveUp();

  const extendedXmp = new Set<number>();
  for await (const [text, start] of piecesOf(search, between(frames ?? [], search.size))) {
    blankFrom(search, start, [...textBlanks(text, !!frames), ...readingBlanks(text)]);
    for (const { index, groups = {} } of text.matchAll(SIGNATURES)) {
      const at = start + index;
      if (groups.unreadable) giveUp();
      if (groups.tiff) await blankExif(search, at);
      if (groups.png) await blankPng(search, at);
      if (groups.boxes && !(frames && at === 0)) await blankBoxes(search, at);
      if (groups.extendedXmp) extendedXmp.add(at + 4);
    }
    await checkPdf?.(text, start);
  }
  if (extendedXmp.size > 0) await blankExtendedXmp(search, extendedXmp);
  for await (const [text, start] of piecesOf(search, frames ?? []))
    blankFrom(search, start, readingBlanks(text));
}

function readerOf(bytes: Buffer): ReadAt {
  return (at, length) => Promise.resolve(bytes.subarray(at, at + length));
}

/** Empty if it holds no position, and null if it may hold one that cannot be blanked. */
async function findBlanks(readAt: ReadAt, size: number, name = ''): Promise<Blank[] | null> {
  let effort = EFFORT.least + EFFORT.perByte * size;
  const run = async (read: ReadAt, size: number, depth: number): Promise<Blank[] | null> => {
    const blanks: Blank[] = [];
    const search: Search = {
      size,
      async read(at, asked) {
        const length = at < 0 ? 0 : Math.max(0, Math.min(asked, size - at));
        if (length > MAX_HELD_BYTES || (effort -= length + EFFORT.perRead) < 0) giveUp();
        const bytes = length > 0 ? await read(at, length) : Buffer.alloc(0);
        if (bytes.length < length) throw new ZipleafError('damaged', { key: 'cutShort' });
        return bytes;
      },
      blank: (blank) => blanks.push(blank) > MAX_BLANKS && giveUp(),
      inner: (bytes) =>
        depth < MAX_DEPTH ? run(readerOf(bytes), bytes.length, depth + 1) : giveUp(),
    };
    try {
      await blankAll(search, depth === 0 ? name : '');
    } catch (error) {
      // A RangeError comes of a structure that is too short for its fields.
      if (error instanceof Uncertain || error instanceof RangeError) return null;
      throw error;
    }
    // So that the blank of a whole box or chunk covers those of its parts.
    return blanks.sort((a, b) => a.length - b.length);
  };
  return run(readAt, size, 0);
}

export function blanksIn(bytes: Buffer, name?: string): Promise<Blank[] | null> {
  return findBlanks(readerOf(bytes), bytes.length, name);
}

async function blanksOf(source: EntryBytes, sendPart: SendPart): Promise<Blank[] | null> {
  const { size, name } = source;
  if (size <= MAX_READ_WHOLE_BYTES)
    return findBlanks(readerOf(await readEntry(source)), size, name);
  return withFilmReader(
    source,
    () => sendPart({}),
    (readAt) => {
      const read: ReadAt = async (at, length) => {
        // A long film takes longer than one job may, and each part starts the time again.
        if (length >= PIECE_BYTES) await sendPart({});
        return readAt(at, length);
      };
      return findBlanks(read, size, name);
    },
  );
}

export async function findPositions(
  { source }: JobInput<'positions'>,
  sendPart: SendPart,
): Promise<JobOutput<'positions'>> {
  return { blanks: await blanksOf(source, sendPart) };
}
