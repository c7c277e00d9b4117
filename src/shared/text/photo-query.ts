/** A search of photos, in which months and years are dates as well as words. */
import { parseQuery, tokenise } from './search.ts';

/** It matches a photo that has its words, or whose day fits its date. */
export interface PhotoTerm {
  words: string[];
  /** A day as `YYYY-MM-DD`, with a question mark for each digit that may be any. */
  date?: string;
}

type DateParts = Partial<Record<'year' | 'month' | 'day', string>>;

/** 2019-06, 2019-06-30, 30.6.2019, 6/2019, and the Chinese and Japanese 2019年6月30日. */
const NUMERIC_DATES = [
  /^(?<year>\d{4})(?: 年)?(?: (?<month>\d\d?)(?: 月)?(?: (?<day>\d\d?)(?: 日)?)?)?$/,
  /^(?:(?<day>\d\d?) (?=\d\d? \d{4}$))?(?<month>\d\d?) (?<year>\d{4})$/,
  /^(?<month>\d\d?) 月(?: (?<day>\d\d?) 日)?$/,
];
/** As in "junio de 2019", "30th of June" and "июнь 2019 г.". */
const FILLERS = ['de', 'del', 'of', 'г', 'года'];

const twoDigits = (number: string | number): string => String(number).padStart(2, '0');

/** Long and short, and as they stand alone and in a date, which differ in Russian. */
function monthNames(languages: readonly string[]): Map<string, string> {
  const names = new Map<string, string>();
  for (const language of languages.toReversed())
    for (const month of ['short', 'long'] as const)
      for (const day of [undefined, 'numeric'] as const) {
        const format = new Intl.DateTimeFormat(language, { month, day, timeZone: 'UTC' });
        for (let number = 1; number <= 12; number++) {
          const parts = format.formatToParts(Date.UTC(2000, number - 1));
          const name = tokenise(parts.find(({ type }) => type === 'month')?.value ?? '').join(' ');
          if (/\D/.test(name)) names.set(name, twoDigits(number));
        }
      }
  return names;
}

function numericDate(term: string): DateParts | undefined {
  const found = NUMERIC_DATES.map((pattern) => pattern.exec(term)?.groups).find(Boolean);
  if (!found || Number(found.month) > 12 || Number(found.day) > 31) return undefined;
  return Object.fromEntries(Object.entries(found).filter(([, value]) => value));
}

function patternOf({ year = '????', month, day }: DateParts): string {
  return [year, month ? twoDigits(month) : '??', day ? twoDigits(day) : '??'].join('-');
}

/** Makes a parser that knows the months in these languages, the first before the others. */
export function photoQueryParser(languages: readonly string[]): (text: string) => PhotoTerm[] {
  const months = monthNames(languages);
  const dateIn = (term: string, isBesideMonth: boolean): DateParts | undefined => {
    const day = isBesideMonth && /^([0-2]?\d|3[01])(?:st|nd|rd|th|er)?$/.exec(term)?.[1];
    if (day) return { day };
    return months.has(term) ? { month: months.get(term) } : numericDate(term);
  };

  return (text) => {
    const terms = parseQuery(text).map((words) => words.join(' '));
    const isMonth = (at: number): boolean => months.has(terms[at] ?? '');
    // Neighbours that make one date are one term, so that IMG_2019 of June 2021 is not "june 2019".
    const runs: { words: string[]; parts?: DateParts }[] = [];
    for (const [at, term] of terms.entries()) {
      const step = FILLERS.includes(terms[at + 1] ?? '') ? 2 : 1;
      const parts = dateIn(term, isMonth(at - 1) || isMonth(at + step));
      const last = runs.at(-1);
      const before = last?.parts;
      const goesOn = parts
        ? !Object.keys(parts).some((part) => before && part in before)
        : FILLERS.includes(term);
      if (before && goesOn)
        runs[runs.length - 1] = {
          words: [...last.words, ...term.split(' ')],
          parts: { ...before, ...parts },
        };
      else runs.push({ words: term.split(' '), parts });
    }
    return runs.map(({ words, parts }) => (parts ? { words, date: patternOf(parts) } : { words }));
  };
}

export function fitsDate(day: string, { date }: PhotoTerm): boolean {
  return !!date && day !== '' && [...date].every((digit, at) => digit === '?' || digit === day[at]);
}
