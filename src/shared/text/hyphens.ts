/** Whether the hyphen at a line's end is the word's own, as in "well-known", or only the line's. */

/**
 * On how many pages the book has a word, or a compound of two, where no line breaks it. An empty
 * half of a compound stands for any word.
 */
export type Usage = (...halves: [string] | [string, string]) => number;

function oneOf(words: string): RegExp {
  return new RegExp(`^(?:${words.trim().replace(/\s+/g, '|')})$`);
}

// English, for what a book does not show. Other languages have few compounds with a hyphen.
const FIRST_HALF = oneOf(`self well ill half all quasi twenty thirty forty fifty sixty seventy
  eighty ninety two three five seven eight`);
const SECOND_HALF = oneOf(`looking known based shaped sized colou?red natured tempered humou?red
  minded hearted fashioned haired eyed faced bred called defined specific oriented friendly
  thirds? fourths? fifths? quarters`);
/** Any word takes these without a hyphen, though some are words too. */
const PREFIX = oneOf('over under inter out fore counter super sub pre pro con dis mis for');
const SUFFIX = oneOf(
  'ing ed e[nr]s? i?est ish ness less ful ly ment able ship hood ways? m[ae]n teen(?:th)?',
);
/** Shorter halves are words by chance, as in "drag-on". */
const MIN_LETTERS = 3;

/** `before` ends one line, with its hyphen, and `after` starts the next. */
export function keepsHyphen(before: string, after: string, usage: Usage = () => 0): boolean {
  if (before.endsWith('\u00ad')) return false;
  const head = /[\p{L}\p{M}]*$/u.exec(before.slice(0, -1).slice(-100))?.[0];
  const tail = /^[\p{L}\p{M}]*/u.exec(after)?.[0];
  // No line breaks a number.
  if (!head || !tail) return true;

  const [first, second] = [head.toLowerCase(), tail.toLowerCase()];
  const [hyphenated, solid] = [usage(first, second), usage(first + second)];
  if (hyphenated !== solid) return hyphenated > solid;

  // Printers avoid breaking a compound anywhere else than at its hyphens.
  if (/\p{L}[-\u2010]\p{L}/u.test(`${before} ${after}`)) return true;
  if (/\p{Ll}$/u.test(head) && /^\p{Lu}/u.test(tail)) return !/^Ma?c$/.test(head);
  if (/^\p{Lu}+$/u.test(head) && /^\p{Ll}/u.test(tail)) return true;
  if (SUFFIX.test(second)) return false;
  if (FIRST_HALF.test(first)) return second.length >= MIN_LETTERS;
  if (PREFIX.test(first) || Math.min(first.length, second.length) < MIN_LETTERS) return false;
  if (SECOND_HALF.test(second)) return true;
  // Two words, one of which the book puts in other compounds.
  return usage(first, '') + usage('', second) > 0 && usage(first) > 0 && usage(second) > 0;
}
