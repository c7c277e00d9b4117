/**
 * Undoes what typesetters do to a word: accents and vowel points set apart from their letters, and a
 * footnote's number set against it. PDFium's order and spaces go wrong around these, so positions decide.
 */
import { lowerBound } from '../../../../shared/model/binary-search.ts';
import type { Size } from '../../../../shared/model/item.ts';
import { RIGHT_TO_LEFT } from '../../../../shared/text/flow.ts';
import { turnedBox } from '../../../../shared/text/model.ts';
import type { Glyph } from './glyphs.ts';

/** TeX draws each of these over or under its letter. */
const COMBINING: Partial<Record<string, string>> = {
  ...{ '`': '\u0300', '´': '\u0301', ˆ: '\u0302', '^': '\u0302', '˜': '\u0303', '~': '\u0303' },
  ...{ '¯': '\u0304', ˉ: '\u0304', '˘': '\u0306', '˙': '\u0307', '¨': '\u0308', '˚': '\u030a' },
  ...{ '˝': '\u030b', ˇ: '\u030c', '¸': '\u0327', '˛': '\u0328' },
};
/** Combining accents, and the points of Hebrew and Arabic. The signs of Indian scripts are in order already. */
const MARKS = /^(?:(?=\p{Mn})[\u0300-\u036f\u0591-\u06ed])+$/u;
const DOTTED: Partial<Record<string, string>> = { ı: 'i', ȷ: 'j' };
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

// As shares of the font's size.
const MAX_RISE = 0.8;
const RAISED = { maxSize: 0.85, minRise: 0.15, maxGap: 0.5 };
/** A span's box fits its ink, so it leaves more of a gap. */
const MIN_GAP = { betweenGlyphs: 0.15, forEachSpan: 0.035 };

/** A glyph on its row, as that lies once it is upright. */
interface Placed {
  glyph: Glyph;
  left: number;
  right: number;
  /** Something that was drawn beside it may have misled PDFium. */
  isDoubted: boolean;
}

const middleOf = ({ left, right }: Pick<Placed, 'left' | 'right'>): number => (left + right) / 2;
const byMiddle = (a: Placed, b: Placed): number => middleOf(a) - middleOf(b);

/** Runs of glyphs on one baseline, or raised above it. */
function inRows(glyphs: readonly Glyph[]): Glyph[][] {
  const rows: Glyph[][] = [];
  let level: Glyph | undefined;
  for (const glyph of glyphs) {
    const rise =
      level?.rotation === glyph.rotation &&
      Math.abs(level.baseline - glyph.baseline) / Math.max(level.em, glyph.em);
    if (rise === false || !(rise < MAX_RISE)) rows.push([]);
    if (rows.at(-1)?.push(glyph) === 1 || !MARKS.test(glyph.text)) level = glyph;
  }
  return rows;
}

/** Gives each mark to the letter that it lies over. An accent over nothing is a quotation mark. */
function withMarksJoined(row: readonly Placed[]): Placed[] {
  // One with a space after it is a speck that OCR took for a word.
  const markOf = ({ glyph: { text, space } }: Placed): string | undefined =>
    MARKS.test(text) ? text : space ? undefined : COMBINING[text];
  const letters = row
    .filter((each) => /^\p{L}/u.test(each.glyph.text) && !markOf(each))
    .sort(byMiddle);
  const kept: Placed[] = [];
  for (const placed of row) {
    const [mark, middle] = [markOf(placed), middleOf(placed)];
    const after = mark ? lowerBound(letters, (letter) => middleOf(letter) >= middle) : -1;
    const near = [letters[after - 1], letters[after]].flatMap((letter) => letter ?? []);
    const under = near.find(({ left, right }) => left < middle && middle < right);
    const glyph = (under ?? (mark === placed.glyph.text ? near[0] : undefined))?.glyph;
    const last = kept.at(-1);
    if (glyph) glyph.text = (DOTTED[glyph.text] ?? glyph.text) + mark;
    else kept.push(placed);
    if (glyph && last) last.isDoubted = true;
  }
  return kept;
}

/** TeX's stroke for Polish ł has the code of a space, and its letter is drawn over it. */
function hasStroke(glyph: Glyph, { space, object }: Glyph): boolean {
  const [left = 0, , right = 0] = space ?? [];
  const middle = middleOf({ left, right });
  return (
    /^l$/i.test(glyph.text) &&
    object === glyph.object &&
    right - left > glyph.em / 5 &&
    glyph.box[0] < middle &&
    middle < glyph.box[2] &&
    glyph.rotation === 0
  );
}

function isRaised({ glyph, left, right }: Placed, other: Placed | undefined): boolean {
  if (!other) return false;
  const { em, baseline } = other.glyph;
  const isBeside = Math.max(left - other.right, other.left - right) < RAISED.maxGap * em;
  return (
    isBeside && glyph.em < RAISED.maxSize * em && baseline - glyph.baseline > RAISED.minRise * em
  );
}

/** One raised letter after a word marks a note. Several end an ordinal or an abbreviation. */
function partNoteLetters(row: readonly Placed[]): void {
  for (const [at, placed] of row.entries()) {
    const [{ glyph }, before] = [placed, row[at - 1]];
    const isAlone = glyph.ends !== undefined || row[at + 1]?.glyph.em !== glyph.em;
    if (!before || !isAlone || !/^[a-z]$/.test(glyph.text) || !isRaised(placed, before)) continue;
    const word = row.slice(Math.max(0, at - 3), at).map((each) => each.glyph.text);
    if (/^\p{Ll}{3}$/u.test(word.join(''))) before.glyph.ends = 'word';
  }
}

