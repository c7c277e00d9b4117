import { expect } from 'vitest';
import { flowOf, plainText } from '../../src/shared/text/flow.ts';
import { turnedText } from '../../src/shared/text/model.ts';
import { parseQuery } from '../../src/shared/text/search.ts';
import { zipleaf } from '../support/cli.ts';
import { test as base } from '../support/engine-test.ts';
import { onePagePdf, stream, textPdf, typeset } from '../support/pdf-files.ts';

const test = base.extend({
  read: ({ workspace, openEngine }, use) =>
    use(async (pages, catalog?) => {
      const path = await workspace.file('a.pdf', textPdf(pages, [300, 400], catalog));
      const { text } = await openEngine().open([path]);
      await text.read();
      return text;
    }),
});

const LINES = ['Mosses are an exam-', 'ple of plants that', 'have no roots.', '', 'Ferns do.'];
const TEXT = 'Mosses are an example of plants that have no roots.\n\nFerns do.';
const TURNS = [0, 90, 180, 270];

test.for(['line', 'word', 'letter'])(
  'text that is drawn a %s at a time is in order, however it and its page are turned',
  async (by, { read }) => {
    const ways = TURNS.flatMap((turned) => TURNS.map((rotate) => ({ turned, rotate })));
    const text = await read(
      ways.map(({ turned, rotate }) => ({ rotate, drawing: typeset(LINES, { turned, by }) })),
    );
    for (const [index, { turned, rotate }] of ways.entries()) {
      const page = text.page(index);
      expect(plainText(flowOf(page))).toBe(TEXT);
      expect(page.rotation ?? 0).toBe((360 + turned - rotate) % 360);
      const [left, , right] = turnedText(page, page.rotation ?? 0).paragraphs[0][0][0].box;
      expect(right - left).toBeCloseTo((6 * 7.2 * 300) / 72, -1);
    }
    expect(text.search(parseQuery('"example of plants that have"'))).toEqual([...ways.keys()]);
  },
);

test('a sideways table keeps its order and its place between upright lines', async ({ read }) => {
  const [head, foot] = [typeset(['Head'], { top: 380 }), typeset(['Foot'], { top: 5 })];
  const text = await read(
    TURNS.map((turned) => ({ drawing: [head, typeset(LINES, { turned }), foot].join('\n') })),
  );
  expect(TURNS.map((_, index) => plainText(flowOf(text.page(index))))).toEqual(
    TURNS.map(() => `Head\n\n${TEXT}\n\nFoot`),
  );
});

test('lines run rightwards in a book that is bound on the right', async ({ read }) => {
  const drawing = typeset(['Part 12 [of 3], moss.']);
  const text = await read(
    TURNS.map((rotate) => ({ drawing, rotate })),
    '/ViewerPreferences << /Direction /R2L >>',
  );
  expect(TURNS.map((_, index) => plainText(flowOf(text.page(index))))).toEqual(
    TURNS.map(() => 'Part 12 [of 3], moss.'),
  );
  expect(text.page(1).rotation).toBe(270);
});

test('slanted type, and type of a negative size, is upright', async ({ read }) => {
  const text = await read([
    { drawing: 'BT /F 12 Tf 1 0 1.2 1 20 270 Tm (Peat) Tj ET' },
    { drawing: 'BT /F -12 Tf -1 0 0 -1 20 270 Tm (Peat) Tj ET' },
  ]);
  expect([text.page(0).rotation, text.page(1).rotation]).toEqual([undefined, undefined]);
});

const hexOf = (text) => Buffer.from(text, 'utf16le').swap16().toString('hex');
const span = (text, drawing) => `/Span << /ActualText <feff${hexOf(text)}> >> BDC ${drawing} EMC`;
const at = (x, text, y = 50) => `1 0 0 1 ${x} ${y} Tm (${text}) Tj`;

/** The words of a page in Courier of 10 points, whose letters `means` may give other meanings. */
async function wordsIn({ workspace, openEngine }, drawing, means = {}, more = {}) {
  const pairs = Object.entries(means).map(
    ([code, text]) => `<${Buffer.from(code).toString('hex')}> <${hexOf(text)}>`,
  );
  const map = `begincmap 1 begincodespacerange <00> <ff> endcodespacerange ${pairs.length} beginbfchar ${pairs.join('\n')} endbfchar endcmap`;
  const pdf = onePagePdf({
    ...more,
    size: [300, 100],
    page: `/Resources << /Font << /F 5 0 R >> >> ${more.page ?? ''}`,
    drawing: `BT /F 10 Tf ${drawing} ET`,
    objects: [
      '<< /Type /Font /Subtype /Type1 /BaseFont /Courier /ToUnicode 6 0 R >>',
      stream('', map),
      ...(more.objects ?? []),
    ],
  });
  const { text } = await openEngine().open([await workspace.file('a.pdf', pdf)]);
  await text.read();
  return plainText(flowOf(text.page(0))).replace(/\s+/g, ' ');
}

