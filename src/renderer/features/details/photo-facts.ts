/** Puts a page's EXIF and IPTC into words. */
import type { IptcName } from '../../../shared/model/iptc.ts';
import {
  type ExifValue,
  type Fields,
  flatExif,
  type PageDetails,
  type Position,
  type RecordedTime,
} from '../../../shared/model/item.ts';
import { placeNames, positionOf } from '../../../shared/model/place.ts';
import { strings } from '../../../shared/strings/index.ts';
import { locale, rounded } from '../../../shared/strings/numbers.ts';

type Fact = [name: string, value: string];
type Exif = Partial<Record<string, ExifValue>>;

function known(facts: [string, string | undefined][]): Fact[] {
  return facts.filter((fact): fact is Fact => Boolean(fact[1]));
}

function positive(value: ExifValue | undefined, show: (number: number) => string): string {
  const number = Array.isArray(value) ? value[0] : value;
  return typeof number === 'number' && number > 0 ? show(number) : '';
}

export function fileSize(bytes: number): string {
  return strings.units.bytes(bytes);
}

/** Formatted as UTC on both sides, so that the camera's clock is shown whatever the zone. */
export function dateText(iso: string, hasTime: boolean): string {
  const date = new Date(`${iso}Z`);
  const timeStyle = hasTime ? 'short' : undefined;
  if (Number.isNaN(date.getTime())) return '';
  return date.toLocaleString(locale, { dateStyle: 'long', timeStyle, timeZone: 'UTC' });
}

function camera({ Make = '', Model = '' }: Exif): string {
  const [make, model] = [String(Make), String(Model)];
  const brand = make.split(' ')[0] ?? '';
  // Models often repeat the brand, and makes add "CORPORATION".
  return model.toLowerCase().includes(brand.toLowerCase())
    ? model
    : `${model ? brand : make} ${model}`.trim();
}

const shutter = (time: number): string =>
  time < 0.3 ? `1/${Math.round(1 / time)}` : rounded(time);

function exposure({ ExposureTime, FNumber, ISO, FocalLength, ExposureCompensation }: Exif): string {
  const { seconds, millimetres } = strings.units;
  const bias = Number(ExposureCompensation ?? 0);
  return [
    positive(ExposureTime, (time) => `${shutter(time)} ${seconds}`),
    positive(FNumber, (stop) => `ƒ/${rounded(stop)}`),
    positive(ISO, (speed) => `ISO ${speed}`),
    positive(FocalLength, (length) => `${rounded(length)} ${millimetres}`),
    bias ? `${bias > 0 ? '+' : '−'}${rounded(Math.abs(bias))} EV` : '',
  ]
    .filter(Boolean)
    .map((part) => part.replace(' ', '\u00a0'))
    .join(' · ');
}

function coordinates({ latitude, longitude }: Position): string {
  const { north, south, east, west } = strings.details.compass;
  const degrees = (value: number, above: string, below: string): string =>
    `${Math.abs(value).toFixed(5)}°\u00a0${value < 0 ? below : above}`;
  return `${degrees(latitude, north, south)}, ${degrees(longitude, east, west)}`;
}

export function placeText({ iptc, town }: PageDetails): string {
  return placeNames(iptc, town, strings.language).join(', ');
}

export function positionIn({ exif: { gps } }: PageDetails): Position | undefined {
  return positionOf(gps?.latitude, gps?.longitude);
}

export function cameraFacts(
  details: PageDetails,
  { taken, isUtc }: RecordedTime = details,
): Fact[] {
  const exif: Exif = flatExif(details.exif);
  const position = positionIn(details);

  return known([
    [strings.details.taken, taken ? dateText(taken, true) + (isUtc ? ' UTC' : '') : ''],
    [strings.details.camera, camera(exif)],
    [strings.details.lens, exif.LensModel?.toString()],
    [strings.details.exposure, exposure(exif)],
    [strings.details.place, placeText(details)],
    [strings.details.coordinates, position && coordinates(position)],
  ]);
}

export function iptcFacts(iptc: Fields): Fact[] {
  const show = (name: IptcName, value: string): string => {
    const date = name === 'cdate' && value.replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3T00:00');
    return (date && date !== value && dateText(date, false)) || value;
  };
  const fields = Object.entries(strings.iptc) as [IptcName, string][];
  return known(
    fields.map(([name, label]) => [
      label,
      iptc[name]?.map((value) => show(name, value)).join(', '),
    ]),
  );
}
