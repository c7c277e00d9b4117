/** The GPS directory in a TIFF structure: a TIFF or BigTIFF, most camera RAW, or anyone's EXIF. */
import { TAG, TYPE_BYTES } from '../decoders/tiff-directories.ts';
import type { Blank } from './blanks.ts';
import { giveUp, type Search } from './search.ts';

const POINTERS: number[] = [TAG.subDirectories, TAG.exif, TAG.gps];
/** The latitude and longitude of the camera and of its subject. */
const COORDINATES = [2, 4, 20, 22];
/** GeoTIFF's tie points and its matrix. */
const GEO_TIFF = [33922, 34264];
/** A DNG may hold the camera's own file, compressed. */
const ORIGINAL_RAW = 50828;
const RATIONALS = [5, 10];
const DOUBLE = 12;
const BIG_TYPES = [16, 17, 18];
const MAX_FIELDS = 1024;
/** A longer one is damage, and may point at the pixels. */
const MAX_GPS_VALUE_BYTES = 4096;
const SEGMENT_HEADER_BYTES = 10;

interface Field extends Blank {
  tag: number;
  type: number;
  count: number;
}

interface Directory {
  fields: Field[];
  table: Blank;
  next: number;
}

interface Tiff {
  directoryAt: (offset: number) => Promise<Directory | undefined>;
  numbersIn: (field: Field) => Promise<number[]>;
  first: number;
}

/** The end of a JPEG's EXIF segment, if one begins here. */
async function segmentEnd({ read }: Search, start: number): Promise<number | undefined> {
  const header = await read(start, SEGMENT_HEADER_BYTES);
  const isExif = /^\xff\xe1..Exif/s.test(header.toString('latin1'));
  return isExif ? start + 2 + header.readUInt16BE(2) : undefined;
}

async function openTiff(search: Search, base: number): Promise<Tiff> {
  const header = await search.read(base, 16);
  const number = (bytes: Buffer, at: number, length: number): number => {
    const digits = [...bytes.subarray(at, at + length)];
    return (header[0] === 0x4d ? digits : digits.reverse()).reduce((a, b) => a * 256 + b, 0);
  };
  const [word, countBytes] = number(header, 2, 2) === 43 ? [8, 8] : [4, 2];
  const fieldBytes = 4 + 2 * word;
  const end = (await segmentEnd(search, base - SEGMENT_HEADER_BYTES)) ?? search.size;
  // EXIF that runs on in a second segment has that one's header in its middle.
  const runsOn = (await segmentEnd(search, end)) !== undefined;
  const fits = ({ start, length }: Blank): boolean => start + length <= end || (runsOn && giveUp());

  const fieldAt = (bytes: Buffer, at: number, tableStart: number): Field => {
    const [tag, type] = [number(bytes, at, 2), number(bytes, at + 2, 2)];
    const count = number(bytes, at + 4, word);
    const length = count * (BIG_TYPES.includes(type) ? 8 : (TYPE_BYTES[type] ?? 0));
    const value = at + 4 + word;
    const start = length <= word ? tableStart + value : base + number(bytes, value, word);
    return { tag, type, count, start, length };
  };
  return {
    first: number(header, word, word),
    async directoryAt(offset) {
      const start = base + offset;
      if (offset === 0 || !fits({ start, length: countBytes })) return undefined;
      const count = number(await search.read(start, countBytes), 0, countBytes);
      if (count > MAX_FIELDS) return undefined;
      const whole = countBytes + count * fieldBytes + word;
      const length = fits({ start, length: whole }) ? whole : end - start;
      const bytes = await search.read(start, length);
      const fields = Array.from({ length: count }, (_, index) =>
        fieldAt(bytes, countBytes + index * fieldBytes, start),
      );
      return {
        fields: fields.filter((field) => field.length > 0 && fits(field)),
        table: { start, length },
        next: number(bytes, countBytes + count * fieldBytes, word),
      };
    },
    /** Of a fraction, the numerator. */
    async numbersIn({ type, count, start, length }) {
      const bytes = await search.read(start, Math.min(length, MAX_GPS_VALUE_BYTES));
      const step = length / count;
      return Array.from({ length: bytes.length / step }, (_, index) =>
        number(bytes, index * step, RATIONALS.includes(type) ? 4 : step),
      );
    },
  };
}

/** A phone with no fix writes zeros, which are left. Returns whether it held a position. */
async function blankGps(search: Search, tiff: Tiff, offset: number): Promise<boolean> {
  const directory = await tiff.directoryAt(offset);
  const fields = directory?.fields.filter(({ length }) => length <= MAX_GPS_VALUE_BYTES) ?? [];
  const coordinates = fields.filter(({ tag }) => COORDINATES.includes(tag));
  const numbers = await Promise.all(coordinates.map(tiff.numbersIn));
  if (!directory || !numbers.flat().some(Boolean)) return false;
  for (const { start, length } of [...fields, directory.table]) search.blank({ start, length });
  return true;
}

/** `base` is where the structure's header lies. */
export async function blankExif(search: Search, base: number): Promise<void> {
  const tiff = await openTiff(search, base);
  // A CR3 keeps the GPS directory as a TIFF of its own.
  if (String(await search.read(base - 4, 4)) === 'CMT4')
    return void (await blankGps(search, tiff, tiff.first));

  const offsets = new Set([tiff.first]);
  for (const offset of offsets) {
    const { fields = [], next = 0 } = (await tiff.directoryAt(offset)) ?? {};
    const blankFields = (isWanted: (field: Field) => boolean): void => {
      for (const { start, length } of fields.filter(isWanted)) search.blank({ start, length });
    };
    blankFields(({ tag, type }) => GEO_TIFF.includes(tag) && type === DOUBLE);
    for (const field of fields.filter(({ tag }) => POINTERS.includes(tag)))
      for (const target of await tiff.numbersIn(field)) {
        if (field.tag !== TAG.gps) offsets.add(target);
        else if (await blankGps(search, tiff, target))
          blankFields(({ tag }) => tag === ORIGINAL_RAW);
      }
    offsets.add(next);
  }
}
