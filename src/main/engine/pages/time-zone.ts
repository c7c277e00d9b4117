import { flatExif, type PageMetadata, type RecordedTime } from '../../../shared/model/item.ts';
import { positionOf } from '../../../shared/model/place.ts';
import { parseDateTime } from '../../imaging/metadata/dates.ts';

function hasCameraClock(exif: PageMetadata['exif']): boolean {
  const { DateTimeOriginal, CreateDate } = flatExif(exif);
  return [DateTimeOriginal, CreateDate].some((time) => parseDateTime(time).taken);
}

/** What one picture or film tells of the zone that it was taken in, beyond its own `utcOffset`. */
export async function zoneOf({
  taken,
  utcOffset,
  exif,
}: PageMetadata): Promise<Pick<RecordedTime, 'isUtc' | 'timeZone'>> {
  if (!taken) return {};
  // Films, sidecars and Google's file names give UTC wherever they were made. EXIF has a camera's clock.
  const isUtc = utcOffset === 0 && !hasCameraClock(exif);
  if (utcOffset !== undefined && !isUtc) return {};
  const position = positionOf(exif.gps?.latitude, exif.gps?.longitude);
  if (!position) return { isUtc };
  const { default: zoneAt } = await import('@photostructure/tz-lookup');
  return { isUtc, timeZone: zoneAt(position.latitude, position.longitude) };
}
