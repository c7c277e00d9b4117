/** What a query matches. The index and the highlights both go by this, so they always agree. */
import { type FlowWord, UNSPACED } from './flow.ts';
import type { Snippet } from './model.ts';

/** Each character of an unspaced script is a token, so that a phrase finds a word inside a run. */
const SINGLE = String.raw`${UNSPACED}\p{sc=Hangul}`;
const TOKEN = new RegExp(String.raw`[${SINGLE}]|[[\p{L}\p{N}\p{M}]--[${SINGLE}]]+`, 'gv');
/** Latin, Greek and Cyrillic accents, Hebrew and Arabic vowel points, Hindi's dot, and invisible characters. */
const IGNORED = /[\u0300-\u036f]|(?=\p{Mn})[\u0591-\u05c7\u0610-\u06ed\u093c]|[\u0640\p{Cf}]/gu;
/** Letters that Unicode does not take apart, or that one keyboard has in place of another's. */
const FOLDED: Partial<Record<string, string>> = {
  ...{ ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', ł: 'l', đ: 'd', ħ: 'h', ı: 'i', ς: 'σ', ґ: 'г' },
  // Arabic's two forms of yeh and its kaf as Persian's, then a heh and an alef that have codes of their own.
  ...{
    '\u064a': '\u06cc',
    '\u0649': '\u06cc',
    '\u0643': '\u06a9',
    '\u06d5': '\u0647',
    '\u0671': '\u0627',
  },
  // Unicode counts these apostrophes as letters.
  ...{ '\u02b9': ' ', '\u02bb': ' ', '\u02bc': ' ', '\u02bd': ' ' },
};
const FOLDABLE = new RegExp(`[${Object.keys(FOLDED).join('')}]`, 'g');
/** Arabic's and Persian's. In each, the code points run from one that ends in hex 0. */
const EASTERN_DIGIT = /[\u0660-\u0669\u06f0-\u06f9]/g;
/** A footnote's number, but not the power in m² or km³. */
const RAISED_NUMBER = /(?!(?<=(?<!\p{L})[cdkm]?m)[²³](?![⁰¹²³⁴-⁹]))[⁰¹²³⁴-⁹]+/gu;
/** Persian has this between the parts of a word, where many type a space, or nothing. */
const HALF_SPACE = '\u200c';

/** How far a phrase may reach on each side of a broken word, when it has that as two words. */
const WORDS_AROUND_BREAK = 10;
const SNIPPET_WORDS_BEFORE = 6;
const SNIPPET_WORDS = 20;

/** Each term is a run of tokens that must stand together. All terms must be on the page. */
export type Query = string[][];

/** A token, and the positions in the flow of the words that it was made from. */
interface Token {
  text: string;
  words: number[];
}

/** Without case, accents or ligatures. */
export function tokenise(text: string): string[] {
  if (/^[a-z0-9]+$/i.test(text)) return [text.toLowerCase()];
  const plain = text
    .replace(RAISED_NUMBER, ' $& ')
    .normalize('NFKD')
    .toLowerCase()
    .replace(IGNORED, '');
  const folded = plain
    .replace(FOLDABLE, (letter) => FOLDED[letter] ?? letter)
    .replace(EASTERN_DIGIT, (digit) => String(digit.charCodeAt(0) % 16));
  return folded.normalize('NFC').match(TOKEN) ?? [];
}

/** Words, and phrases in quotes. Nothing else is syntax, and a quote with no partner is ignored. */
export function parseQuery(text: string): Query {
  const terms = text.replace(/[“”„«»]/g, '"').match(/"[^"]*"|[^\s"]+/g) ?? [];
  return terms.map(tokenise).filter((tokens) => tokens.length > 0);
}

/**
 * The page read with its broken words rejoined, then the surroundings of each break with its word in
 * two: "proof-" and "sheets" may as well be two words as one. Which of these the flow shows does not
 * count, as that depends on the rest of the book.
 */
function readingsOf(flow: readonly FlowWord[]): Token[][] {
  const rejoined: Token[] = [];
  const breaks: { place: number; halves: Token[] }[] = [];
  for (const [at, word] of flow.entries()) {
    const tokens = tokenise(word.text).map((text): Token => ({ text, words: [at] }));
    const [head, tail] = [rejoined.at(-1), tokens[0]];
    if (
      flow[at - 1]?.isBroken &&
      head &&
      tail &&
      !/\p{N}/u.test(head.text.slice(-1) + tail.text[0])
    ) {
      breaks.push({ place: rejoined.length - 1, halves: [head, tail] });
      rejoined.pop();
      tokens[0] = { text: head.text + tail.text, words: [...head.words, at] };
    }
    for (const token of tokens) rejoined.push(token);
  }
  const inTwo = breaks.map(({ place, halves }) => [
    ...rejoined.slice(Math.max(0, place - WORDS_AROUND_BREAK), place),
    ...halves,
    ...rejoined.slice(place + 1, place + 1 + WORDS_AROUND_BREAK),
  ]);
  const inParts = flow.some(({ text }) => text.includes(HALF_SPACE))
    ? [
        flow.flatMap((word, at) =>
          tokenise(word.text.replaceAll(HALF_SPACE, ' ')).map((text) => ({ text, words: [at] })),
        ),
      ]
    : [];
  return [rejoined, ...inTwo, ...inParts];
}

/** What the full-text index holds for a page. No query has the token that parts the readings. */
export function indexText(flow: readonly FlowWord[]): string {
  return readingsOf(flow)
    .map((tokens) => tokens.map(({ text }) => text).join(' '))
    .join(' ¶ ');
}

/** The positions in the flow of the words that match any term, in order. */
export function matchingWords(flow: readonly FlowWord[], query: Query): number[] {
  const matched = new Set<number>();
  for (const tokens of readingsOf(flow)) {
    for (const term of query) {
      for (const start of tokens.keys()) {
        if (!term.every((text, offset) => tokens[start + offset]?.text === text)) continue;
        for (const { words } of tokens.slice(start, start + term.length))
          words.forEach((at) => matched.add(at));
      }
    }
  }
  return [...matched].sort((a, b) => a - b);
}

/** The words around the densest of the matches. */
export function snippetOf(flow: readonly FlowWord[], matches: readonly number[]): Snippet {
  const reach = SNIPPET_WORDS - SNIPPET_WORDS_BEFORE;
  const varieties = matches.map((first, place) => {
    const near = matches.slice(place, place + reach).filter((at) => at < first + reach);
    return new Set(near.map((at) => flow[at]?.text.toLowerCase())).size;
  });
  const densest = varieties.indexOf(varieties.reduce((most, each) => Math.max(most, each), 0));
  let start = Math.max(0, (matches[densest] ?? 0) - SNIPPET_WORDS_BEFORE);
  let end = Math.min(flow.length, start + SNIPPET_WORDS);
  while (flow[start - 1]?.isBroken) start--;
  while (flow[end - 1]?.isBroken) end++;

  const matched = new Set(matches);
  const snippet: Snippet = [];
  const add = (text: string, isMatch: boolean): void => {
    const last = snippet.at(-1);
    if (last?.isMatch === isMatch) last.text += text;
    else if (text) snippet.push({ text, isMatch });
  };
  add(start > 0 ? '… ' : '', false);
  for (const [offset, { text, after }] of flow.slice(start, end).entries()) {
    const at = start + offset;
    add(text, matched.has(at));
    if (after && at < end - 1) add(' ', matched.has(at) && matched.has(at + 1));
  }
  add(end < flow.length ? ' …' : '', false);
  return snippet;
}
