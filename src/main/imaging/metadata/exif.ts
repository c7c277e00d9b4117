import exifr from 'exifr';
import type { ExifGroups, ExifValue } from '../../../shared/model/item.ts';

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
  // Cameras pad strings with NULs, and leave old bytes behind them.
  if (typeof value === 'string') return value.split('\0', 1)[0]?.trim() || null;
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
  return groups;
}

export function takenAt({ exif, ifd0 }: ExifGroups): string | null {
  const original = String(exif?.DateTimeOriginal ?? ifd0?.DateTimeOriginal ?? '');
  const [, year, month, day, time] =
    /^(\d{4})[:/-](\d\d)[:/-](\d\d)[ T](\d\d:\d\d:\d\d)/.exec(original) ?? [];
  const taken = `${year}-${month}-${day}T${time}`;
  // A camera whose clock was never set writes zeros.
  return Number.isNaN(Date.parse(taken)) || !year ? null : taken;
}
