import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { sentencesOf } from '../../src/shared/text/sentences.ts';
import { voicesFor } from '../../src/renderer/features/speech/use-voices.ts';
import { flowOf, plainText } from '../../src/shared/text/flow.ts';
import { matchingWords, parseQuery, snippetOf, tokenise } from '../../src/shared/text/search.ts';
import { pageText } from '../support/ocr.ts';

const flow = (source) => flowOf(pageText(source));

test.for([
  ['lines with a space, and paragraphs with a blank line', 'a b\nc\n\nd', 'a b c\n\nd'],
  ['a broken word', 'nega-\ntive', 'negative'],
  ["ABBYY's own hyphen", 'nega¬\ntive', 'negative'],
  ['a word broken at the foot of a column', 'nega-\n\ntive', 'negative'],
  ['a compound, keeping its hyphen', 'Anglo-\nSaxon', 'Anglo-Saxon'],
  ['capitals', 'INTRO-\nDUCTION', 'INTRODUCTION'],
  ['usual compounds', 'well-\nknown odd¬\nlooking', 'well-known odd-looking'],
  ['words that only start like them', 'self-\nish over-\nlooking', 'selfish overlooking'],
  ['a word that has another hyphen', 'mother-in-\nlaw', 'mother-in-law'],
  ['names and initials', 'Mc-\nDonald X-\nray', 'McDonald X-ray'],
  ['at a soft hyphen, whatever the word', 'well\u00ad\nknown', 'wellknown'],
  ['numbers', '1852-\n53 a 20-\nyear lease', '1852-53 a 20-year lease'],
  ["nothing to a page's number", 'nega-\n53', 'nega- 53'],
  ['nothing inside a line', 'pre- war', 'pre- war'],
  [
    'nothing to a conjunction',
    'pre-\nand post-war Ein-\nund Ausgang',
    'pre- and post-war Ein- und Ausgang',
  ],
  ['a word that ends like one', 'thous-\nand men', 'thousand men'],
  ['Japanese with no spaces', '吾輩 は\n猫 。 OK', '吾輩は猫。 OK'],
])('joins %s', ([, source, expected]) => {
  expect(plainText(flow(source))).toBe(expected);
});

test.for([
  ['Café ÉTÉ', 'cafe ete'],
  ['ﬁne Cæsar ſoft Straße', 'fine caesar soft strasse'],
  ["don't re\u00adad", 'don t read'],
  ['ΟΔΌΣ', 'οδοσ'],
  ['שָׁלוֹם', 'שלום'],
  ['東京ﾀﾜｰ2020', '東 京 タ ワ ー 2020'],
  ['हिन्दी', 'हिन्दी'],
])('folds %s', ([text, tokens]) => {
  expect(tokenise(text).join(' ')).toBe(tokens);
});

test('a query has words and phrases, and no other syntax', () => {
  expect(parseQuery('a “b c” -d* NOT "e')).toEqual([['a'], ['b', 'c'], ['d'], ['not'], ['e']]);
  expect(parseQuery('"" ( *')).toEqual([]);
});

test.for([
  ['proofsheets', [1, 2]],
  ['"the proof sheets"', [0, 1, 2]],
  ['"the proofsheets are"', [0, 1, 2, 3]],
  ['猫で', [4]],
  ['"are the"', []],
])('%s matches words %j', ([query, expected]) => {
  expect(matchingWords(flow('the proof-\nsheets are 吾輩は猫である'), parseQuery(query))).toEqual(
    expected,
  );
});

test('a snippet shows where the words come together', () => {
  const words = flow(`bog ${'x '.repeat(40)}wet bog ${'y '.repeat(40)}z`);
  const snippet = snippetOf(words, matchingWords(words, parseQuery('wet bog')));
  expect(snippet.map(({ text, isMatch }) => (isMatch ? `[${text}]` : text)).join('')).toMatch(
    /^… (x )+\[wet bog\]( y)+ …$/,
  );
});

test('sentences end at stops and paragraphs, but not at initials', () => {
  const sentences = sentencesOf(flow('PREFACE\n\nMr. S. Riggs came. He nega-\nted it!\n\n* *'));
  expect(sentences.map(({ text }) => text)).toEqual([
    'PREFACE',
    'Mr. S. Riggs came.',
    'He negated it!',
  ]);
});

test('every word with a letter is spoken once, in order', async () => {
  const piece = fc.constantFrom('word ', 'End. ', 'A. ', 'bro-\nken ', 'line\n', 'last\n\n');
  await fc.assert(
    fc.property(fc.array(piece, { maxLength: 150, size: 'max' }), (pieces) => {
      const words = flow(`${pieces.join('')}end`);
      const spoken = sentencesOf(words).flatMap(({ start, end }) =>
        [...words.keys()].slice(start, end),
      );
      expect(spoken).toEqual([...words.keys()]);
    }),
  );
});

test.for([
  ['ger', ['de-DE']],
  ['German', ['de-DE']],
  ['eng', ['en-GB', 'en-US']],
  ['unknown', ['en-GB', 'en-US', 'de-DE']],
])('a book in %s is read by %j', ([language, expected]) => {
  const voices = [
    { lang: 'en-US', default: false },
    { lang: 'de-DE', default: false },
    { lang: 'en-GB', default: true },
  ];
  expect(voicesFor(voices, language).map(({ lang }) => lang)).toEqual(expected);
});

test.for([
  ['كتاب قديمي', 'کتاب قدیمی'],
  ['سال ۱۳۰۲', '1302'],
  ['می\u200cخواهم', 'میخواهم'],
  ['می\u200cخواهم', '"می خواهم"'],
  ['пам\u02bcять', "пам'ять"],
  ['м’ята', 'м\u02bcята'],
  ['ґанок', 'ганок'],
  ['मेज़', 'मेज'],
  ['harbour¹² 1923⁴', 'harbour 1923'],
  ['5 km²', 'km2'],
])('%s is found as people type it: %s', ([written, typed]) => {
  const words = written.split(' ').map((text) => ({ text, box: [0, 0, 1, 1] }));
  const flow = flowOf({ width: 1, height: 1, paragraphs: [[words]] });
  expect(parseQuery(typed).map((term) => matchingWords(flow, [term]).length)).not.toContain(0);
});
