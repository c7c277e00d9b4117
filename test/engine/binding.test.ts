/** PDFs and CBZs that Zipleaf writes, as other people's readers see them. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import sharp from 'sharp';
import { describe, expect } from 'vitest';
import { writeComicInfo } from '../../src/main/engine/export/comic-info.ts';
import { SaveJob } from '../../src/main/engine/export/save-job.ts';
import { flowOf, plainText } from '../../src/shared/text/flow.ts';
import { worded } from '../support/causes.ts';
import { zipleaf } from '../support/cli.ts';
import { test } from '../support/engine-test.ts';
import { unzipped, zip } from '../support/files.ts';
import { mosses, photos } from '../support/items.ts';
import { boxAt, hocr, hocrOfLines, mossesWithText, OCR_SIZE } from '../support/ocr.ts';
import {
  flat,
  jp2,
  jpeg,
  noise,
  numberOf,
  pixelOf,
  png,
  quarters,
  sizeOf,
  toJp2,
} from '../support/pictures.ts';
import { runTool } from '../support/tools.ts';

const run = (program, ...args) => runTool(program, args);
const drawn = (path, page) =>
  run('pdftoppm', '-png', '-r', '20', '-f', `${page}`, '-l', `${page}`, path);

async function bind(
  workspace,
  loaded,
  format,
  { isSmaller = false, indexes = [...loaded.item.pages.keys()] } = {},
) {
  const job = new SaveJob(loaded, indexes, () => undefined, {
    format,
    quality: isSmaller ? 'smaller' : 'full',
    keepsPosition: true,
  });
  const report = await job.toFile(
    await workspace.folder('out', {}).then((folder) => `${folder}/a.${format}`),
  );
  const path = workspace.path('out', report.destination);
  if (format === 'pdf') run('qpdf', '--check', path);
  return { path, report };
}

/** In the pixels of the OCR's page. */
function wordsIn(path, page) {
  const html = String(run('pdftotext', '-bbox', '-f', `${page}`, '-l', `${page}`, path, '-'));
  const [, width, height] = /<page width="(.+?)" height="(.+?)"/.exec(html);
  const scales = [OCR_SIZE.width / width, OCR_SIZE.height / height];
  return [...html.matchAll(/xMin="(.+?)" yMin="(.+?)" xMax="(.+?)" yMax="(.+?)">(.+?)</g)].map(
    (found) => ({
      text: found[5],
      box: found.slice(1, 5).map((edge, side) => Math.round(edge * scales[side % 2])),
    }),
  );
}

