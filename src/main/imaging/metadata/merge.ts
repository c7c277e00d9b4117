/** Which source is believed, where a picture's file, its sidecars and its name all describe it. */
import { isFilmName } from '../../../shared/model/films.ts';
import type { ExifGroups, Fields, PageMetadata, Supplement } from '../../../shared/model/item.ts';
import { exifCaption, isCameraStamp } from './captions.ts';
import { filmTime, firstTaken, parseDateTime, type Taken, takenFromName } from './dates.ts';
import { withPosition } from './position.ts';

/** Each field from the first source that has it. */
export function firstFields(sources: readonly Fields[]): Fields {
  const fields: Fields = {};
  for (const [name, values] of sources.flatMap((source) => Object.entries(source))) {
    if (name !== 'caption' || !values.every(isCameraStamp)) fields[name] ??= values;
  }
  return fields;
}

function eachOnce(keywords: readonly string[]): string[] {
  const spellings = Map.groupBy(keywords, (keyword) => keyword.normalize().toLowerCase());
  return [...spellings.values()].flatMap((group) => group.slice(0, 1));
}

function keywordsOf({ iptc, people = [] }: Supplement): string[] {
  return [...(iptc.subject ?? []), ...people];
}

/** People are shown and found as keywords. */
export function withPeople(iptc: Fields, people: readonly string[] = []): Fields {
  return people.length > 0
    ? { ...iptc, subject: eachOnce([...(iptc.subject ?? []), ...people]) }
    : iptc;
}

function gpsTime({ gps }: ExifGroups): Taken {
  const time = [gps?.GPSTimeStamp ?? []].flat().join(':');
  return parseDateTime(`${String(gps?.GPSDateStamp)} ${time}`, 'Z');
}

/** Fills what a picture's own metadata lacks. `sidecars` come best first. */
export function mergeMetadata(
  own: PageMetadata,
  sidecars: readonly Supplement[],
  name: string,
): PageMetadata {
  const sources = [own, ...sidecars];
  const iptc = firstFields(sources.map((source) => source.iptc));
  const subject = eachOnce([...(own.iptc.subject ?? []), ...sidecars.flatMap(keywordsOf)]);
  if (subject.length > 0) iptc.subject = subject;
  const caption = iptc.caption ? undefined : exifCaption(own.exif);
  if (caption) iptc.caption = [caption];

  const recorded = isFilmName(name) ? filmTime(sources, name) : firstTaken(sources);
  const time = recorded.taken ? recorded : takenFromName(name);
  return {
    // A receiver's last fix may be old, so its time only ever tells the zone.
    ...(time.taken ? firstTaken([time, gpsTime(own.exif)]) : time),
    exif: withPosition(own.exif, sidecars.find(({ position }) => position)?.position),
    iptc,
  };
}
