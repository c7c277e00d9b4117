import { inEnglish } from '../../src/shared/causes.ts';

/** A copy of plain data with each cause in it put into words, as the command line would. */
export function worded(value) {
  if (Array.isArray(value)) return value.map(worded);
  if (value?.constructor !== Object) return value;
  if (typeof value.key === 'string') return inEnglish(value);
  return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, worded(each)]));
}
