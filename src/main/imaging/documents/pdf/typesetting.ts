/** Undoes what typesetters do to a word: accents and vowel points set apart, and a footnote's number set against it. */
import type { Size } from '../../../../shared/model/item.ts';
import { type Box, turnedBox } from '../../../../shared/text/model.ts';
import type { Glyph } from './glyphs.ts';

/** TeX draws each of these over or under its letter. */
const COMBINING: Partial<Record<string, string>> = {
  ...{ '`': '\u0300', '´': '\u0301', ˆ: '\u0302', '^': '\u0302', '˜': '\u0303', '~': '\u0303' },
  ...{ '¯': '\u0304', ˉ: '\u0304', '˘': '\u0306', '˙': '\u0307', '¨': '\u0308', '˚': '\u030a' },
  ...{ '˝': '\u030b', ˇ: '\u030c', '¸': '\u0327', '˛': '\u0328' },
};
const DOTTED: Partial<Record<string, string>> = { ı: 'i', ȷ: 'j' };
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
/** Hebrew stacks a vowel, a dot and a cantillation mark on one letter. */
const MAX_MARKS = 4;

/** As shares of the font's size. */
const GAP = {
  /** Where a file writes its spaces, a gap parts words only if it is as wide as one between columns. */
  besideSpaces: 0.6,
  withoutSpaces: 0.18,
};
const RAISED = { maxSize: 0.85, minRise: 0.15, maxRise: 0.8 };

type Upright = (glyph: Glyph) => Box;

function isOnSameLine(a: Glyph, b: Glyph): boolean {
  return (
    a.rotation === b.rotation && Math.abs(a.baseline - b.baseline) < 0.8 * Math.max(a.em, b.em)
  );
}

function markOf({ text, isInSpan }: Glyph): string | undefined {
  return isInSpan ? undefined : (COMBINING[text] ?? (/^\p{Mn}$/u.test(text) ? text : undefined));
}

/** The nearest letter before or after a mark, if the mark's middle lies over it. */
function letterUnder(
  glyphs: readonly Glyph[],
  at: number,
  step: number,
  upright: Upright,
): Glyph | undefined {
  const mark = glyphs[at];
  const near = Array.from({ length: MAX_MARKS }, (_, count) => glyphs[at + step * (count + 1)]);
  const letter = near.find((glyph) => !glyph || !markOf(glyph));
  if (!mark || !letter || !/^\p{L}/u.test(letter.text) || !isOnSameLine(mark, letter))
    return undefined;
  const [[markLeft, , markRight], [left, , right]] = [upright(mark), upright(letter)];
  const middle = (markLeft + markRight) / 2;
  return left < middle && middle < right ? letter : undefined;
}

/** Returns the glyphs that are left, and those beside which PDFium's guess of a space is in doubt. */
function joinMarks(
  glyphs: readonly Glyph[],
  upright: Upright,
): { kept: Glyph[]; doubted: Set<Glyph> } {
  const [kept, doubted]: [Glyph[], Set<Glyph>] = [[], new Set()];
  const marks = new Map<Glyph, string>();
  for (const [at, glyph] of glyphs.entries()) {
    const [mark, last] = [markOf(glyph), kept.at(-1)];
    // An accent over nothing is a quotation mark, but a point is always some letter's.
    const isPoint = mark === glyph.text && last && !last.isSpaced && isOnSameLine(glyph, last);
    const letter =
      mark &&
      (letterUnder(glyphs, at, -1, upright) ??
        letterUnder(glyphs, at, 1, upright) ??
        (isPoint && last));
    if (!letter) {
      kept.push(glyph);
      continue;
    }
    marks.set(letter, (marks.get(letter) ?? '') + mark);
    doubted.add(letter);
    if (!last) continue;
    doubted.add(last);
    last.ends = last.ends === 'line' ? 'line' : (glyph.ends ?? last.ends);
    last.isSpaced ||= glyph.isSpaced;
  }
  for (const [letter, own] of marks)
    letter.text = ((DOTTED[letter.text] ?? letter.text) + own).normalize();
  return { kept, doubted };
}

/** PDFium measures a gap from the last thing drawn, which may be a mark or a span's first glyph. */
function dropFalseSpaces(
  glyphs: readonly Glyph[],
  doubted: ReadonlySet<Glyph>,
  upright: Upright,
): void {
  const minGap = glyphs.some(({ isSpaced }) => isSpaced) ? GAP.besideSpaces : GAP.withoutSpaces;
  for (const [at, glyph] of glyphs.entries()) {
    const next = glyphs[at + 1];
    if (!next || !glyph.ends || !isOnSameLine(glyph, next)) continue;
    if (![glyph, next].some((each) => each.isInSpan || doubted.has(each))) continue;
    const [[left, , right], [nextLeft, , nextRight]] = [upright(glyph), upright(next)];
    const gap = Math.max(nextLeft - right, left - nextRight);
    glyph.ends = glyph.isSpaced || gap > minGap * glyph.em ? 'word' : undefined;
  }
}

function isRaisedBeside(glyph: Glyph, other: Glyph | undefined): boolean {
  if (!other || other.rotation !== glyph.rotation) return false;
  const rise = (other.baseline - glyph.baseline) / other.em;
  return glyph.em < RAISED.maxSize * other.em && rise > RAISED.minRise && rise < RAISED.maxRise;
}

/** Small raised digits become Unicode's own, which a search takes for a word apart. */
function raiseDigits(glyphs: readonly Glyph[]): void {
  for (let start = 0; start < glyphs.length; start++) {
    const first = glyphs[start];
    if (!first || !/^\d$/.test(first.text)) continue;
    const digits = [first];
    for (
      let next;
      (next = glyphs[start + 1]) && /^\d$/.test(next.text) && next.em === first.em;
      start++
    )
      digits.push(next);
    const neighbours = [glyphs[start - digits.length], glyphs[start + 1]];
    if (!neighbours.some((other) => isRaisedBeside(first, other))) continue;
    for (const digit of digits) digit.text = SUPERSCRIPTS.charAt(Number(digit.text));
  }
}

/** It changes the glyphs that it is given. */
export function asWritten(glyphs: readonly Glyph[], size: Size): Glyph[] {
  const upright: Upright = ({ box, rotation }) => turnedBox(box, size, rotation);
  const { kept, doubted } = joinMarks(glyphs, upright);
  dropFalseSpaces(kept, doubted, upright);
  raiseDigits(kept);
  return kept;
}