const HEBREW = { a: 'א', b: 'ב', c: 'ג', d: 'ד' };

test.for([
  [
    'an accent before its letter',
    '20 50 Td [(Z\\310) 600 (urich caf\\302) 600 (e)] TJ',
    {},
    'Zürich café',
  ],
  ['an accent over a dotless i', '20 50 Td [(na\\310) 600 (\\365ve)] TJ', {}, 'naïve'],
  [
    "a capital's raised accent",
    `${at(20, 'the')} ${at(44, '\\302', 52.5)} ${at(44, 'Ecole here')}`,
    {},
    'the École here',
  ],
  ['a stroke under an l', '20 50 Td [(Wroc ) 600 (law all lit)] TJ', {}, 'Wrocław all lit'],
  ["a note's letter", `${at(20, 'the pier')} /F 7 Tf 4 Ts (a) Tj`, {}, 'the pier a'],
  ['a long name in Hebrew', at(20, 'THANK dc cb ba TODAY'), HEBREW, 'THANK אב בג גד TODAY'],
  ['a small number far off', `${at(20, 'Title')} /F 7 Tf ${at(200, '45', 54)}`, {}, 'Title 45'],
  ['accents that stand for quotes', at(20, 'said \\301go\\302 on'), {}, 'said `go´ on'],
  [
    "a footnote's number",
    `${at(20, 'B12 in 1923')} /F 7 Tf 4 Ts (45) Tj /F 10 Tf 0 Ts (, too) Tj`,
    {},
    'B12 in 1923⁴⁵, too',
  ],
  [
    'syllables with their true text',
    [
      span('कि', `${at(20, 'M')} ${at(26, 'W')}`),
      span('ता', `${at(32, 'M')} ${at(38, 'W')}`),
      at(44, 'M '),
      span('में', at(56, 'W')),
    ].join(' '),
    { M: 'ब' },
    'किताब में',
  ],
  [
    'a ligature of lam and alef',
    at(20, 'mLsla'),
    { a: 'ا', l: 'ل', s: 'س', L: 'لا', m: 'م' },
    'السلام',
  ],
  [
    'the same as one character',
    at(20, 'mLsla'),
    { a: 'ا', l: 'ل', s: 'س', L: '\ufefb', m: 'م' },
    'السلام',
  ],
  [
    'points that are glyphs of their own',
    [at(20, 'd'), at(32, '.', 48), at(32, 'c'), at(38, '.', 48), at(38, 'b'), at(44, 'a')].join(
      ' ',
    ),
    { ...HEBREW, '.': '\u05b8' },
    'אבָגָ ד',
  ],
  ['English in a line of Hebrew', at(20, 'dc NEW YORK 10 cb ba'), HEBREW, 'אב בג NEW YORK 10 גד'],
  [
    'Hebrew in a line of English',
    at(20, 'THE WORDS dc ba MEAN IT'),
    HEBREW,
    'THE WORDS אב גד MEAN IT',
  ],
])(
  'a word is whole in spite of %s',
  async ([, drawing, means, expected], { workspace, openEngine }) => {
    expect(await wordsIn({ workspace, openEngine }, drawing, means)).toBe(expected);
  },
);

test('an English line keeps its order beside Hebrew in a book that is bound on the right, and in its export', async ({
  workspace,
  openEngine,
}) => {
  const catalog = '/ViewerPreferences << /Direction /R2L >>';
  const drawing = `${at(20, 'dc ba', 70)} ${at(20, 'PRINTED IN VILNA, 1923')}`;
  const words = 'אב גד PRINTED IN VILNA, 1923';
  expect(await wordsIn({ workspace, openEngine }, drawing, HEBREW, { catalog })).toBe(words);
  await zipleaf(workspace, ['extract', 'a.pdf', '--as', 'pdf', '--output', 'b.pdf']);
  expect((await zipleaf(workspace, ['text', 'b.pdf'])).stdout.replace(/\s+/g, ' ').trim()).toBe(
    words,
  );
});

test("what is typed in a form's fields is text of the page, unless it is hidden", async ({
  workspace,
  openEngine,
}) => {
  const field = (name, flags) =>
    `<< /Type /Annot /Subtype /Widget /FT /Tx /T (${name}) /V (${name}) /F ${flags} /Rect [100 20 250 40] /DA (/F 10 Tf 0 g) >>`;
  const form = {
    catalog: '/AcroForm << /Fields [7 0 R 8 0 R] /DR << /Font << /F 5 0 R >> >> >>',
    page: '/Annots [7 0 R 8 0 R]',
    objects: [field('Ann Lee', 4), field('secret', 2)],
  };
  expect(await wordsIn({ workspace, openEngine }, at(20, 'Name:'), {}, form)).toBe('Name: Ann Lee');
});
