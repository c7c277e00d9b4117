/** When a picture was taken, from the ways that cameras, editors and file names write it. */
import { baseName } from '../../../shared/files/names.ts';
import type { PageMetadata } from '../../../shared/model/item.ts';

export type Taken = Pick<PageMetadata, 'taken' | 'utcOffset'>;

const NOT_KNOWN: Taken = { taken: null };
const MINUTE_MS = 60_000;
const [MIN_OFFSET, MAX_OFFSET] = [-12 * 60, 14 * 60];
/** Nepal, Eucla and the Chatham Islands. All other zones are on the hour or the half hour. */
const QUARTER_HOUR_OFFSETS = [345, 525, 765, 825];
/** A wider gap from a real zone's offset means an old GPS fix, or a date that was edited later. */
const MAX_DRIFT_MINUTES = 2;

const DATE_TIME =
  /^(\d{4})[:/.-] ?(\d\d?)[:/.-] ?(\d\d?)[ T]+(\d\d?): ?(\d\d?)(?:: ?(\d\d?)(?:[.,]\d+)?)?(?!\d)\s*(.*)/;

/** Dashboard cameras set only the year apart: 2019_0630. */
const NAME_DATE = String.raw`(?<!\d)(?<year>(?:19|20)\d\d)(?:_(?=\d{4}_))?(?<dash>[-_. ]?)(?<month>\d\d)\k<dash>(?<day>\d\d)`;
const CJK_DATE = /(\d{4})年(\d\d?)月(\d\d?)日[ _-]?/;
const CJK_TIME = /(\d\d?)[時时](\d\d)分(\d\d)秒/;
/** Chinese, Japanese and Korean put the half of the day before the time. */
const CJK_HALF = /(?:(上午|午前|오전)|下午|午後|오후) ?(\d\d?(?:\.\d\d){1,2})/;
/** "At" in any language, as screenshots and messengers have it. Digits alone after a word are a number. */
const NAME_AT = String.raw`,?[ _][\p{L}.() ]{1,8}[ _](?=\d\d?[-_.:h]\d)`;
const NAME_GAP = `(?:[-_.T ]?| - |, |__|${NAME_AT})`;
const NAME_TIMES = [
  // Milliseconds may follow.
  String.raw`(?<hour>\d\d)(?<colon>[-_.: ]?)(?<minute>\d\d)\k<colon>(?<second>\d\d)(?:\d{3})?`,
  String.raw`(?<hour>\d\d)h(?<minute>\d\d)m?_?(?<second>\d\d)(?:s\d*)?`,
  String.raw`(?<!\d)(?<hour>\d\d?) (?<minute>\d\d) (?<second>\d\d)(?= [ap]m)`,
  // Only after a gap, or the hour could be the end of a longer number.
  String.raw`(?<!\d)(?<hour>\d\d?)[.:](?<minute>\d\d)(?:[.:](?<second>\d\d))?`,
].map(
  (time) =>
    new RegExp(
      `${NAME_DATE}${NAME_GAP}${time}(?!\\d)(?:[\\s_]?(?<half>[ap])\\.?\\s?m(?!\\p{L}))?`,
      'giu',
    ),
);

/**
 * Messengers name a picture by the milliseconds since 1970, which have had 13 digits and begun with
 * 12 or more since 2008. Beside other long numbers, or after `received_`, such a number is a serial.
 */
const NAME_MILLISECONDS = /^(?!received_)\D*(1[2-9]\d{11}|2\d{12})(?!\d)(?!.*\d{5}|_[no]\.)/;
const CAMERA_FILM_NAME = /^(?:VID_?)?\d{8}_?\d{6}/;

/** Null for a time that no calendar has, such as the zeros of a clock that was never set. */
function clockTime(parts: readonly (string | number | undefined)[]): string | null {
  const [year, month, day, hour, minute, second] = parts.map((part) =>
    String(part ?? 0).padStart(2, '0'),
  );
  // Some phones write the hour after midnight as 24, under the new day's date.
  const time = `${year}-${month}-${day}T${hour === '24' ? '00' : hour}:${minute}:${second}`;
  const date = new Date(`${time}Z`);
  // Date would take 31 February for a day in March.
  return date.getUTCFullYear() > 1 && date.toISOString().startsWith(time) ? time : null;
}

function parseOffset(zone: string): number | undefined {
  if (/^(?:Z|UTC|GMT)$/i.test(zone)) return 0;
  const [, sign, hours, minutes = 0] = /^([+-])(\d\d?)(?::?([0-5]\d))?$/.exec(zone) ?? [];
  const size = Number(hours) * 60 + Number(minutes);
  const offset = sign === '-' ? 0 - size : size;
  return offset >= MIN_OFFSET && offset <= MAX_OFFSET ? offset : undefined;
}

/** EXIF's form or ISO 8601's. EXIF keeps the zone in a tag of its own. A date alone is no time. */
export function parseDateTime(value: unknown, zone?: unknown): Taken {
  const match = typeof value === 'string' && DATE_TIME.exec(value.trim());
  const taken = match && clockTime(match.slice(1, 7));
  if (!match || !taken) return NOT_KNOWN;
  const utcOffset = parseOffset(match[7] || (typeof zone === 'string' ? zone : ''));
  return utcOffset === undefined ? { taken } : { taken, utcOffset };
}

