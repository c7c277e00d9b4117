import exifr from 'exifr';
import {
  type ExifGroups,
  type ExifValue,
  type Fields,
  flatExif,
} from '../../../shared/model/item.ts';
import { firstTaken, parseDateTime, type Taken } from './dates.ts';
import { readExifText } from './exif-text.ts';
import { trimPadding } from './charsets.ts';

const GROUPS = ['ifd0', 'exif', 'gps'] as const;
/** Longer lists are a TIFF's own tables, such as strip offsets. */
const MAX_LIST_LENGTH = 16;
const JPEG_PREFIX = 'Exif\0\0';
const OPTIONS = {
  mergeOutput: false,
  // exifr would read dates in this machine's zone, but they are the camera's clock.
  reviveValues: false,
  gps: true,
};

function cleanValue(value: unknown): ExifValue | null {
  if (typeof value === 'number') return Number.isFinite(value) ? value : null;
  if (typeof value === 'string') return trimPadding(value) || null;
  const isList =
    Array.isArray(value) || value instanceof Uint16Array || value instanceof Uint32Array;
  if (!isList || value.length > MAX_LIST_LENGTH) return null;
  const values = [...(value as Iterable<unknown>)].map(cleanValue);
  return values.every((one) => one !== null) ? values.flat() : null;
}

function cleanGroup(group: object): Record<string, ExifValue> {
  const tags: Record<string, ExifValue> = {};
  for (const [name, raw] of Object.entries(group)) {
    const value = cleanValue(raw);
    if (value !== null) tags[name] = value;
  }
  return tags;
}

/** The text and number tags of an EXIF block. Bad EXIF never costs the picture. */
export async function readExif(block: Buffer): Promise<ExifGroups> {
  const hasPrefix = block.toString('latin1', 0, JPEG_PREFIX.length) === JPEG_PREFIX;
  const tiff = hasPrefix ? block.subarray(JPEG_PREFIX.length) : block;
  const parsed = (await exifr.parse(tiff, OPTIONS).catch(() => undefined)) as
    Partial<Record<string, object>> | undefined;
  const groups: ExifGroups = {};
  for (const name of GROUPS) if (parsed?.[name]) groups[name] = cleanGroup(parsed[name]);
  const text = readExifText(tiff);
  for (const name of ['ifd0', 'exif'] as const) {
    if (Object.keys(text[name]).length > 0) groups[name] = { ...groups[name], ...text[name] };
  }
  return groups;
}

export function takenAt(groups: ExifGroups): Taken {
  const tags = flatExif(groups);
  // `OffsetTime` belongs to the last edit, which may have been made in another zone.
  const parse = (time: ExifValue | undefined, zone: ExifValue | undefined): Taken =>
    parseDateTime(time, zone ?? (time === tags.ModifyDate ? tags.OffsetTime : undefined));
  return firstTaken([
    parse(tags.DateTimeOriginal, tags.OffsetTimeOriginal),
    parse(tags.CreateDate, tags.OffsetTimeDigitized),
  ]);
}

/** The tags that Windows Explorer adds. */
export function exifKeywords({ ifd0 }: ExifGroups): Fields {
  const keywords = String(ifd0?.XPKeywords ?? '').split(';');
  const subject = keywords.map((keyword) => keyword.trim()).filter(Boolean);
  return subject.length > 0 ? { subject } : {};
}
