/** Reads the names, style and letters of the fonts in a TrueType or OpenType file. */
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

const MAX_TABLE_BYTES = 2 ** 20;
const MAX_FACES = 64;
const NAME_IDS = { family: 1, full: 4, postScript: 6 };
const MACINTOSH = 1;
const MAC_STYLE = { offset: 44, bold: 1, italic: 2 };
const OS2 = { weightOffset: 4, widthOffset: 6, normalWidth: 5 };

export interface Font {
  path: string;
  fileSize: number;
  /** Where it starts in a collection. Zero if it is alone in its file. */
  offset: number;
  family: string;
  /** Its family, full and PostScript names, each as `nameKey` gives it. */
  names: Set<string>;
  weight: number;
  isItalic: boolean;
  hasNormalWidth: boolean;
  has: (letter: number) => boolean;
}

type Read = (position: number, length: number) => Buffer;
type Range = [first: number, last: number];

/** PDFs and fonts spell one name in many ways: `MS Gothic`, `MS-Gothic`, `MSGothic`. */
export function nameKey(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

/** Synchronous, as PDFium asks for fonts in the middle of a call. A bad file gives nothing. */
function readFrom<T>(path: string, use: (read: Read, size: number) => T[]): T[] {
  let file: number | undefined;
  try {
    const opened = (file = openSync(path, 'r'));
    const read: Read = (position, length) => {
      const bytes = Buffer.allocUnsafe(Math.min(length, MAX_TABLE_BYTES));
      return bytes.subarray(0, readSync(opened, bytes, 0, bytes.length, position));
    };
    return use(read, fstatSync(opened).size);
  } catch {
    return [];
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

function records(bytes: Buffer, start: number, count: number, size: number): Buffer[] {
  const whole = Math.min(count, Math.floor((bytes.length - start) / size));
  return Array.from({ length: whole }, (_, at) => bytes.subarray(start + at * size));
}

function namesIn(table: Buffer, ids: readonly number[]): string[] {
  return records(table, 6, table.readUInt16BE(2), 12)
    .filter((record) => ids.includes(record.readUInt16BE(6)))
    .map((record) => {
      const start = table.readUInt16BE(4) + record.readUInt16BE(10);
      const bytes = table.subarray(start, start + record.readUInt16BE(8));
      return new TextDecoder(record.readUInt16BE(0) === MACINTOSH ? 'latin1' : 'utf-16be').decode(
        bytes,
      );
    });
}

/** From the Unicode subtables of formats 4 and 12, which every font in use has. */
function rangesIn(cmap: Buffer): Range[] {
  return records(cmap, 4, cmap.readUInt16BE(2), 8).flatMap((record) => {
    const table = cmap.subarray(record.readUInt32BE(4));
    const format = table.length >= 16 && table.readUInt16BE(0);
    if (format === 12) {
      const groups = records(table, 16, table.readUInt32BE(12), 12);
      return groups.map((group): Range => [group.readUInt32BE(0), group.readUInt32BE(4)]);
    }
    if (format !== 4) return [];
    const listBytes = table.readUInt16BE(6);
    const ends = records(table, 14, listBytes / 2, 2);
    return ends.map((end): Range => [end.readUInt16BE(listBytes + 2), end.readUInt16BE(0)]);
  });
}

function readFont(read: Read, path: string, fileSize: number, offset: number): Font[] {
  const count = read(offset, 12).readUInt16BE(4);
  const tables = new Map(
    records(read(offset + 12, count * 16), 0, count, 16).map((record) => [
      record.toString('latin1', 0, 4),
      [record.readUInt32BE(8), record.readUInt32BE(12)] as const,
    ]),
  );
  const [name, head, cmap, os2] = ['name', 'head', 'cmap', 'OS/2'].map((tag) => tables.get(tag));
  // Fonts of bitmaps, and Apple's own kind of outline, are of no use to PDFium.
  if (!name || !head || !cmap || !(tables.has('glyf') || tables.has('CFF '))) return [];

  const names = read(...name);
  const style = read(...head).readUInt16BE(MAC_STYLE.offset);
  const metrics = os2 && read(...os2);
  let ranges: Range[] | undefined;
  const font: Font = {
    ...{ path, fileSize, offset },
    family: nameKey(namesIn(names, [NAME_IDS.family])[0] ?? ''),
    names: new Set(namesIn(names, Object.values(NAME_IDS)).map(nameKey)),
    weight: metrics?.readUInt16BE(OS2.weightOffset) ?? (style & MAC_STYLE.bold ? 700 : 400),
    isItalic: Boolean(style & MAC_STYLE.italic),
    hasNormalWidth: (metrics?.readUInt16BE(OS2.widthOffset) ?? OS2.normalWidth) === OS2.normalWidth,
    has(letter) {
      ranges ??= readFrom(path, (readAgain) => rangesIn(readAgain(...cmap)));
      return ranges.some(([first, last]) => first <= letter && letter <= last);
    },
  };
  return [font];
}

export function readFonts(path: string): Font[] {
  return readFrom(path, (read, size) => {
    const header = read(0, 12 + 4 * MAX_FACES);
    const offsets =
      header.toString('latin1', 0, 4) === 'ttcf'
        ? records(header, 12, header.readUInt32BE(8), 4).map((record) => record.readUInt32BE(0))
        : [0];
    return offsets.flatMap((offset) => readFont(read, path, size, offset));
  });
}
