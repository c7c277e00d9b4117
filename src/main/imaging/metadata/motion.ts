/** What a picture says of a film that belongs to it. */
import { ZipleafError } from '../../../shared/errors.ts';
import type { Motion } from '../../../shared/model/item.ts';
import { type EntryBytes, readEntry } from '../../containers/read.ts';
import { boxes } from '../decoders/boxes.ts';
import type { Header } from '../decoders/decoder.ts';
import type { Picture } from '../jobs.ts';

const APPLE_NOTE = 'Apple iOS\0\0\x01MM';
const CONTENT_IDENTIFIER = 0x11;
const FIELD_BYTES = 12;
/** Google's camera, and Samsung's since 2020. */
const MOTION_XMP = /:(?:MotionPhoto|MicroVideo)\s*(?:=\s*["']|>)\s*1/;
/** A Samsung file ends with a table of what follows the picture. This is the code for a film. */
const SAMSUNG_FILM = /SEFH.*\0\0\x30\x0a.*SEFT$/s; // eslint-disable-line no-control-regex
export const SAMSUNG_TAIL_BYTES = 512;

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

/** `tail` is the end of the file, if it was at hand. */
export function motionOf({ exif, xmp }: Header, tail: Buffer | undefined): Motion | undefined {
  const isEmbedded =
    MOTION_XMP.test(xmp?.toString('latin1') ?? '') ||
    SAMSUNG_FILM.test(tail?.subarray(-SAMSUNG_TAIL_BYTES).toString('latin1') ?? '');
  if (isEmbedded) return { isEmbedded };
  const liveId = liveIdIn(exif);
  return liveId ? { liveId } : undefined;
}

/** The MP4 after a motion photo's picture. Editors leave its stated offset wrong, so it is searched for. */
export async function readEmbeddedFilm({ source }: { source: EntryBytes }): Promise<Picture> {
  const bytes = await readEntry(source);
  // From past the start, where a HEIC has a box of the same name.
  for (let at = bytes.indexOf('ftyp', 8); at !== -1; at = bytes.indexOf('ftyp', at + 4)) {
    const film = bytes.subarray(at - 4);
    if (boxes(film).some(([type]) => type === 'moov')) return { type: 'video/mp4', bytes: film };
  }
  throw new ZipleafError('not-found', { key: 'filmRemoved' });
}
