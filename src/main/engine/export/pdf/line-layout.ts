/**
 * Where the words of a line are set. Readers such as Poppler rebuild words and lines from positions
 * alone, and OCR's boxes are too ragged for that: they touch, overlap and differ in height.
 */
import {
  type FlowWord,
  MAY_RUN_DOWN,
  RIGHT_TO_LEFT,
  UNSPACED,
} from '../../../../shared/text/flow.ts';
import {
  type Box,
  enclosing,
  lineBand,
  MAX_LEVEL_RATIO,
  transposed,
} from '../../../../shared/text/model.ts';

/** As a share of the font's size. Poppler joins words that are closer than a tenth. */
const MIN_SPACE = 0.12;

const LEFT_TO_RIGHT_RUN = /[\p{N}\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}]+|./gsu;
const LONE_CHARACTER = new RegExp(`^[${UNSPACED}]$`, 'u');

interface PlacedWord {
  /** In visual order. */
  text: string;
  box: Box;
  /** A space follows it. */
  isSpaced: boolean;
}

export interface PlacedLine {
  /** It is a column, read from the top. */
  isDown: boolean;
  words: PlacedWord[];
}

/** A PDF holds letters as they lie from left to right, and readers put them back in order. */
function inVisualOrder(word: string): string {
  return RIGHT_TO_LEFT.test(word) ? (word.match(LEFT_TO_RIGHT_RUN) ?? []).reverse().join('') : word;
}

function runsDown(line: readonly FlowWord[]): boolean {
  const [left, top, right, bottom] = enclosing(line.map(({ box }) => box));
  const text = line.map((word) => word.text).join('');
  return (
    bottom - top > MAX_LEVEL_RATIO * (right - left) && text.length > 1 && MAY_RUN_DOWN.test(text)
  );
}

/** Makes a row of a column, and a column of a row. */
function transposedWord(word: PlacedWord): PlacedWord {
  return { ...word, box: transposed(word.box) };
}

/** Words share their line's height, or readers would take a change of it for a new line. */
function levelled(row: readonly PlacedWord[]): PlacedWord[] {
  const { lineTop, lineBottom, tallest, isLevel } = lineBand(row.map(({ box }) => box));
  return row.map(({ box: [left, top, right, bottom], ...word }) => ({
    ...word,
    box: isLevel
      ? [left, lineTop, right, lineBottom]
      : [left, (top + bottom - tallest) / 2, right, (top + bottom + tallest) / 2],
  }));
}

/** Ends each word a space before the next, or right at the next where no space belongs. */
function spaced(row: readonly PlacedWord[]): PlacedWord[] {
  // OCR cuts unspaced scripts into pieces of a character or two. Gaps between longer ones are real.
  const isInPieces = row.some(({ text }) => LONE_CHARACTER.test(text));
  return row.map((word, at) => {
    const [left, top, right, bottom] = word.box;
    const [next = left] = row[at + 1]?.box ?? [];
    if (next <= left) return word;
    const size = bottom - top;
    const beforeSpace = Math.max(next - MIN_SPACE * size, (left + next) / 2);
    const isJoined = !word.isSpaced && next - right < (isInPieces ? size : 0);
    const end = isJoined ? next : Math.min(right, word.isSpaced ? beforeSpace : next);
    return { ...word, box: [left, top, end, bottom] };
  });
}

/** PDFium cannot tell which way one character runs, and would end a column at it. */
function withoutLoneCharacters(row: readonly PlacedWord[]): PlacedWord[] {
  const isLone = ({ text }: PlacedWord): boolean => [...text].length === 1;
  const touches = (word: PlacedWord, next: PlacedWord | undefined): boolean =>
    !word.isSpaced && word.box[2] === next?.box[0];
  const words: PlacedWord[] = [];
  for (const [at, word] of row.entries()) {
    const last = words.at(-1);
    // It joins the next word if it can, so that no long run forms and drifts off its characters.
    const isLeftOver = isLone(word) && !touches(word, row[at + 1]);
    if (last && touches(last, word) && (isLone(last) || isLeftOver))
      words[words.length - 1] = {
        ...word,
        text: last.text + word.text,
        box: enclosing([last.box, word.box]),
      };
    else words.push(word);
  }
  return words;
}

function setRow(row: readonly PlacedWord[]): PlacedWord[] {
  return withoutLoneCharacters(spaced(levelled(row)));
}

/** Poppler still breaks up a line that slants by about 2° or more. */
export function layOut(line: readonly FlowWord[]): PlacedLine {
  const isDown = runsDown(line);
  const isMirrored = !isDown && line.some(({ text }) => RIGHT_TO_LEFT.test(text));
  const ordered = isMirrored ? line.toSorted((a, b) => a.box[0] - b.box[0]) : line;
  const words = ordered.map(({ text, after, isBroken, box }, at) => ({
    text: inVisualOrder(isBroken && !text.endsWith('-') ? `${text}-` : text),
    box,
    isSpaced: at < line.length - 1 && (isMirrored || after !== ''),
  }));
  return {
    isDown,
    words: isDown ? setRow(words.map(transposedWord)).map(transposedWord) : setRow(words),
  };
}
