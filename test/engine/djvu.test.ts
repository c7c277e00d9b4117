import { readFileSync, rmSync } from 'node:fs';
import sharp from 'sharp';
import { expect } from 'vitest';
import { writePage } from '../../src/main/imaging/documents/djvu/chunks.ts';
import { howToInstall } from '../../src/main/imaging/documents/djvu/djvulibre.ts';
import { flowOf, plainText } from '../../src/shared/text/flow.ts';
import { turnedBox, turnedText } from '../../src/shared/text/model.ts';
import { parseQuery } from '../../src/shared/text/search.ts';
import { sevenZip } from '../support/archives.ts';
import { worded } from '../support/causes.ts';
import { zipleaf } from '../support/cli.ts';
import { djvuBook, unbundle } from '../support/djvu.ts';
import { test } from '../support/engine-test.ts';
import { contentsOf, zip } from '../support/files.ts';
import { meta } from '../support/items.ts';
import { boxAt } from '../support/ocr.ts';
import { numberOf, pixelOf, sizeOf } from '../support/pictures.ts';
import { makeLink, runTool } from '../support/tools.ts';

const script = `
select 1; set-page-title "iv"
select 2; set-txt
(page 0 0 400 600
  (para 20 450 300 560
    (line 20 520 300 560 (word 20 520 120 560 "Mosses") (word 140 525 300 560 "caf\\303\\251"))
    (line 30 450 200 490 (word 30 450 200 490 "grow")))
  (para 20 100 220 140 (line 20 100 220 140 "peat bog")))
.
create-shared-ant
set-meta
Title "Moos \\"B\\303\\274chlein\\""
Author "A. Writer"
.
`;
const outline = '("One" "#1" ("Deep" "#p2.djvu") ("Web" "http://example.org")) ("Two" "#3")';
const book = (workspace) => djvuBook(workspace.path('made'), { script, outline });
const colourOfPage = async ({ images }, index) =>
  numberOf(await pixelOf((await images.page(index, { width: 100, height: 150 })).bytes));

test.for([
  [
    'bundled, under a name like an option',
    (workspace, bytes) => workspace.file('-page=2 é%41#.bin', bytes),
  ],
  ['in a deflated ZIP', (workspace, bytes) => workspace.file('a.zip', zip({ 'b/c.djvu': bytes }))],
  [
    'in an encrypted 7z',
    (workspace, bytes) => workspace.file('a.7z', sevenZip('7z', { 'c.djvu': bytes }, '-pbog')),
  ],
  ['by its index', (workspace) => unbundle(workspace.path('made/book.djvu'), workspace.path('b'))],
  [
    'as a solid 7z of its index and pages',
    (workspace) => {
      unbundle(workspace.path('made/book.djvu'), workspace.path('b'));
      return workspace.file('a.7z', sevenZip('7z', contentsOf(workspace.path('b'))));
    },
  ],
])(
  'a DjVu is a book with its text, outline and titles: %s',
  async ([, place], { workspace, openEngine }) => {
    const path = await place(workspace, await book(workspace));
    const loaded = await openEngine().open([path], { password: 'bog' });
    expect(loaded.summary()).toMatchObject({
      kind: 'book',
      title: 'Moos "Büchlein"',
      metadata: { creator: ['A. Writer'] },
      warnings: [],
      others: { files: 0 },
      contents: [
        { title: 'One', level: 1, index: 0 },
        { title: 'Deep', level: 2, index: 1 },
        { title: 'Two', level: 1, index: 2 },
      ],
    });
    expect(loaded.item.pages.map(({ label }) => label)).toEqual(['iv', null, null]);
    expect([await colourOfPage(loaded, 2), await colourOfPage(loaded, 0)]).toEqual([3, 1]);
    await loaded.text.read();
    expect(plainText(flowOf(loaded.text.page(1)))).toBe('Mosses café grow\n\npeat bog');
    expect((await loaded.search.hit(1, parseQuery('cafe grow bog'))).boxes).toEqual([
      [140, 40, 300, 75],
      [30, 110, 200, 150],
      [145, 460, 220, 500],
    ]);
  },
);

test('text that has no zones for its lines is still in lines', async ({
  workspace,
  openEngine,
}) => {
  const script = `
select 1; set-txt
(page 0 0 400 600 "peat bog\\nwet moss\\n")
.
select 2; set-txt
(page 0 0 400 600
  (word 20 520 120 560 "peat") (word 140 520 300 560 "mos-") (word 20 450 120 490 "ses"))
.
`;
  await djvuBook(workspace.path('a'), { script });
  const loaded = await openEngine().open([workspace.path('a/book.djvu')]);
  await loaded.text.read();
  expect((await loaded.search.hit(0, parseQuery('moss'))).boxes).toEqual([[200, 300, 400, 600]]);
  expect(plainText(flowOf(loaded.text.page(1)))).toBe('peat mosses');
});

