/** Finds the dates in a file's name, whose days and hours would pass for an issue's number. */
import { findMarkers } from './markers.ts';

/** In English, German, French, Spanish, Portuguese, Italian, Dutch and Russian, whole or shortened. */
const MONTHS = [
  'jan(?:uary?|uari|v|vier|eiro)? jänner ene(?:ro)? gennaio янв(?:ар[ья])?',
  'feb(?:ruary?|ruari|rero|braio)? f[eé]v(?:r|rier|ereiro)? фев(?:рал[ья])?',
  'mar(?:ch|s|zo|ço)? mär(?:z)? maart мар(?:та?)?',
  'apr(?:il|ile)? avr(?:il)? abr(?:il)? апр(?:ел[ья])?',
  'ma[iy]o? maggio mei ма[йя]',
  'jun(?:e|io?|ho)? juin giu(?:gno)? июн[ья]?',
  'jul(?:y|io?|ho)? juil(?:let)? lug(?:lio)? июл[ья]?',
  'aug(?:ust|ustus)? août ago(?:sto)? авг(?:уста?)?',
  'sep(?:t|tember|tembre|tiembre)? setembro settembre сен(?:тябр[ья])?',
  'o[ck]t(?:ober|obre|ubre)? outubro ottobre окт(?:ябр[ья])?',
  'nov(?:ember|embre|iembre|embro)? ноя(?:бр[ья])?',
  'd[eé]c(?:ember|embre)? dez(?:ember|embro)? dic(?:iembre|embre)? дек(?:абр[ья])?',
];
const NAMED = `(?<!\\p{L})(?:${MONTHS.join(' ').replaceAll(' ', '|')})(?!\\p{L})\\.?`;
export const YEAR = '(?:19|20)\\d\\d';
const [MONTH, DAY] = ['(?:1[0-2]|0?[1-9])', '(?:[12]\\d|3[01]|0?[1-9])'];
const ANY_YEAR = `(?:${YEAR}|\\d\\d)`;
const DAYS = `${DAY}(?:st|nd|rd|th|er)?(?:[-–]${DAY}(?:st|nd|rd|th)?)?`;
const GAP = '(?:[,.]?[ _](?:de |of )?|[-.,])';
const TIME =
  '(?:(?:[-_ T]|,? at |, )(?:[0-2]?\\d(?:[-.:_][0-5]\\d){1,2}|[0-2]\\d[0-5]\\d[0-5]\\d)(?: ?[ap]m)?)?';

function anyOf(forms: string[]): RegExp {
  return new RegExp(`(?<![\\d#])(?:${forms.join('|')})${TIME}(?!\\d|\\.\\d)`, 'giu');
}

const WITH_YEAR = [
  `${YEAR}(?<a>[-._])${MONTH}\\k<a>${DAY}`,
  `${YEAR}[-.][01]\\d`,
  `${YEAR}(?:0[1-9]|1[0-2])[0-3]\\d`,
  `${MONTH}(?<b>[-._])${DAY}\\k<b>${ANY_YEAR}`,
  `${DAY}(?<c>[-._])${MONTH}\\k<c>${ANY_YEAR}`,
  `${NAMED}${GAP}?${DAYS}${GAP}${YEAR}`,
  `${DAYS}${GAP}?${NAMED}${GAP}?${YEAR}`,
  `${DAY}(?<d>[-.])${NAMED}\\k<d>\\d\\d`,
];
const DATES = anyOf(WITH_YEAR);
/** "Captain May 12" and "Annual 03-2019" are comics, but no album or scan is named so. */
const LIKELY_DATES = anyOf([
  ...WITH_YEAR,
  `${YEAR} [01]\\d [0-3]\\d`,
  `${YEAR}_[01]\\d`,
  `${MONTH}[-._]${YEAR}`,
  `${MONTH} ${DAY} (?!0\\d)${ANY_YEAR}`,
  // But not the volumes of "A Lie in April".
  `(?<!\\b(?:in|of)[ _])${NAMED}${GAP}?(?!0)${DAYS}`,
  `${DAYS}${GAP}?${NAMED}`,
]);

/** What follows a marker is no date: "Ch. 10-11-12", "No. 12 June 2019". */
export function withoutDates(
  text: string,
  isComic: boolean,
): { text: string; year: number | null } {
  let year: string | undefined;
  const rest = text.replace(isComic ? DATES : LIKELY_DATES, (date: string, ...found: unknown[]) => {
    const at = found.find((each) => typeof each === 'number') ?? 0;
    const isMarked = findMarkers(text.replaceAll('_', ' ')).some(
      ({ start, end }) => start < at && at < end,
    );
    if (isMarked && !new RegExp(`^${YEAR}`).test(date)) return date;
    year ??= new RegExp(`^${YEAR}|(?<!\\d)${YEAR}(?!\\d)`).exec(date)?.[0];
    return /\s/.test(text) ? ' ' : '.';
  });
  return { text: rest, year: year ? Number(year) : null };
}
