/** Phrases that every language puts together from its strings in the same way. */
import { type Cause, inWords } from '../causes.ts';
import { causeOf } from '../errors.ts';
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

export function explainCause(cause: Cause): string {
  return inWords(cause, strings.causes);
}

export function explain(error: unknown): string {
  return explainCause(causeOf(error));
}

/** For a cause that stands alone. A file's name at the start keeps its small letter. */
export function causeAsSentence(cause: Cause): string {
  const text = explainCause(cause);
  return cause.files ? text : text.charAt(0).toUpperCase() + text.slice(1);
}

const CODECS: Partial<Record<string, string>> = { avc: 'H.264', prores: 'ProRes' };

export function undecodableText(codec?: string): string {
  return strings.films.undecodable(codec && (CODECS[codec] ?? codec.toUpperCase()));
}