test('an outline keeps headings without a link, and links written as URLs', async ({
  workspace,
  openEngine,
}) => {
  await djvuBook(workspace.path('a'), {
    script: 'select 2; set-page-title "plate 1"',
    outline: `("Part" "" ("Web" "http://example.org") ("Plate" "#plate%201"))
      ("Empty" "") ("End" "?page=3&zoom=width")`,
  });
  const { item } = await openEngine().open([workspace.path('a/book.djvu')]);
  expect(item.contents).toEqual([
    { title: 'Part', level: 1, index: 1 },
    { title: 'Plate', level: 2, index: 1 },
    { title: 'End', level: 1, index: 2 },
  ]);
});

test('a turned page is drawn upright, with its words where they show', async ({
  workspace,
  openEngine,
}) => {
  await djvuBook(workspace.path('a'), { script: `${script}\nselect 2; set-rotation 3` });
  const loaded = await openEngine().open([workspace.path('a/book.djvu')]);
  const { bytes } = await loaded.images.export(1, { box: {}, rotation: 0, format: 'png' });
  expect(await sizeOf(bytes)).toEqual([600, 400]);
  await loaded.text.read();
  expect((await loaded.search.hit(1, parseQuery('mosses'))).boxes).toEqual([[520, 20, 560, 120]]);
});

test.for([0, 90, 180, 270])(
  'text that is stored turned by %i° is in lines, however its page is shown',
  async (turned, { workspace, openEngine }) => {
    const stored = { width: 400, height: 600 };
    const zone = (kind, box, text) => {
      const upright = turned % 180 ? { width: 600, height: 400 } : stored;
      const [left, top, right, bottom] = turnedBox(box, upright, turned);
      return `(${kind} ${left} ${600 - bottom} ${right} ${600 - top} "${text}")`;
    };
    const words = ['peat', 'mos-', 'ses', 'grow'].map((text, at) =>
      zone('word', boxAt(at >> 1, at % 2), text),
    );
    const lines = [
      zone('line', [20, 40, 290, 70], 'peat mos-'),
      zone('line', [20, 90, 260, 120], 'ses grow'),
    ];
    const pages = [words, lines].flatMap((zones) => [0, 1, 2, 3].map((flag) => ({ zones, flag })));
    const script = pages.map(
      ({ zones, flag }, at) =>
        `select ${at + 1}; set-txt\n(page 0 0 400 600 ${zones.join(' ')})\n.\nset-rotation ${flag}`,
    );
    await djvuBook(workspace.path('a'), { pages: pages.length, script: script.join('\n') });
    const loaded = await openEngine().open([workspace.path('a/book.djvu')]);
    await loaded.text.read();
    for (const [at, { zones, flag }] of pages.entries()) {
      const text = loaded.text.page(at);
      expect(plainText(flowOf(text))).toBe('peat mosses grow');
      // The flag counts quarter turns anticlockwise.
      expect(text.rotation ?? 0).toBe((360 + 90 * flag - turned) % 360);
      expect(turnedText(text, text.rotation ?? 0).paragraphs[0][0][0].box).toEqual(
        zones === words ? boxAt(0, 0) : [20, 40, 140, 70],
      );
    }
  },
);

test('a page is drawn with the shared part that it includes', async ({ workspace, openEngine }) => {
  const run = (program, ...args) => runTool(program, args, { cwd: workspace.path() });
  const bits = Buffer.alloc(8 * 64).fill(0x3c, 8 * 20, 8 * 40);
  await workspace.file('a.pbm', Buffer.concat([Buffer.from('P4 64 64\n'), bits]));
  run('cjb2', 'a.pbm', 'a.djvu');
  // DjVuLibre has no encoder of dictionaries, but a page takes any chunk from the part it includes.
  run('djvuextract', 'a.djvu', 'Sjbz=mask');
  const mask = readFileSync(workspace.path('mask'));
  const sized = (type, body) =>
    Buffer.concat([Buffer.from(type), Buffer.of(0, 0, 0, body.length), body]);
  const shared = sized('FORM', Buffer.concat([Buffer.from('DJVI'), sized('Sjbz', mask)]));
  await workspace.file('shared.iff', Buffer.concat([Buffer.from('AT&T'), shared]));
  run('djvumake', 'p.djvu', 'INFO=64,64,300', 'INCL=shared.iff');
  run('djvm', '-c', 'book.djvu', 'p.djvu', 'a.djvu');

  const expected = run('ddjvu', '-format=pgm', 'a.djvu').subarray(-64 * 64);
  for (const name of ['book.djvu', 'p.djvu']) {
    const { images } = await openEngine().open([workspace.path(name)]);
    const { bytes } = await images.export(0, { box: {}, rotation: 0, format: 'png' });
    expect(await sharp(bytes).extractChannel(0).raw().toBuffer()).toEqual(expected);
  }
});

