/** What a picture says of a film that belongs to it. */
import { buffer } from 'node:stream/consumers';
import { ZipleafError } from '../../../shared/errors.ts';
import type { Motion } from '../../../shared/model/item.ts';
import { type EntryBytes, isSeekable, readEntry, streamRange } from '../../containers/read.ts';
import { findBox } from '../decoders/boxes.ts';
import type { HeaderMetadata } from '../decoders/decoder.ts';
import type { Picture } from '../jobs.ts';

const APPLE_NOTE = 'Apple iOS\0\0\x01MM';
const CONTENT_IDENTIFIER = 0x11;
const FIELD_BYTES = 12;
/** Google's camera, and Samsung's since 2020. */
const MOTION_XMP = /:(?:MotionPhoto|MicroVideo)\s*(?:=\s*["']|>)\s*1/;
/** What ends a file that holds a film: Samsung's table with the code for one, or Huawei's mark. */
const FILM_TRAILER = /SEFH.*\0\0\x30\x0a.*SEFT$|LIVE_\d+[ \0]*$/s; // eslint-disable-line no-control-regex
const TAIL_BYTES = 512;
/** Those that write such a trailer, and the iPhone, whose Live Photos get one when they are moved. */
const TRAILER_MAKERS = /samsung|huawei|honor|apple/i;
/** A maker is named within the first tags. Further on, a thumbnail's bytes could spell anything. */
const MAKER_WITHIN_BYTES = 4096;
/** A picture's own bytes spell `ftyp` once in four gigabytes. */
const MAX_FILM_STARTS = 8;

/** The identifier that an iPhone gives both halves of a Live Photo, from its maker note. */
function liveIdIn(exif: Buffer | undefined): string | undefined {
  const start = exif?.indexOf(APPLE_NOTE, 0, 'latin1') ?? -1;
  if (!exif || start === -1) return undefined;
  const note = exif.subarray(start);
  const first = APPLE_NOTE.length + 2;
  const count = note.length < first ? 0 : note.readUInt16BE(APPLE_NOTE.length);
  const end = Math.min(first + count * FIELD_BYTES, note.length - FIELD_BYTES);
  for (let at = first; at < end; at += FIELD_BYTES) {
    if (note.readUInt16BE(at) !== CONTENT_IDENTIFIER) continue;
    const offset = note.readUInt32BE(at + 8);
    return /^[\da-f-]{36}/i.exec(note.toString('latin1', offset, offset + 36))?.[0];
  }
  return undefined;
}

/** The MP4 after a motion photo's picture. Editors leave its stated offset wrong, so it is searched for. */
function filmIn(bytes: Buffer): Buffer | undefined {
  // From past the start, where a HEIC has a box of the same name.
  let at = bytes.indexOf('ftyp', 8);
  for (let tried = 0; at !== -1 && tried < MAX_FILM_STARTS; tried++) {
    const film = bytes.subarray(at - 4);
    if (findBox(film, 'moov')) return film;
    at = bytes.indexOf('ftyp', at + 4);
  }
  return undefined;
}

/** The end of a compressed file costs as much as all of it, so it is read only where a film is likely. */
async function tailOf({ exif }: HeaderMetadata, source: EntryBytes): Promise<Buffer | undefined> {
  const tags = exif?.toString('latin1', 0, MAKER_WITHIN_BYTES);
  if (!tags || !(isSeekable(source) || TRAILER_MAKERS.test(tags))) return undefined;
  return buffer(streamRange(source, source.size - TAIL_BYTES, source.size));
}

async function holdsFilm(
  header: HeaderMetadata,
  bytes: Buffer,
  source?: EntryBytes,
): Promise<boolean> {
  const isWhole = !source || bytes.length >= source.size;
  // An editor that drops the film keeps the XMP that announces it.
  if (MOTION_XMP.test(header.xmp?.toString('latin1') ?? ''))
    return filmIn(isWhole ? bytes : await readEntry(source)) !== undefined;
  const tail = isWhole ? bytes.subarray(-TAIL_BYTES) : await tailOf(header, source);
  return FILM_TRAILER.test(tail?.toString('latin1') ?? '');
}

/** `bytes` are the whole file, or else the head of `source`. */
export async function motionOf(
  header: HeaderMetadata,
  bytes: Buffer,
  source?: EntryBytes,
): Promise<Motion | undefined> {
  const isEmbedded = await holdsFilm(header, bytes, source).catch(() => false);
  const liveId = liveIdIn(header.exif);
  return isEmbedded || liveId
    ? { ...(isEmbedded && { isEmbedded }), ...(liveId && { liveId }) }
    : undefined;
}

export async function readEmbeddedFilm({ source }: { source: EntryBytes }): Promise<Picture> {
  const film = filmIn(await readEntry(source));
  if (!film) throw new ZipleafError('not-found', { key: 'filmRemoved' });
  return { type: 'video/mp4', bytes: film };
}
