/** A page's words as running text: real spaces, and words rejoined where a line broke them. */
import { type Box, enclosing, type PageText } from './model.ts';

/** Scripts that are written without spaces between words. */
export const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\u30fc\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
/** Those, and Korean, may be written in columns. */
export const MAY_RUN_DOWN = new RegExp(`[${UNSPACED}\\p{sc=Hangul}]`, 'u');
const UNSPACED_OR_ITS_PUNCTUATION = String.raw`[${UNSPACED}\u3000-\u303f\uff01-\uff1f]`;
const ENDS_UNSPACED = new RegExp(`${UNSPACED_OR_ITS_PUNCTUATION}$`, 'u');
const STARTS_UNSPACED = new RegExp(`^${UNSPACED_OR_ITS_PUNCTUATION}`, 'u');
/** ABBYY writes a line's hyphen as ¬, and black letter has ⸗. */
const BROKEN = /(?<=[\p{L}\p{M}])[-\u00ad\u2010¬⸗]$/u;

export interface FlowWord {
  /** Without the hyphen, if that was only the line's. */
  text: string;
  /** What stands between it and the next word. */
  after: '' | ' ' | '\n\n';
  /** Whether the line broke a word here. */
  isBroken: boolean;
  box: Box;
  /** Counts lines through the page. */
  line: number;
}

function link(word: FlowWord, next: FlowWord, endsParagraph: boolean): void {
  // OCR often ends a paragraph at a column's foot, so a small letter joins across that too.
  const continues = (endsParagraph ? /^\p{Ll}/u : /^\p{L}/u).test(next.text);
  if (next.line !== word.line && continues && BROKEN.test(word.text)) {
    const isCompound = /\p{Ll}.$/u.test(word.text) && /^\p{Lu}/u.test(next.text);
    const text = word.text.slice(0, -1) + (isCompound ? '-' : '');
    Object.assign(word, { text, after: '', isBroken: true });
  } else if (endsParagraph) word.after = '\n\n';
  else word.after = ENDS_UNSPACED.test(word.text) && STARTS_UNSPACED.test(next.text) ? '' : ' ';
}

/** One for each of the page's words, in the same order. */
export function flowOf({ paragraphs }: PageText): FlowWord[] {
  const flow: FlowWord[] = [];
  let line = 0;
  for (const lines of paragraphs) {
    const paragraphStart = flow.length;
    for (const words of lines) {
      for (const { text, box } of words) {
        const word: FlowWord = { text, after: '\n\n', isBroken: false, box, line };
        const previous = flow.at(-1);
        if (previous) link(previous, word, flow.length === paragraphStart);
        flow.push(word);
      }
      line++;
    }
  }
  return flow;
}

export function plainText(words: readonly FlowWord[]): string {
  return words
    .map(({ text, after }) => text + after)
    .join('')
    .trimEnd();
}

/** One box for each line that some words lie on. */
export function lineBoxes(words: readonly FlowWord[]): Box[] {
  const lines = Map.groupBy(words, ({ line }) => line);
  return [...lines.values()].map((line) => enclosing(line.map(({ box }) => box)));
}
