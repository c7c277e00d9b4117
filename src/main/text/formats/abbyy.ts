import { type Box, enclosing, type Line } from '../../../shared/text/model.ts';
import { descendants, type XmlElement } from '../xml/elements.ts';
import { named, type OcrFormat, sizeAttributes } from './format.ts';

function boxOf({ attributes: { l, t, r, b } }: XmlElement): Box {
  return [Number(l), Number(t), Number(r), Number(b)];
}

/** A character's own text follows that of the alternatives that FineReader 10 may list inside it. */
function characterOf({ text, children }: XmlElement): string {
  const alternatives = children.at(-1)?.text ?? '';
  return (
    alternatives ? text.slice(text.lastIndexOf(alternatives) + alternatives.length) : text
  ).trim();
}

/**
 * FineReader 6 marks a word's start with `wordStart`, and 10 with `wordFirst`. Punctuation can be
 * marked too, so there a gap must bear the mark out. In Hebrew and Arabic the mark is on the
 * leftmost letter, which is the last, so only spaces part those words.
 */
function startsWord(character: XmlElement, previous: XmlElement): boolean {
  const { wordStart, wordFirst } = character.attributes;
  const isMarked = [wordStart, wordFirst].some((mark) => mark === 'true' || mark === '1');
  const pair = characterOf(previous) + characterOf(character);
  if (!isMarked || /\p{sc=Hebrew}|\p{sc=Arabic}/u.test(pair)) return false;
  const [, top, , bottom] = enclosing([previous, character].map(boxOf));
  const gap = boxOf(character)[0] - boxOf(previous)[2];
  return /^[\p{L}\p{N}]{2}$/u.test(pair) || gap > (bottom - top) / 4;
}

function toLine(line: XmlElement): Line {
  const words: XmlElement[][] = [];
  let previous: XmlElement | undefined;
  // A word's rejected readings hold characters too, and are not entered.
  const isLeaf = ({ name }: XmlElement): boolean =>
    name === 'charParams' || name === 'wordRecVariants';
  for (const character of descendants(line, isLeaf).filter(named('charParams'))) {
    const isSpace = characterOf(character) === '';
    if (!isSpace && (!previous || startsWord(character, previous))) words.push([]);
    if (!isSpace) words.at(-1)?.push(character);
    previous = isSpace ? undefined : character;
  }
  return words.map((word) => ({
    text: word.map(characterOf).join(''),
    box: enclosing(word.map(boxOf)),
  }));
}

/** ABBYY FineReader's XML, versions 6 and 10. */
export const abbyy: OcrFormat = {
  isPage: named('page'),
  pageStart: /<page[\s>]/g,
  pictureName: () => undefined,
  toText: (page) => ({
    ...sizeAttributes(page),
    paragraphs: descendants(page, named('par')).map((par) =>
      descendants(par, named('line')).map(toLine),
    ),
  }),
};