/** Small raised digits become Unicode's own, which a search takes for a word apart. */
function raiseDigits(row: readonly Placed[]): void {
  const isDigit = (at: number): boolean => /^\d$/.test(row[at]?.glyph.text ?? '');
  for (let [start, end] = [0, 1]; start < row.length; start = end++) {
    const first = row[start];
    if (!first || !isDigit(start)) continue;
    while (isDigit(end) && row[end]?.glyph.em === first.glyph.em) end++;
    if (!isRaised(first, row[start - 1]) && !isRaised(row[end - 1] ?? first, row[end])) continue;
    for (const { glyph } of row.slice(start, end))
      glyph.text = SUPERSCRIPTS.charAt(Number(glyph.text));
    for (const placed of row.slice(Math.max(0, start - 1), end)) placed.isDoubted = true;
  }
}

/** Where the middles of the spaces lie that the file itself draws. */
function spacesOn(row: readonly Glyph[], size: Size): number[] {
  return row
    .flatMap(({ space, rotation, baseline }) => {
      const [left = 0, top = 0, right = 0, bottom = 0] = space
        ? turnedBox(space, size, rotation)
        : [];
      return right > left && top <= baseline && baseline <= bottom + 1
        ? middleOf({ left, right })
        : [];
    })
    .sort((a, b) => a - b);
}

function areApart(a: Placed, b: Placed, spaces: readonly number[]): boolean {
  const [first, second] = byMiddle(a, b) < 0 ? [a, b] : [b, a];
  const space = spaces[lowerBound(spaces, (middle) => middle > middleOf(first))] ?? Infinity;
  const share = MIN_GAP.betweenGlyphs + MIN_GAP.forEachSpan * (+a.glyph.isSpan + +b.glyph.isSpan);
  return (
    space < middleOf(second) || second.left - first.right > share * Math.max(a.glyph.em, b.glyph.em)
  );
}

/** Word by word from the left, with the letters of each in the order in which they are read. */
function byPosition(row: readonly Placed[], spaces: readonly number[]): Glyph[] {
  const words: Glyph[][] = [];
  const sorted = row.toSorted(byMiddle);
  for (const [at, placed] of sorted.entries()) {
    const before = sorted[at - 1];
    if (!before || areApart(before, placed, spaces)) words.push([]);
    words.at(-1)?.push({ ...placed.glyph, ends: undefined });
  }
  return words.flatMap((word) => {
    const goesRightwards = ({ text }: Glyph): boolean =>
      /[\p{L}\p{N}]/u.test(text) && !RIGHT_TO_LEFT.test(text);
    const runs: Glyph[][] = [];
    for (const [at, glyph] of word.entries()) {
      const before = word[at - 1];
      if (!before || !goesRightwards(before) || !goesRightwards(glyph)) runs.push([]);
      runs.at(-1)?.push(glyph);
    }
    const inOrder = word.some(({ text }) => RIGHT_TO_LEFT.test(text))
      ? runs.reverse().flat()
      : word;
    return inOrder.map((glyph, at) =>
      at === word.length - 1 ? { ...glyph, ends: 'word' as const } : glyph,
    );
  });
}

function joinStrokes(glyphs: readonly Glyph[]): void {
  for (const [at, glyph] of glyphs.entries()) {
    const before = glyphs[at - 1];
    if (!before || !hasStroke(glyph, before)) continue;
    glyph.text = glyph.text === 'l' ? 'ł' : 'Ł';
    const isApart = glyph.box[0] - before.box[2] > MIN_GAP.betweenGlyphs * glyph.em;
    Object.assign(before, { space: undefined, ends: isApart ? 'word' : undefined });
  }
}

function mended(glyphs: Glyph[], size: Size): Glyph[] {
  joinStrokes(glyphs);
  const isPlain = ({ text, isSpan, em }: Glyph): boolean =>
    !isSpan && em === glyphs[0]?.em && !COMBINING[text] && !MARKS.test(text);
  if (glyphs.every(isPlain)) return glyphs;
  const ending = glyphs.at(-1)?.ends;
  const row = withMarksJoined(
    glyphs.map((glyph): Placed => {
      const [left, , right] = turnedBox(glyph.box, size, glyph.rotation);
      return { glyph, left, right, isDoubted: glyph.isSpan };
    }),
  );
  raiseDigits(row);
  const spaces = spacesOn(glyphs, size);
  for (const [at, placed] of row.entries()) {
    const next = row[at + 1];
    if (next && (placed.isDoubted || next.glyph.isSpan))
      placed.glyph.ends = areApart(placed, next, spaces) ? 'word' : undefined;
  }
  partNoteLetters(row);
  const isTangled =
    (row.length < glyphs.length || glyphs.some(({ isSpan }) => isSpan)) &&
    glyphs.some(({ text }) => RIGHT_TO_LEFT.test(text));
  const kept = isTangled ? byPosition(row, spaces) : row.map(({ glyph }) => glyph);
  return kept.map((glyph, at) => ({
    ...glyph,
    text: glyph.text.normalize(),
    ends: at === kept.length - 1 ? ending : glyph.ends,
  }));
}

/** It changes the glyphs that it is given. */
export function asWritten(glyphs: readonly Glyph[], size: Size): Glyph[] {
  return inRows(glyphs).flatMap((row) => mended(row, size));
}