describe('a PDF', () => {
  test("keeps a book's scans, words, numbers, contents and rotations", async ({
    workspace,
    openEngine,
  }) => {
    const library = openEngine();
    const loaded = await library.open([await workspace.folder('mosses', mossesWithText())]);
    loaded.savePosition(0);
    loaded.changeView({ rotations: [[1, 90]] });
    loaded.item.contents = [
      { title: 'Moose (é)', level: 1, index: 2 },
      { title: '苔', level: 2, index: 4 },
    ];
    const { path } = await bind(workspace, loaded, 'pdf');

    expect(readFileSync(path).includes(await jp2(5))).toBe(true);
    expect(numberOf(await pixelOf(drawn(path, 5)))).toBe(5);
    const [width, height] = await sizeOf(drawn(path, 2));
    expect(width).toBeGreaterThan(height);
    expect(wordsIn(path, 5)).toEqual([
      ...['A', 'café', 'near'].map((text, at) => ({ text, box: boxAt(0, at) })),
      ...['the', 'bog.'].map((text, at) => ({ text, box: boxAt(1, at) })),
    ]);

    const again = await library.open([path]);
    expect(again.summary()).toMatchObject({
      title: 'Mosses & liverworts',
      metadata: { creator: ['First Author; Second Author'] },
      contents: loaded.item.contents,
    });
    expect(again.item.pages.map(({ label }) => label)).toEqual([
      null,
      null,
      null,
      'ii',
      '1',
      '2',
      '3',
      '4',
    ]);
    await again.text.read();
    expect(plainText(flowOf(again.text.page(3))).replace(/\s+/g, ' ')).toBe(
      'The Sphagnum bog is a negative space. It is wet. See <b>peat.',
    );
  });

  test.for(['שלום עולם', 'كتاب قديم', 'हिन्दी पुस्तक', '苔の庭 𠮷野', 'Мох ἄνθος'])(
    'gives back %s in Poppler and in PDFium',
    async (text, { workspace, openEngine }) => {
      // Words are laid out from the left, so those of a right-to-left line come the other way round.
      const isMirrored = /[\u0590-\u06ff]/.test(text);
      const laidOut = isMirrored ? text.split(' ').reverse().join(' ') : text;
      const library = openEngine();
      const files = {
        ...mosses(),
        'mosses_hocr.html': hocr({ 1: laidOut }, { namesLeaves: true }),
      };
      const loaded = await library.open([await workspace.folder('mosses', files)]);
      const { path } = await bind(workspace, loaded, 'pdf', { indexes: [0] });
      const extracted = String(run('pdftotext', path, '-')).replace(/[\u202a-\u202c]/g, '');
      expect(extracted.trim().replace(/\s+/g, ' ')).toBe(text);
      const again = await library.open([path]);
      await again.text.read();
      expect(
        again.text
          .page(0)
          .paragraphs.flat(2)
          .map((word) => word.text)
          .sort(),
      ).toEqual(text.split(' ').sort());
    },
  );

  // Each word is its text and its box, as ragged as Tesseract gives them.
  test.for([
    ['книги у реки', 'книги 20 40 121 60, у 120 36 132 66, реки 150 40 220 66'],
    ['لا يعرف أحد', 'لا 200 40 220 70, يعرف 120 40 260 70, أحد 60 40 110 70'],
    ['小さな町に', '小さ 20 36 80 76, な 88 42 110 70, 町 124 40 150 72, に 166 42 184 70'],
    [
      '古い本を売る',
      '古い 300 40 350 100, 本 324 108 346 130, を 322 140 348 164, 売る 304 176 346 240',
    ],
  ])('has %s as one line in Poppler', async ([line, words], { workspace, openEngine }) => {
    const parsed = words.split(', ').map((word) => word.split(' '));
    const page = hocrOfLines([parsed.map(([text, ...box]) => ({ text, box }))]);
    const folder = await workspace.folder('mosses', { ...mosses(), 'mosses_hocr.html': page });
    const { path } = await bind(workspace, await openEngine().open([folder]), 'pdf', {
      indexes: [0],
    });
    expect(
      String(run('pdftotext', path, '-'))
        .replace(/[\u202a-\u202c]/g, '')
        .trim(),
    ).toBe(line);
  });

  test('has unbroken columns in PDFium', async ({ workspace, openEngine }) => {
    const columns = [300, 265, 230, 195].map((left) =>
      ['古い', '本', 'を', '売る', '人'].map((text, at) => ({
        text,
        box: [left, 40 + 60 * at, left + 34, 90 + 60 * at],
      })),
    );
    const library = openEngine();
    const files = { ...mosses(), 'mosses_hocr.html': hocrOfLines(columns) };
    const loaded = await library.open([await workspace.folder('mosses', files)]);
    const again = await library.open([
      (await bind(workspace, loaded, 'pdf', { indexes: [0] })).path,
    ]);
    await again.text.read();
    const words = again.text.page(0).paragraphs.flat(2);
    expect(words.map(({ text }) => text)).toEqual(Array(4).fill('古い本を売る人'));
  });

  test('shows every kind of picture as Zipleaf does', async ({ workspace, openEngine }) => {
    const image = () => quarters(80, 120);
    const turned = [2, 3, 4, 5, 6, 7, 8].map((orientation) =>
      image().then((each) => each.withMetadata({ orientation }).jpeg().toBuffer()),
    );
    const others = [
      (await image()).png(),
      (await image()).webp(),
      (await image()).greyscale().toColourspace('b-w').png(),
      (await image()).resize(83).threshold(100).png(),
      (await image()).withIccProfile('p3').jpeg(),
      (await image()).withIccProfile('cmyk').toColourspace('cmyk').jpeg(),
    ].map((each) => each.toBuffer());
    const files = [...turned, ...others].map((bytes, at) => [`${at}.jpg`, bytes]);
    const loaded = await openEngine().open([await workspace.folder('a', files)]);
    const { path } = await bind(workspace, loaded, 'pdf');
    expect(String(run('pdfimages', '-list', path))).toMatch(/gray\s+1\s+1\s+image/);
    for (const index of files.keys()) {
      const own = (await loaded.images.export(index, { box: {}, rotation: 0, format: 'png' }))
        .bytes;
      const page = drawn(path, index + 1);
      for (const [x, y] of [
        [0.25, 0.25],
        [0.75, 0.25],
        [0.25, 0.75],
      ]) {
        const [ours, theirs] = [await pixelOf(own, x, y), await pixelOf(page, x, y)];
        expect(
          Math.max(...[0, 1, 2].map((at) => Math.abs(ours[at] - theirs[at]))),
          `page ${index}`,
        ).toBeLessThan(30);
      }
    }
  });

  test.for([
    ['jpg', () => noise(300, 20).jpeg().toBuffer()],
    ['jp2', () => toJp2(noise(300, 20))],
  ])(
    'takes a %s out of another PDF untouched, and keeps its direction',
    async ([extension, make], { workspace, openEngine }) => {
      const library = openEngine();
      const scan = await make();
      const album = await library.open([
        await workspace.folder('a', { '1.jpg': jpeg(1), [`2.${extension}`]: scan }),
      ]);
      album.savePosition(0);
      album.changeView({ direction: 'rtl' });
      const first = await bind(workspace, album, 'pdf');
      const second = await bind(workspace, await library.open([first.path]), 'pdf', {
        indexes: [1],
      });
      expect(readFileSync(second.path).includes(scan)).toBe(true);
      expect((await library.open([second.path])).item.direction).toBe('rtl');
      const comic = await bind(workspace, await library.open([first.path]), 'cbz', {
        indexes: [1],
      });
      expect((await unzipped(comic.path))[`001.${extension}`].equals(scan)).toBe(true);
    },
  );

  test('shows what there is of a scan that is cut short', async ({ workspace, openEngine }) => {
    const files = {
      '1.jpg': (await noise(300, 20).jpeg().toBuffer()).subarray(0, -500),
      '2.jp2': (await jp2(2)).subarray(0, -4),
    };
    const { path, report } = await bind(
      workspace,
      await openEngine().open([await workspace.folder('a', files)]),
      'pdf',
    );
    expect(report).toMatchObject({ saved: 2, skipped: [] });
    expect(numberOf(await pixelOf(drawn(path, 2)))).toBe(2);
  });
});

