import type { Fields, Position, Town } from './item.ts';

/** Undefined for a place that is not on the globe, and for the zeros that stand for no place. */
export function positionOf(latitude: unknown, longitude: unknown): Position | undefined {
  if (typeof latitude !== 'number' || typeof longitude !== 'number') return undefined;
  const isOnGlobe = Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
  return isOnGlobe && (latitude || longitude) ? { latitude, longitude } : undefined;
}

/** Making a format is slow. */
const countryNames = new Map<string | undefined, Intl.DisplayNames>();

/** Takes a country's code, or the name that a photographer has given it. */
export function countryName(country: string, language?: string): string {
  if (!/^[A-Z]{2}$/.test(country)) return country;
  const names = countryNames.get(language) ?? new Intl.DisplayNames(language, { type: 'region' });
  countryNames.set(language, names);
  return names.of(country) ?? country;
}

/** What photos are grouped by. The country is its code, where a position gives one. */
export function townAndCountry(
  iptc: Fields,
  at?: Town,
): { town: string | null; country: string | null } {
  return {
    town: iptc.city?.[0] ?? at?.name ?? null,
    country: at?.country ?? iptc.country?.[0] ?? null,
  };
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