test('a page that includes two dictionaries is drawn', async ({ workspace, openEngine }) => {
  const run = (program, ...args) => runTool(program, args, { cwd: workspace.path() });
  // A dictionary of one shape, and a page that draws it, as minidjvu coded them.
  const hex = (digits) => Buffer.from(digits, 'hex');
  const dictionary = Buffer.concat([
    Buffer.from('AT&TFORM\0\0\0\x12DJVIDjbz\0\0\0\x06'),
    hex('e7250817627f'),
  ]);
  for (const name of ['one.iff', 'two.iff']) await workspace.file(name, dictionary);
  const path = await workspace.file(
    'p.djvu',
    writePage([
      ['INFO', hex('0040004018002c011601')],
      ...['one.iff', 'two.iff'].map((name) => ['INCL', Buffer.from(name)]),
      ['Sjbz', hex('158049477d228907')],
    ]),
  );

  const { images } = await openEngine().open([path]);
  const { bytes } = await images.export(0, { box: {}, rotation: 0, format: 'png' });
  const expected = run('ddjvu', '-format=pgm', 'p.djvu').subarray(-64 * 64);
  expect(expected).toContain(0);
  expect(await sharp(bytes).extractChannel(0).raw().toBuffer()).toEqual(expected);
});

test('a missing or cut page costs only itself', async ({ workspace, openEngine }) => {
  const bytes = await book(workspace);
  const index = unbundle(workspace.path('made/book.djvu'), workspace.path('b'));
  rmSync(workspace.path('b/p3.djvu'));
  const cut = await workspace.file('cut.djvu', bytes.subarray(0, bytes.lastIndexOf('FORM')));
  const library = openEngine();
  for (const path of [index, cut]) {
    const loaded = await library.open([path]);
    expect(await colourOfPage(loaded, 1)).toBe(2);
    expect(await loaded.index.shape(2)).toMatchObject({ problem: 'damaged' });
    if (path === index)
      expect(worded(loaded.item.warnings)).toEqual([
        'index.djvu: p3.djvu is missing from its folder',
      ]);
  }
  const stub = await workspace.file('stub.djvu', bytes.subarray(0, 26));
  await expect(library.open([stub])).rejects.toMatchObject({
    code: 'damaged',
    cause: { files: ['stub.djvu'] },
  });
});

test('an index reads no page that a server may not', async ({ workspace, openEngine }) => {
  await book(workspace);
  const index = unbundle(workspace.path('made/book.djvu'), workspace.path('b'));
  rmSync(workspace.path('b/p3.djvu'));
  makeLink(workspace.path('made/p3.djvu'), workspace.path('b/p3.djvu'));
  const item = await openEngine().list(index, {
    mayRead: async (path) => !path.endsWith('p3.djvu'),
  });
  expect(item.pages[2].entry.size).toBe(0);
});

test('a scan finds each book once, and an item that has only a DjVu', async ({
  workspace,
  openEngine,
}) => {
  const bytes = await djvuBook(workspace.path('made'));
  unbundle(workspace.path('made/book.djvu'), workspace.path('all/b'));
  await workspace.folder('all', {
    'b/other.djvu': bytes,
    'peat/peat.djvu': bytes,
    'peat/peat_meta.xml': meta({ title: 'Peat' }),
  });
  const library = openEngine();
  const { items } = await library.findItems(workspace.path('all'));
  expect(items.map(({ path }) => path)).toEqual(
    ['b/index.djvu', 'b/other.djvu', 'peat/peat.djvu'].map((name) => workspace.path('all', name)),
  );
  expect((await library.open([workspace.path('all/peat')])).item).toMatchObject({
    title: 'Peat',
    kind: 'book',
  });
});

test('without DjVuLibre, the message says what to install', async ({ workspace }) => {
  await workspace.file('a.djvu', book(workspace));
  const { status, stderr } = await zipleaf(workspace, ['info', 'a.djvu'], {
    PATH: workspace.path(),
  });
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/a\.djvu: DjVu needs DjVuLibre.*djvulibre/),
  ]);
  expect(howToInstall('darwin')).toBe('brew install djvulibre');
  expect(howToInstall('linux', (path) => path === '/usr/bin/dnf')).toBe(
    'sudo dnf install djvulibre',
  );
});