describe.for(['pdf', 'cbz'])('a %s', (format) => {
  test('is smaller on request', async ({ workspace, openEngine }) => {
    const photo = await sharp(await noise(2000, 20).png().toBuffer())
      .jpeg({ quality: 92 })
      .toBuffer();
    const loaded = await openEngine().open([await workspace.folder('a', { '1.jpg': photo })]);
    const size = async (isSmaller) =>
      statSync((await bind(workspace, loaded, format, { isSmaller })).path).size;
    expect((await size(false)) - photo.length).toBeLessThan(3000);
    expect(await size(true)).toBeLessThan(photo.length / 3);
  });

  test('names a bad page, and leaves no file when it is stopped', async ({
    workspace,
    openEngine,
  }) => {
    const loaded = await openEngine().open([
      await workspace.folder('a', {
        ...photos(4),
        'IMG_2.jpg': 'no picture',
        'IMG_5.jpg': (await jpeg(5)).subarray(0, 30),
      }),
    ]);
    const stopped = new SaveJob(loaded, [0, 2, 3], (done) => done === 1 && stopped.stop(), {
      format,
      quality: 'full',
      keepsPosition: true,
    });
    const folder = await workspace.folder('out', {});
    expect(await stopped.toFile(`${folder}/a`)).toMatchObject({ isStopped: true, saved: 0 });
    expect(readdirSync(folder)).toEqual([]);
    expect(worded((await bind(workspace, loaded, format)).report)).toMatchObject({
      saved: 3,
      skipped: ['IMG_2.jpg: it is not a picture', expect.stringContaining('IMG_5.jpg: ')],
    });
  });
});

