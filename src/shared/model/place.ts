import type { Fields, Position, Town } from './item.ts';

/** Undefined for a place that is not on the globe, and for the zeros that stand for no place. */
export function positionOf(latitude: unknown, longitude: unknown): Position | undefined {
  if (typeof latitude !== 'number' || typeof longitude !== 'number') return undefined;
  const isOnGlobe = Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
  return isOnGlobe && (latitude || longitude) ? { latitude, longitude } : undefined;
}

function countryName(code: string, language?: string): string {
  return new Intl.DisplayNames(language, { type: 'region' }).of(code) ?? code;
}

/** From the smallest to the largest. A place that the photographer has named outranks the town. */
export function placeNames(
  { city, state, country }: Fields,
  town?: Town,
  language?: string,
): string[] {
  const found = !city && town;
  const names = found
    ? [found.name, state, country ?? [countryName(found.country, language)]]
    : [city, state, country];
  return [...new Set(names.flatMap((each) => each ?? []))];
}