/** From 1, or 0 if no month is named. */
export function englishMonthIn(text: string): number {
  const months = 'jan feb mar apr may jun jul aug sep oct nov dec'.split(' ');
  return months.findIndex((month) => new RegExp(`\\b${month}`, 'i').test(text)) + 1;
}

export function fromUnixTime(seconds: number): Taken {
  const date = new Date(seconds * 1000);
  return seconds && !Number.isNaN(date.getTime()) ? parseDateTime(date.toISOString()) : NOT_KNOWN;
}

/** An instant on the clock of a zone such as `+0200`. */
export function inZone({ taken }: Taken, zone = ''): Taken {
  const utcOffset = parseOffset(zone);
  if (!taken || utcOffset === undefined) return NOT_KNOWN;
  return { ...later({ taken }, utcOffset * 60), utcOffset };
}

function later(time: Taken, seconds: number): Taken {
  return { ...time, taken: fromUnixTime(Date.parse(`${time.taken}Z`) / 1000 + seconds).taken };
}

function inWesternForm(name: string): string {
  return name
    .replace(
      CJK_DATE,
      (_, year: string, month: string, day: string) =>
        `${year}-${month.padStart(2, '0')}-${day.padStart(2, '0')} `,
    )
    .replace(CJK_TIME, '$1.$2.$3')
    .replace(
      CJK_HALF,
      (_, morning: string | undefined, time: string) => `${time} ${morning ? 'am' : 'pm'} `,
    );
}

/** The date and time in a file's own name, with the year first or in milliseconds. */
export function takenFromName(path: string): Taken {
  const name = inWesternForm(baseName(path).normalize());
  for (const { groups = {} } of NAME_TIMES.flatMap((pattern) => [...name.matchAll(pattern)])) {
    const { year, month, day, minute, second, half } = groups;
    const written = Number(groups.hour);
    const isAfternoon = half?.toLowerCase() === 'p';
    const hour = half && written <= 12 ? (written % 12) + (isAfternoon ? 12 : 0) : written;
    const taken = clockTime([year, month, day, hour, minute, second]);
    // A number that reads as a year to come is a serial number.
    if (!taken || Number(year) > new Date().getFullYear() + 1) continue;
    // Google's camera names its files in UTC.
    return name.startsWith('PXL_') ? { taken, utcOffset: 0 } : { taken };
  }
  const milliseconds = Number(NAME_MILLISECONDS.exec(name)?.[1]);
  return milliseconds < Date.now() ? fromUnixTime(milliseconds / 1000) : NOT_KNOWN;
}

/** The zone in which a clock showed `taken` at the instant of `other`, if there is such a zone. */
function offsetFrom(taken: string, other: Taken): number | undefined {
  if (!other.taken || other.utcOffset === undefined) return undefined;
  const apart = (Date.parse(`${taken}Z`) - Date.parse(`${other.taken}Z`)) / MINUTE_MS;
  const ahead = apart + other.utcOffset;
  const offset = Math.round(ahead / 15) * 15 || 0;
  const isZone =
    offset % 30 === 0
      ? offset >= MIN_OFFSET && offset <= MAX_OFFSET
      : QUARTER_HOUR_OFFSETS.includes(offset);
  return isZone && Math.abs(ahead - offset) <= MAX_DRIFT_MINUTES ? offset : undefined;
}

/** The first time that is known. If it has no zone, a later one that has may supply it. */
export function firstTaken(times: readonly Taken[]): Taken {
  const taken = times.find((time) => time.taken)?.taken;
  if (!taken) return NOT_KNOWN;
  const offsets = times.map((time) =>
    time.taken === taken ? time.utcOffset : offsetFrom(taken, time),
  );
  const utcOffset = offsets.find((offset) => offset !== undefined);
  return utcOffset === undefined ? { taken } : { taken, utcOffset };
}

/**
 * As `firstTaken`, but a time in UTC gives way to a clock that showed the same instant, such as that
 * in an Android film's name. Its header has the time at which the recording stopped.
 */
export function filmTime(times: readonly Taken[], name: string, seconds = 0): Taken {
  const first = times.find(({ taken }) => taken);
  if (!first) return NOT_KNOWN;
  if (first.utcOffset) return firstTaken([first]);
  const isInstant = first.utcOffset === 0;
  const named = takenFromName(name);
  const clocks = isInstant ? [named, ...times] : [first];
  const instants = isInstant ? [later(first, -Math.round(seconds)), first] : times;
  for (const { taken, utcOffset: stated } of clocks) {
    if (!taken || stated === 0) continue;
    const found = instants
      .map((each) => offsetFrom(taken, each))
      .find((each) => each !== undefined);
    // Many cameras write their own clock into the header, so agreeing with it tells no zone.
    if (found !== undefined) return found ? { taken, utcOffset: stated ?? found } : { taken };
  }
  // A pause or a later saving moves only the header. A name that is later may be the day of a download.
  const ahead = (Date.parse(`${named.taken}Z`) - Date.parse(`${first.taken}Z`)) / MINUTE_MS;
  const isOfRecording =
    ahead < MIN_OFFSET || (ahead <= MAX_OFFSET && CAMERA_FILM_NAME.test(baseName(name)));
  return isInstant && isOfRecording && named.utcOffset === undefined ? named : firstTaken([first]);
}
