/** The strings in the language that is in use. Read them when they are shown, and keep no copy. */

import type { CauseTranslations } from '../causes.ts';
import { english } from './en/index.ts';

type Strings = typeof english & { causes?: CauseTranslations };

type DeepPartial<T> = T extends string | ((...values: never[]) => string)
  ? T
  : { [Key in keyof T]?: DeepPartial<T[Key]> };
export type Translation = DeepPartial<Omit<Strings, 'appName'>> & { language: string };

export let strings: Strings = english;

function merged(base: unknown, changes: unknown): unknown {
  if (typeof base !== 'object' || typeof changes !== 'object') return changes ?? base;
  const all: Record<string, unknown> = { ...base };
  for (const [key, value] of Object.entries({ ...changes })) all[key] = merged(all[key], value);
  return all;
}

/** With none, the strings are English. */
export function setTranslation(translation?: Translation): void {
  strings = merged(english, translation) as Strings;
}
