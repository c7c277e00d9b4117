/** The services' JSON is loose: a value may be a string, a number, a list of them, or absent. */
import type { FoundBook } from '../../shared/contract/fetching.ts';

export type Loose = Partial<Record<string, unknown>>;

export function fieldsOf(value: unknown): Loose {
  return typeof value === 'object' && value !== null ? value : {};
}

export function textsOf(value: unknown): string[] {
  const isScalar = (each: unknown): boolean => /^(?:string|number|boolean)$/.test(typeof each);
  return [value].flat().filter(isScalar).map(String);
}

export function textOf(value: unknown): string | undefined {
  return textsOf(value)[0];
}

export function isTrue(value: unknown): boolean {
  return textOf(value)?.toLowerCase() === 'true';
}

export function countOf(value: unknown): number | undefined {
  const text = textOf(value) ?? '';
  return /^\d+$/.test(text) ? Number(text) : undefined;
}

/** From an item's metadata, or from a search result, which has the same names. */
export function describeBook(identifier: string, { title, creator, year, date }: Loose): FoundBook {
  return {
    identifier,
    title: textOf(title) || identifier,
    author: textsOf(creator).join('; '),
    year: /\d{4}/.exec(textOf(year) ?? textOf(date) ?? '')?.[0] ?? '',
  };
}
