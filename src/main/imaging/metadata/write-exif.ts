/**
 * Adds tags to EXIF. Maker notes hold offsets that only their maker knows, so nothing is moved: a
 * directory that gains a tag is written again at the end, and what pointed to it points there.
 */
import type { Position } from '../../../shared/model/item.ts';
import {
  FIELD_BYTES,
  type Field,
  numbersOf,
  readDirectories,
  TAG,
  TYPE,
  TYPE_BYTES,
} from '../decoders/tiff-directories.ts';
import type { Description } from './description.ts';

const [BYTE, ASCII, RATIONAL] = [1, 2, 5];
const IMAGE_DESCRIPTION = 270;
const EXIF = { version: 36864, dateTimeOriginal: 36867 };
const GPS = { version: 0, latitudeRef: 1, latitude: 2, longitudeRef: 3, longitude: 4 };

const EXIF_VERSION: Field = { type: TYPE.bytes, data: Buffer.from('0231') };
const GPS_VERSION: Field = { type: BYTE, data: Buffer.from([2, 3, 0, 0]) };
const NO_EXIF = Buffer.from('MM\0*\0\0\0\0', 'latin1');
/** About three millimetres on the ground. */
const PARTS_OF_SECOND = 10_000;

type Tags = [tag: number, field: Field | undefined][];

/** In UTF-8, as the Metadata Working Group has it. */
function textField(text: string | undefined): Field | undefined {
  return text === undefined ? undefined : { type: ASCII, data: Buffer.from(`${text}\0`) };
}

class GrowingTiff {
  bytes: Buffer;
  readonly #isBigEndian: boolean;

  constructor(bytes: Buffer) {
    this.bytes = Buffer.from(bytes);
    this.#isBigEndian = bytes[0] === 0x4d;
  }

  get first(): number {
    return this.#read(4, 4);
  }

  set first(offset: number) {
    this.pack(4, offset).copy(this.bytes, 4);
  }

  pack(size: number, ...numbers: number[]): Buffer {
    const data = Buffer.alloc(size * numbers.length);
    const write = this.#isBigEndian ? 'writeUIntBE' : 'writeUIntLE';
    numbers.forEach((number, at) => data[write](number, at * size, size));
    return data;
  }

  /** Returns a pointer to the directory at `offset`, or a new one for 0, with these tags set. */
  extend(offset: number, tags: Tags): number {
    const count = offset && this.#read(offset, 2);
    const end = offset + 2 + count * FIELD_BYTES;
    const next = offset && end + 4 <= this.bytes.length ? this.#read(end, 4) : 0;
    if (offset && end > this.bytes.length) throw new RangeError('the directory is cut short');
    const rows = new Map<number, Buffer>();
    for (let at = offset + 2; at < end; at += FIELD_BYTES)
      rows.set(this.#read(at, 2), this.bytes.subarray(at, at + FIELD_BYTES));
    for (const [tag, field] of tags) if (field) rows.set(tag, this.#row(tag, field));
    const sorted = [...rows].sort(([a], [b]) => a - b).map(([, row]) => row);
    return this.#append(Buffer.concat([this.pack(2, rows.size), ...sorted, this.pack(4, next)]));
  }

  #row(tag: number, { type, data }: Field): Buffer {
    const count = this.pack(4, data.length / (TYPE_BYTES[type] ?? 1));
    const value = data.length <= 4 ? data : this.pack(4, this.#append(data));
    return Buffer.concat([this.pack(2, tag, type), count, value], FIELD_BYTES);
  }

  #append(data: Buffer): number {
    const padding = Buffer.alloc(this.bytes.length % 2);
    this.bytes = Buffer.concat([this.bytes, padding, data]);
    return this.bytes.length - data.length;
  }

  #read(at: number, size: number): number {
    return this.#isBigEndian ? this.bytes.readUIntBE(at, size) : this.bytes.readUIntLE(at, size);
  }
}

function positionTags(tiff: GrowingTiff, { latitude, longitude }: Position): Tags {
  const angle = (degrees: number): Field => {
    const minute = 60 * PARTS_OF_SECOND;
    const parts = Math.round(Math.abs(degrees) * 60 * minute);
    const minutes = Math.floor(parts / minute);
    const whole = [Math.floor(minutes / 60), 1, minutes % 60, 1];
    return { type: RATIONAL, data: tiff.pack(4, ...whole, parts % minute, PARTS_OF_SECOND) };
  };
  return [
    [GPS.version, GPS_VERSION],
    [GPS.latitudeRef, textField(latitude < 0 ? 'S' : 'N')],
    [GPS.latitude, angle(latitude)],
    [GPS.longitudeRef, textField(longitude < 0 ? 'W' : 'E')],
    [GPS.longitude, angle(longitude)],
  ];
}

/** `exif` is a TIFF structure. Undefined if it is too damaged to add to. */
export function exifWith(
  { taken, position, caption }: Description,
  exif: Buffer = NO_EXIF,
): Buffer | undefined {
  if (!/^(?:II\*\0|MM\0\*)/.test(exif.toString('latin1', 0, 4))) return undefined;
  const tiff = new GrowingTiff(exif);
  const [main] = readDirectories(exif);
  const below = (tag: number, tags: Tags, ifNew: Tags = []): Field => {
    const [offset = 0] = numbersOf(main?.get(tag));
    const extended = tiff.extend(offset, offset ? tags : [...ifNew, ...tags]);
    return { type: TYPE.long, data: tiff.pack(4, extended) };
  };
  const time: Tags = [
    [EXIF.dateTimeOriginal, textField(taken?.replaceAll('-', ':').replace('T', ' '))],
  ];
  try {
    tiff.first = tiff.extend(tiff.first, [
      [IMAGE_DESCRIPTION, textField(caption)],
      [TAG.exif, taken ? below(TAG.exif, time, [[EXIF.version, EXIF_VERSION]]) : undefined],
      [TAG.gps, position && below(TAG.gps, positionTags(tiff, position))],
    ]);
    return tiff.bytes;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
