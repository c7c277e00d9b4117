/** How a book spells its words where no line breaks them. The full-text index keeps the count. */
import { flowOf, type FlowWord } from './flow.ts';
import { keepsHyphen, type Usage } from './hyphens.ts';
import type { PageText, Word } from './model.ts';
import { tokenise } from './search.ts';

// The index takes these marks for letters, and no query has them.
const HYPHEN = '\u2010';
const ONLY_BROKEN = '¬';

/** How many pages of a book have the first token, and not the second. */
export type PageCount = (token: string, without: string) => number;

/** For the index: the page's compounds, and the words that it has only at the breaks of lines. */
export function spellingTokens(flow: readonly FlowWord[]): string[] {
  const whole = flow.filter(({ isBroken }, at) => !isBroken && !flow[at - 1]?.isBroken);
  const compounds = whole.flatMap(({ text }) => {
    const parts = text.split(/(?<=\p{L})[-\u2010\u2011⸗](?=\p{L})/u);
    return parts.slice(1).flatMap((part, at) => {
      const [first = '', second = ''] = [tokenise(parts[at] ?? '').at(-1), tokenise(part)[0]];
      return [first + HYPHEN + second, first + HYPHEN, HYPHEN + second];
    });
  });
  const broken = new Set(
    flow.flatMap(({ text, isBroken }, at) => {
      if (!isBroken) return [];
      const [first = '', second = ''] = [
        tokenise(text).at(-1),
        tokenise(flow[at + 1]?.text ?? '')[0],
      ];
      return [first, second, first + second];
    }),
  );
  if (broken.size > 0)
    for (const token of whole.flatMap(({ text }) => tokenise(text))) broken.delete(token);
  return [...new Set(compounds), ...[...broken].map((token) => ONLY_BROKEN + token)];
}

/** The same text, with the hyphen of each broken word judged by the rest of its book. */
export function withHyphensJudged(text: PageText, count: PageCount): PageText {
  const usage: Usage = (...halves) => {
    const token = halves.map((half) => tokenise(half).join('')).join(HYPHEN);
    return count(token, ONLY_BROKEN + token);
  };
  const [flow, words] = [flowOf(text), text.paragraphs.flat(2)];
  let at = 0;
  const judge = (word: Word): Word =>
    flow[at++]?.isBroken
      ? { ...word, keepsHyphen: keepsHyphen(word.text, words[at]?.text ?? '', usage) }
      : word;
  return {
    ...text,
    paragraphs: text.paragraphs.map((lines) => lines.map((line) => line.map(judge))),
  };
}
