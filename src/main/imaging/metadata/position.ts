import type { ExifGroups, Position } from '../../../shared/model/item.ts';
import { positionOf } from '../../../shared/model/place.ts';

/** Adds a position to EXIF that has none. A phone with no fix still writes some GPS tags. */
export function withPosition(exif: ExifGroups, position: Position | undefined): ExifGroups {
  if (!position || positionOf(exif.gps?.latitude, exif.gps?.longitude)) return exif;
  return { ...exif, gps: { ...exif.gps, ...position } };
}

/** XMP's `48,30.5N` or `48,30,30N`, and the signed degrees or fractions that some programs write. */
export function parseDegrees(value = '', reference = ''): number {
  const parts = value.match(/\d+(?:\.\d+)?(?:\/\d+)?/g) ?? [];
  if (parts.length === 0 || parts.length > 3) return NaN;
  const degrees = parts.reduce((sum, part, at) => {
    const [numerator, denominator = 1] = part.split('/');
    return sum + Number(numerator) / Number(denominator) / 60 ** at;
  }, 0);
  return /^[-−SW]|[SW]$/i.test(value) || /^[SW]/i.test(reference) ? -degrees : degrees;
}
