/** A page's words as running text: real spaces, and words rejoined where a line broke them. */
import { keepsHyphen } from './hyphens.ts';
import { type Box, enclosing, type PageText, type Word } from './model.ts';

/** Scripts that are written without spaces between words. */
export const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\u30fc\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
/** Those, and Korean, may be written in columns. */
export const MAY_RUN_DOWN = new RegExp(`[${UNSPACED}\\p{sc=Hangul}]`, 'u');
export const RIGHT_TO_LEFT =
  /[\p{sc=Hebrew}\p{sc=Arabic}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}](?<!\p{N})/u;
const UNSPACED_OR_ITS_PUNCTUATION = String.raw`[${UNSPACED}\u3000-\u303f\uff01-\uff1f]`;
const ENDS_UNSPACED = new RegExp(`${UNSPACED_OR_ITS_PUNCTUATION}$`, 'u');
const STARTS_UNSPACED = new RegExp(`^${UNSPACED_OR_ITS_PUNCTUATION}`, 'u');
/** ABBYY writes a line's hyphen as ¬, and black letter has ⸗. */
const BROKEN = /(?<=[\p{L}\p{M}\p{N}])[-\u00ad\u2010\u2011¬⸗]$/u;
/** What follows a hyphen that waits for a later word: "pre- and post-war", "Ein- und Ausgang". */
const SUSPENDS = /^(?:(?:and|or) \S+-|(?:und|oder) )/;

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

/** Whether a word that ends its line goes on in the first of the words that follow. */
function runsOn(word: Word, [next, later]: readonly Word[], endsParagraph: boolean): boolean {
  if (!next || !BROKEN.test(word.text) || SUSPENDS.test(`${next.text} ${later?.text}`))
    return false;
  // OCR often ends a paragraph at a column's foot, so a small letter joins across that too.
  if (endsParagraph) return /^\p{Ll}/u.test(next.text);
  // A number at the very end is the page's own.
  return (later ? /^[\p{L}\p{N}]/u : /^\p{L}/u).test(next.text);
}

/** One for each of the page's words, in the same order. */
export function flowOf({ paragraphs }: PageText): FlowWord[] {
  const all = paragraphs.flat(2);
  const flow: FlowWord[] = [];
  let line = 0;
  for (const lines of paragraphs) {
    const paragraphEnd = flow.length + lines.flat().length;
    for (const words of lines) {
      const lineEnd = flow.length + words.length;
      for (const word of words) {
        const { text, box } = word;
        const end = flow.length + 1;
        const next = all[end]?.text ?? '';
        if (end === lineEnd && runsOn(word, all.slice(end, end + 2), end === paragraphEnd)) {
          const hyphen = (word.keepsHyphen ?? keepsHyphen(text, next)) ? '-' : '';
          flow.push({ text: text.slice(0, -1) + hyphen, after: '', isBroken: true, box, line });
        } else {
          const space = ENDS_UNSPACED.test(text) && STARTS_UNSPACED.test(next) ? '' : ' ';
          const after = end === paragraphEnd ? '\n\n' : space;
          flow.push({ text, after, isBroken: false, box, line });
        }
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
