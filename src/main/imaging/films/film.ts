/** Opens a film, and reads its size, length, date and position. */
import { CustomSource, Input, type InputVideoTrack, MATROSKA, MP4, QTFF, WEBM } from 'mediabunny';
import { ZipleafError } from '../../../shared/errors.ts';
import type { ExifGroups } from '../../../shared/model/item.ts';
import { type Position, positionOf } from '../../../shared/model/place.ts';
import type { EntryBytes } from '../../containers/read.ts';
import type { ReadAt } from '../../containers/span.ts';
import type { JobOutput } from '../jobs.ts';
import { firstTaken, fromUnixTime, parseDateTime, type Taken } from '../metadata/dates.ts';
import { withFilmReader } from './film-reader.ts';

/** QuickTime counts from 1904. */
const SECONDS_BEFORE_1970 = 2_082_844_800;
const MAX_BOXES_SEARCHED = 64;
const APPLE = 'com.apple.quicktime.';

export interface OpenFilm {
  input: Input;
  track: InputVideoTrack;
  readAt: ReadAt;
}

export function withFilm<T>(source: EntryBytes, use: (film: OpenFilm) => Promise<T>): Promise<T> {
  return withFilmReader(source, async (readAt) => {
    const read = async (start: number, end: number): Promise<Buffer> => {
      const bytes = await readAt(start, end - start);
      if (bytes.length < end - start) throw new ZipleafError('damaged', { key: 'cutShort' });
      return bytes;
    };
    if (source.size === 0) throw new ZipleafError('damaged', { key: 'emptyFile' });
    const input = new Input({
      formats: [MP4, QTFF, WEBM, MATROSKA],
      source: new CustomSource({ getSize: () => source.size, read }),
    });
    try {
      if (!(await input.canRead())) throw new ZipleafError('damaged', { key: 'notFilm' });
      const track = await input.getPrimaryVideoTrack();
      if (!track) throw new ZipleafError('damaged', { key: 'noVideo' });
      return await use({ input, track, readAt });
    } finally {
      input.dispose();
    }
  });
}

/** Where the body of a box begins, searching from `start`. */
async function findBoxBody(readAt: ReadAt, start: number, type: string): Promise<number | null> {
  for (let [at, boxes] = [start, 0]; boxes < MAX_BOXES_SEARCHED; boxes++) {
    const header = await readAt(at, 16);
    if (header.length < 16) break;
    const isLong = header.readUInt32BE(0) === 1;
    if (header.toString('latin1', 4, 8) === type) return at + (isLong ? 16 : 8);
    const length = isLong ? Number(header.readBigUInt64BE(8)) : header.readUInt32BE(0);
    if (length < 8) break;
    at += length;
  }
  return null;
}

/** The time in an MP4's header, which mediabunny does not report. It is UTC, and zero if unset. */
async function headerTime({ input, readAt }: OpenFilm): Promise<Taken> {
  const isMp4 = [MP4, QTFF].includes(await input.getFormat());
  const movie = isMp4 ? await findBoxBody(readAt, 0, 'moov') : null;
  const header = movie && (await findBoxBody(readAt, movie, 'mvhd'));
  const bytes = header ? await readAt(header, 12) : Buffer.alloc(12);
  const seconds = bytes[0] === 1 ? Number(bytes.readBigUInt64BE(4)) : bytes.readUInt32BE(4);
  // Some writers count from 1970 instead.
  return fromUnixTime(seconds >= SECONDS_BEFORE_1970 ? seconds - SECONDS_BEFORE_1970 : seconds);
}

/** ISO 6709, as in `+57.6348+018.2948+012.0/`. */
function parseLocation(text = ''): Position | undefined {
  const [, latitude, longitude] = /([+-]\d+(?:\.\d+)?)([+-]\d+(?:\.\d+)?)/.exec(text) ?? [];
  return positionOf(Number(latitude), Number(longitude));
}

async function tagsOf(input: Input): Promise<Partial<Record<string, string>>> {
  const { raw = {} } = await input.getMetadataTags().catch(() => ({ raw: {} }));
  const texts = Object.entries(raw).map(([name, value]) => [
    name.replace(APPLE, ''),
    value instanceof Uint8Array ? Buffer.from(value).toString() : value,
  ]);
  return Object.fromEntries(texts.filter(([, value]) => typeof value === 'string')) as Record<
    string,
    string
  >;
}

export function measureFilm(source: EntryBytes): Promise<JobOutput<'measure'>> {
  return withFilm(source, async (film) => {
    const { input, track } = film;
    const tags = await tagsOf(input);
    const position = parseLocation(tags['location.ISO6709'] ?? tags['©xyz'] ?? tags.location);
    const camera = { Make: tags.make ?? tags['©mak'], Model: tags.model ?? tags['©mod'] };
    const named = Object.entries(camera).filter((tag): tag is [string, string] => !!tag[1]);
    const exif: ExifGroups = {
      ...(named.length > 0 && { ifd0: Object.fromEntries(named) }),
      ...(position && { gps: { ...position } }),
    };
    return {
      width: await track.getDisplayWidth(),
      height: await track.getDisplayHeight(),
      ...firstTaken([parseDateTime(tags.creationdate), await headerTime(film)]),
      ...{ exif, iptc: {} },
      motion: {
        seconds: (await input.getDurationFromMetadata()) ?? (await input.computeDuration()),
        codec: (await track.getCodec()) ?? undefined,
        liveId: tags['content.identifier'],
      },
    };
  });
}
