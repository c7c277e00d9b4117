/** Reads and writes the directories of a classic TIFF, the frame of EXIF and of most camera RAW. */

export const TYPE = { short: 3, long: 4, bytes: 7 } as const;
export const TAG = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  stripOffsets: 273,
  orientation: 274,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  xResolution: 282,
  yResolution: 283,
  planes: 284,
  predictor: 317,
  palette: 320,
  tileWidth: 322,
  tileHeight: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  subDirectories: 330,
  inkSet: 332,
  extraSamples: 338,
  sampleFormat: 339,
  jpegTables: 347,
  jpegStream: 513,
  jpegStreamLength: 514,
  jpegRestartInterval: 515,
  jpegQuantisation: 519,
  jpegDcTables: 520,
  jpegAcTables: 521,
  subsampling: 530,
  xmp: 700,
  iptc: 33723,
  exif: 34665,
  icc: 34675,
  gps: 34853,
  noData: 42113,
  dngVersion: 50706,
} as const;
export const PHOTOMETRIC = {
  invertedGrey: 0,
  grey: 1,
  rgb: 2,
  palette: 3,
  cmyk: 5,
  yCbCr: 6,
  lab: 8,
} as const;
export const ALPHA = { premultiplied: 1, straight: 2 } as const;

/** The size of one value, by its type's number. */
export const TYPE_BYTES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4];
export const FIELD_BYTES = 12;
const MAX_DIRECTORIES = 32;
const MAX_NUMBERS = 65_536;

export interface Field {
  type: number;
  data: Buffer;
  isBigEndian?: boolean;
}

export type Directory = Map<number, Field>;

function unsigned(bytes: Buffer, at: number, length: number, isBigEndian = false): number {
  if (at + length > bytes.length) return 0;
  return isBigEndian ? bytes.readUIntBE(at, length) : bytes.readUIntLE(at, length);
}

/** The whole numbers in a field. */
export function numbersOf(field: Field | undefined): number[] {
  const size = TYPE_BYTES[field?.type ?? 0];
  if (!field || !size || size > 4) return [];
  return Array.from({ length: Math.min(field.data.length / size, MAX_NUMBERS) }, (_, index) =>
    unsigned(field.data, index * size, size, field.isBigEndian),
  );
}

/**
 * The directory at `offset` or else the first, then those chained to it or below it. What cannot be
 * read is left out.
 */
export function readDirectories(bytes: Buffer, offset?: number): Directory[] {
  const order = bytes.toString('latin1', 0, 2);
  const isBigEndian = order === 'MM';
  const read = (at: number, length: number): number => unsigned(bytes, at, length, isBigEndian);
  const isBigTiff = read(2, 2) === 43;
  if ((!isBigEndian && order !== 'II') || isBigTiff) return [];

  const directories: Directory[] = [];
  // A set is walked as it grows, and holds each offset once, so a loop ends.
  const offsets = new Set([offset ?? read(4, 4)]);
  for (const start of offsets) {
    if (directories.length === MAX_DIRECTORIES) break;
    if (start === 0 || start + 2 > bytes.length) continue;
    const directory: Directory = new Map();
    const end = start + 2 + read(start, 2) * FIELD_BYTES;
    for (let at = start + 2; at + FIELD_BYTES <= Math.min(end, bytes.length); at += FIELD_BYTES) {
      const type = read(at + 2, 2);
      const length = (TYPE_BYTES[type] ?? 0) * read(at + 4, 4);
      const from = length <= 4 ? at + 8 : read(at + 8, 4);
      if (length === 0 || from + length > bytes.length) continue;
      directory.set(read(at, 2), { type, data: bytes.subarray(from, from + length), isBigEndian });
    }
    directories.push(directory);
    for (const below of numbersOf(directory.get(TAG.subDirectories))) offsets.add(below);
    offsets.add(read(end, 4));
  }
  return directories;
}

/** From an EXIF block, with or without its JPEG prefix. */
export function orientationIn(exif: Buffer | undefined): number | undefined {
  const tiff = exif?.toString('latin1', 0, 4) === 'Exif' ? exif.subarray(6) : exif;
  const [orientation = 0] = numbersOf(tiff && readDirectories(tiff)[0]?.get(TAG.orientation));
  return orientation >= 1 && orientation <= 8 ? orientation : undefined;
}

export function numberField(
  type: typeof TYPE.short | typeof TYPE.long,
  numbers: number | number[],
): Field {
  const values = Array.isArray(numbers) ? numbers : [numbers];
  const size = type === TYPE.short ? 2 : 4;
  const data = Buffer.alloc(values.length * size);
  values.forEach((value, index) => data.writeUIntLE(value, index * size, size));
  return { type, data };
}

/** A field, or what a field points to: another directory, or the pixels. */
export type Draft = Map<number, Field | Draft | Buffer>;

/** A little-endian TIFF. The fields must be little-endian too. */
export function writeTiff(first: Draft): Buffer {
  const header = Buffer.from('II*\0\0\0\0\0', 'latin1');
  const parts: Buffer[] = [header];
  let length = header.length;

  function append(part: Buffer): number {
    const start = length;
    parts.push(part, Buffer.alloc(part.length % 2));
    length += part.length + (part.length % 2);
    return start;
  }

  function toField(value: Field | Draft | Buffer): Field {
    if (value instanceof Map) return numberField(TYPE.long, appendDirectory(value));
    return Buffer.isBuffer(value) ? numberField(TYPE.long, append(value)) : value;
  }

  function appendDirectory(draft: Draft): number {
    const table = Buffer.alloc(2 + draft.size * FIELD_BYTES + 4);
    const start = append(table);
    table.writeUInt16LE(draft.size);
    for (const [index, [tag, value]] of [...draft].sort(([a], [b]) => a - b).entries()) {
      const { type, data } = toField(value);
      const at = 2 + index * FIELD_BYTES;
      table.writeUInt16LE(tag, at);
      table.writeUInt16LE(type, at + 2);
      table.writeUInt32LE(data.length / (TYPE_BYTES[type] ?? 1), at + 4);
      if (data.length <= 4) data.copy(table, at + 8);
      else table.writeUInt32LE(append(data), at + 8);
    }
    return start;
  }

  header.writeUInt32LE(appendDirectory(first), 4);
  return Buffer.concat(parts);
}