test("a CBZ keeps a comic's pages and what its ComicInfo says", async ({
  workspace,
  openEngine,
}) => {
  const info = `<ComicInfo><Title>Moss &amp; &lt;Co&gt;</Title><Series>Bog</Series><Number>3</Number><Writer>A</Writer>
    <Manga>YesAndRightToLeft</Manga><Pages><Page Image="2" Bookmark="End" DoublePage="true"/></Pages></ComicInfo>`;
  const files = {
    'a.jpg': jpeg(1),
    'b.png': png(2),
    'c.tif': flat(3).tiff().toBuffer(),
    'd.jpg': jpeg(4),
    'ComicInfo.xml': info,
  };
  const library = openEngine();
  const loaded = await library.open([await workspace.file('in.cbz', zip(files))]);
  loaded.savePosition(0);
  loaded.changeView({ rotations: [[3, 90]] });
  const { path } = await bind(workspace, loaded, 'cbz', { indexes: [1, 2, 3] });
  const held = await unzipped(path);
  expect(Object.keys(held)).toEqual(['001.png', '002.png', '003.jpg', 'ComicInfo.xml']);
  expect([held['001.png'], await sizeOf(held['003.jpg'])]).toEqual([await png(2), [90, 60]]);
  expect((await library.open([path])).summary()).toMatchObject({
    ...{ title: loaded.item.title, direction: 'rtl', doublePages: [1] },
    metadata: { series: ['Bog'], number: ['3'], creator: ['A'], pagecount: ['3'] },
    contents: [{ title: 'End', index: 1 }],
  });
});

test.for([
  [{ date: ['April 15, 1923'], language: ['eng'] }, 'Year 1923, Month 4, Day 15, LanguageISO en'],
  [
    { date: ['1923-04-05'], year: ['1923'], language: ['German'] },
    'Year 1923, Month 4, Day 5, LanguageISO de',
  ],
  [{ date: ['04/05/1923'], language: ['pt_BR'] }, 'Year 1923, LanguageISO pt-BR'],
  [{ date: ['[c1923]'], language: ['fre'] }, 'Year 1923, LanguageISO fr'],
  [{ date: ['19th century'], language: ['und'] }, ''],
  [{ year: ['2001'], month: ['3'], languageiso: ['ja'] }, 'Year 2001, Month 3, LanguageISO ja'],
])('an exported ComicInfo gives %j as %s', ([metadata, expected]) => {
  const xml = String(writeComicInfo({ title: 'A', metadata, view: {} }, []));
  const fields = [...xml.matchAll(/<(Year|Month|Day|LanguageISO)>([^<]*)/g)];
  expect(fields.map(([, name, value]) => `${name} ${value}`).join(', ')).toBe(expected);
});

test('extract --as writes one file, and never over another', async ({ workspace }) => {
  await workspace.folder('mosses', mossesWithText());
  const args = ['extract', 'mosses', '3-5', '--as', 'pdf', '--output', 'a.pdf'];
  expect(await zipleaf(workspace, args)).toEqual({ status: 0, stdout: 'a.pdf\n', stderr: '' });
  expect(String(run('pdftotext', workspace.path('a.pdf'), '-')).split('\f')[2]).toContain('café');
  expect(await zipleaf(workspace, args)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('a.pdf: it exists'),
  });
  expect((await zipleaf(workspace, args.slice(0, -2))).status).toBe(2);
  expect(readdirSync(workspace.path())).toEqual(['a.pdf', 'mosses']);
});
