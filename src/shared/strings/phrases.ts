/** Phrases that every language puts together from its strings in the same way. */
import type { ItemKind } from '../model/item.ts';
import { strings } from './index.ts';
import { numeral } from './numbers.ts';

/** "3 pictures and 2 films". Parts that are not strings are left out. */
export function listOf(...parts: (string | false)[]): string {
  const given = parts.filter((part) => part !== false);
  return given.length > 1 ? new Intl.ListFormat(strings.language).format(given) : (given[0] ?? '');
}

/** `films` of the `all` are films. */
export function itemSize(kind: ItemKind, all: number, films = 0): string {
  if (kind !== 'album') return strings.item.pages(all);
  return listOf(
    (films === 0 || films < all) && strings.item.pictures(all - films),
    films > 0 && strings.item.films(films),
  );
}

export function delayText(seconds: number): string {
  const isMinutes = seconds >= 60 && seconds % 60 === 0;
  return isMinutes
    ? `${numeral(seconds / 60)} ${strings.units.minutes}`
    : `${numeral(seconds)} ${strings.units.seconds}`;
}

const CODECS: Partial<Record<string, string>> = { avc: 'H.264', prores: 'ProRes' };

export function undecodableText(codec?: string): string {
  return strings.films.undecodable(codec && (CODECS[codec] ?? codec.toUpperCase()));
}
