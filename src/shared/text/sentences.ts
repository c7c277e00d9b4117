import { type FlowWord, plainText } from './flow.ts';

/** Lists and tables have no full stops, and some voices give up on a long utterance. */
const MAX_WORDS = 60;
/** The platform's rules end a sentence at these, where a reader would not. */
const ABBREVIATION = /(?:^|[\s(])(?:\p{Lu}|Mrs?|Ms|Dr|St|Rev|Prof|Hon|Messrs|Wm|No|Vol|Fig)\.\s*$/u;

/** Positions in a page's flow. `end` is one past the last word. */
export interface Sentence {
  start: number;
  end: number;
  text: string;
}

/** A page's sentences, less those with nothing to pronounce. */
export function sentencesOf(flow: readonly FlowWord[]): Sentence[] {
  const whole = flow.map(({ text, after }) => text + after).join('');
  const ends = new Set<number>();
  for (const { index, segment } of new Intl.Segmenter(undefined, {
    granularity: 'sentence',
  }).segment(whole)) {
    if (!ABBREVIATION.test(segment)) ends.add(index + segment.length);
  }

  const sentences: Sentence[] = [];
  let [start, offset] = [0, 0];
  for (const [at, { text, after, isBroken }] of flow.entries()) {
    offset += text.length + after.length;
    const isTooLong = at - start >= MAX_WORDS && !isBroken;
    if (!ends.has(offset) && after !== '\n\n' && !isTooLong) continue;
    sentences.push({ start, end: at + 1, text: plainText(flow.slice(start, at + 1)) });
    start = at + 1;
  }
  return sentences.filter(({ text }) => /[\p{L}\p{N}]/u.test(text));
}
