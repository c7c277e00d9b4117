import { renameSync, rmSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import * as fc from 'fast-check';
import { describe, expect, vi } from 'vitest';
import { TextStore } from '../../src/main/engine/db/text-store.ts';
import { StaleItems } from '../../src/main/engine/shelf/stale-items.ts';
import { pack } from '../../src/main/text/jobs.ts';
import { flowOf, plainText } from '../../src/shared/text/flow.ts';
import { matchingWords, parseQuery } from '../../src/shared/text/search.ts';
import { worded } from '../support/causes.ts';
import { test as base } from '../support/engine-test.ts';
import { addText, backToSchema8 } from '../support/faults.ts';
import { zip } from '../support/files.ts';
import { mosses } from '../support/items.ts';
import {
  abbyy,
  boxAt,
  djvu,
  hocr,
  MOSSES_TEXT,
  mossesWithText,
  pageText,
  printed,
} from '../support/ocr.ts';

const test = base.extend({
  read: ({ workspace, openEngine }, use) =>
    use(async (files, options?) => {
      const item = await openEngine(options).open([await workspace.folder('mosses', files)]);
      await item.text.read();
      return item;
    }),
});

const pagesWith = (item, query) => item.text.search(parseQuery(query)).map((index) => index + 1);
const without = (...leaves) =>
  Object.fromEntries(
    Object.entries(MOSSES_TEXT).filter(([leaf]) => !leaves.includes(Number(leaf))),
  );

test.for([
  ['djvu.xml, of visible leaves', 'djvu.xml', djvu(without(0, 5))],
  ['an old djvu.xml with hidden leaves', 'djvu.xml', djvu(MOSSES_TEXT)],
  [
    'djvu.xml in UTF-16 with CRLF',
    'djvu.xml',
    Buffer.from(`\ufeff${djvu(MOSSES_TEXT).replaceAll('\n', '\r\n')}`, 'utf16le'),
  ],
  [
    'djvu.xml in Latin-1',
    'djvu.xml',
    Buffer.from(djvu(MOSSES_TEXT).replace('UTF-8', 'ISO-8859-1'), 'latin1'),
  ],
  ['djvu.xml with a control character', 'djvu.xml', djvu(MOSSES_TEXT).replace('wet.', 'wet.\x0c')],
  ['hOCR by position', 'hocr.html', hocr(MOSSES_TEXT).replace('wet.', 'wet.&nbsp;')],
  ['hOCR of visible leaves only', 'hocr.html', hocr(without(0, 5))],
  ['hOCR that names its leaves', 'hocr.html', hocr(without(1, 2), { namesLeaves: true })],
  ['hOCR by character', 'chocr.html.gz', gzipSync(hocr(MOSSES_TEXT, { byCharacter: true }))],
  ['ABBYY 6', 'abbyy.gz', gzipSync(abbyy(MOSSES_TEXT, 6))],
  ['ABBYY 10, unpacked by a download', 'abbyy.gz', abbyy(MOSSES_TEXT, 10)],
])('%s lands on the right pages', async ([, suffix, content], { read }) => {
  const item = await read({ ...mosses(), [`mosses_${suffix}`]: content });
  expect(item.text.status()).toMatchObject({ origin: 'file', pages: 4, work: null, warnings: [] });
  expect(
    ['bog', 'CAFE', 'kodak', 'negative', '"the bog"'].map((query) => pagesWith(item, query)),
  ).toEqual([[4, 5, 7], [5], [], [4], [5]]);
  expect(plainText(flowOf(item.text.page(3)))).toBe(
    'The Sphagnum bog is a negative space. It is wet.\n\nSee <b>peat.',
  );
  // The pictures are half the size that the OCR saw.
  const { boxes } = await item.search.hit(3, parseQuery('negative'));
  expect(boxes).toEqual([boxAt(1, 2), boxAt(2, 0)].map((box) => box.map((edge) => edge / 2)));
});

test('a Hebrew word in ABBYY is not split at its marked last letter', async ({ read }) => {
  const letters =
    '<charParams l="9" t="0" r="19" b="9">ע</charParams><charParams l="0" t="0" r="9" b="9" wordStart="true">ץ</charParams>';
  const item = await read({
    ...mosses(),
    'mosses_abbyy.gz': abbyy({ ...MOSSES_TEXT, 1: 'Q' }, 10).replace(
      /<charParams[^>]*>Q<\/charParams>/,
      letters,
    ),
  });
  expect(pagesWith(item, 'עץ')).toEqual([1]);
});

test('the index finds exactly the pages on which words are highlighted, whatever is typed', async ({
  read,
}) => {
  const item = await read(mossesWithText());
  const piece = fc.oneof(
    fc.constantFrom(
      'bog',
      'the',
      'nega',
      'tive',
      'negative',
      'Café',
      '"',
      '"',
      'OR',
      'NEAR(',
      '*',
      'tokens:',
      '¶',
    ),
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  await fc.assert(
    fc.property(fc.array(piece, { maxLength: 4 }), (pieces) => {
      const query = parseQuery(pieces.join(' '));
      const isHighlighted = (index) => {
        const text = item.text.page(index);
        return (
          text &&
          query.length > 0 &&
          query.every((term) => matchingWords(flowOf(text), [term]).length > 0)
        );
      };
      expect(item.text.search(query)).toEqual([...item.item.pages.keys()].filter(isHighlighted));
    }),
  );
});

describe('a hyphen at the end of a line', () => {
  const BROKEN =
    'a well-\nknown exam-\nple of peat-\nmoss to-\nday in the half-\npenny bog-\nwater of old';
  const book = (other) => ({
    ...mosses(),
    'mosses_hocr.html': hocr({ ...MOSSES_TEXT, 4: BROKEN, 6: other }),
  });

  test.for([
    ['nothing', 'a well-known example of peatmoss today in the half-penny bogwater of old'],
    [
      'Peat-moss, to-day: a halfpenny of bog-oak water, for exam ple.',
      'a well-known example of peat-moss to-day in the halfpenny bog-water of old',
    ],
  ])('is judged by another page, which has: %s', async ([other, expected], { read }) => {
    const item = await read(book(other));
    expect(plainText(flowOf(item.text.page(3)))).toBe(expected);
    const queries = ['wellknown', 'well-known', '"well known"', 'example', 'peatmoss', 'peat-moss'];
    for (const query of [...queries, '"of peatmoss today in the halfpenny bog-water of old"']) {
      expect(pagesWith(item, query)).toContain(4);
      expect((await item.search.hit(3, parseQuery(query))).boxes.length).toBeGreaterThan(1);
    }
  });
});

test('an OCR file in an encoding that it does not name is read, with a warning', async ({
  read,
}) => {
  const item = await read({
    ...mosses(),
    'mosses_djvu.xml': Buffer.from(djvu(MOSSES_TEXT), 'latin1'),
  });
  expect(item.text.status()).toMatchObject({
    pages: 4,
    warnings: [{ key: 'unknownEncoding', files: ['mosses_djvu.xml'] }],
  });
});

describe('text that an earlier edition stored', () => {
  const stale = pack(pageText('stale'));

  function makeEarlier(db, identity) {
    const store = new TextStore(db, identity);
    const [[key, { detail }]] = store.sources();
    const earlier = detail.replace(/\/\d+$/, '');
    store.save({ origin: 'file', detail: earlier }, [[key, stale]]);
    store.finishReading(earlier, []);
  }

  test('is read again from its file', async ({ openEngine, read }) => {
    const { identity } = await read(mossesWithText());
    makeEarlier(openEngine().services.storage.db, identity);
    const item = await read({});
    expect([pagesWith(item, 'stale'), pagesWith(item, 'liverworts')]).toEqual([[], [3]]);
  });

  test('is read again for the shelf, without being opened', async ({ workspace, openEngine }) => {
    let { services } = openEngine();
    const path = await workspace.folder('mosses', mossesWithText());
    const { identity } = await services.loader.open([path], { viewing: true });
    const found = (query) => services.shelf.matching(parseQuery(query), 0, 9).found.length;
    await services.shelf.scan();
    makeEarlier(services.storage.db, identity);
    expect([found('stale'), found('liverworts')]).toEqual([1, 0]);
    services.close();
    backToSchema8(workspace.home);
    ({ services } = openEngine());

    await services.shelf.scan();
    expect([found('stale'), found('liverworts')]).toEqual([0, 1]);
    expect(new StaleItems(services.storage.db).list('items')).toEqual([]);
  });

  test('is kept if it was recognised, and indexed again', async ({ openEngine, read }) => {
    const [engine, loaded] = [openEngine(), await read(mosses())];
    await addText(engine, loaded, 0, 'peat-moss and peat-\nmoss');
    const store = new TextStore(engine.services.storage.db, (await read({})).identity);
    const [[key, source]] = store.sources();
    store.save({ ...source, stamp: source.stamp.replace(/\d+$/, '1') }, [[key, stale]]);

    for (const item of [await read({}), await read({})]) {
      expect(plainText(flowOf(item.text.page(0)))).toBe('peat-moss and peat-moss');
      expect([pagesWith(item, 'stale'), pagesWith(item, 'peatmoss')]).toEqual([[], [1]]);
    }
  });
});

describe('a damaged OCR file', () => {
  const cut = djvu(MOSSES_TEXT).split('near')[0];

  test('keeps the pages before the damage, and is named at every opening', async ({ read }) => {
    for (const item of [await read({ ...mosses(), 'mosses_djvu.xml': cut }), await read({})]) {
      expect(pagesWith(item, 'bog')).toEqual([4]);
      expect(worded(item.text.status().warnings)).toEqual([
        expect.stringMatching(/^mosses_djvu.xml: the XML is damaged/),
      ]);
    }
  });

  test('is made up for by another', async ({ read }) => {
    expect(pagesWith(await read({ ...mossesWithText(), 'mosses_djvu.xml': cut }), 'bog')).toEqual([
      4, 5, 7,
    ]);
  });

  test.for([
    ['mosses_abbyy.gz', gzipSync(abbyy(MOSSES_TEXT, 6)).subarray(0, 30)],
    ['mosses_hocr.html', ''],
    ['mosses_djvu.xml', '<html>Not found</html>'],
  ])('%s costs only the text', async ([name, content], { read }) => {
    const item = await read({ ...mosses(), [name]: content });
    expect(worded(item.text.status())).toMatchObject({
      origin: null,
      warnings: [expect.stringContaining(`${name}: `)],
    });
  });
});

test('text is read once, and again only when its file changes or goes', async ({
  workspace,
  read,
}) => {
  await read(mossesWithText());
  expect(pagesWith(await read({}, { textScript: 'missing.js' }), 'bog')).toEqual([4, 5, 7]);
  const changed = await read({ 'mosses_hocr.html': hocr({ ...MOSSES_TEXT, 4: 'fen' }) });
  expect([pagesWith(changed, 'bog'), pagesWith(changed, 'fen')]).toEqual([[5, 7], [4]]);
  rmSync(workspace.path('mosses/mosses_hocr.html'));
  expect(pagesWith(await read({}), 'bog')).toEqual([]);
});

test('a text process that crashed is tried again at the next opening', async ({ read }) => {
  const crashed = await read(mossesWithText(), { textScript: 'missing.js' });
  expect(worded(crashed.text.status().warnings)).toEqual([
    expect.stringContaining('mosses_hocr.html: the decoder crashed'),
  ]);
  expect(pagesWith(await read({}), 'bog')).toEqual([4, 5, 7]);
});

describe('recognition', { timeout: 90_000 }, () => {
  test('can be stopped and resumed, gets past a bad page, and survives a move', async ({
    workspace,
    openEngine,
  }) => {
    const pages = {
      '1.png': printed('Mosses grow in the shade'),
      '2.png': 'bad',
      '3.png': printed('Ferns grow', 'by the river'),
    };
    const path = await workspace.file('photos.zip', zip(pages));
    const library = openEngine();
    const english = await library.services.languages.find('eng');
    const item = await library.open([path]);
    library.listen(
      ({ name, payload }) =>
        name === 'text.changed' && payload.status.pages === 1 && item.text.stopRecognising(),
    );
    await item.text.recognise(english, 2, 1);
    expect(item.text.status()).toMatchObject({
      origin: 'recognised',
      pages: 1,
      work: null,
      language: 'eng',
    });
    expect(pagesWith(item, 'grow')).toEqual([3]);
    library.close();

    renameSync(path, workspace.path('moved.zip'));
    const later = openEngine();
    const fractions = [];
    later.listen(
      ({ name, payload }) =>
        name === 'text.changed' && fractions.push(payload.status.work?.fraction),
    );
    const moved = await later.open([workspace.path('moved.zip')]);
    await moved.text.recognise(english, 0, 1);
    expect(fractions).toEqual([1 / 3, 2 / 3, 1, undefined]);
    expect(pagesWith(moved, 'grow')).toEqual([1, 3]);
    expect(worded(moved.text.status().warnings)).toEqual(['2.png: it is not a picture']);

    const [[left, top, , bottom]] = (await moved.search.hit(2, parseQuery('ferns'))).boxes;
    expect([left, top, bottom]).toEqual([
      expect.closeTo(62, -1.2),
      expect.closeTo(88, -1.2),
      expect.closeTo(120, -1),
    ]);
  });

  test('in another language shows the earlier text until it is done, and destroys none', async ({
    workspace,
    openEngine,
  }) => {
    const engine = openEngine();
    const path = await workspace.folder('a', {
      '1.png': printed('Moss'),
      '2.png': printed('Fern'),
    });
    for (const index of [0, 1]) await addText(engine, await engine.open([path]), index, 'earlier');
    const item = await engine.open([path]);
    const english = await engine.services.languages.find('eng');
    const stop = engine.listen(
      ({ payload }) => payload?.status?.work?.fraction === 0.5 && item.text.stopRecognising(),
    );
    expect(await item.text.recognise({ ...english, name: 'other' }, 0, 1)).toBe(1);
    expect(pagesWith(item, 'earlier')).toEqual([1, 2]);
    stop();
    expect(await item.text.recognise({ ...english, name: 'other' }, 0, 1)).toBe(2);
    expect([pagesWith(item, 'earlier'), pagesWith(item, 'moss')]).toEqual([[], [1]]);
    await item.text.recognise(english, 0, 1);
    expect(pagesWith(item, 'earlier')).toEqual([1, 2]);
  });

  test('says so if a language file is none', async ({ workspace, openEngine }) => {
    const folder = await workspace.folder('tessdata', { 'xyz.traineddata': 'not a model' });
    const library = openEngine({ modelFolders: [folder] });
    const item = await library.open([await workspace.folder('a', { '1.png': printed('Moss') })]);
    item.text.startRecognising(await library.services.languages.find('xyz'), 0, 1);
    await vi.waitUntil(() => item.text.status().warnings.length > 0, 60_000);
    expect(worded(item.text.status())).toMatchObject({
      work: null,
      warnings: [expect.stringContaining('xyz.traineddata: it is not language data')],
    });
  });
});

test('a book that is removed and opened again while its text is read gets all of it', async ({
  workspace,
  openEngine,
}) => {
  const leaves = Array.from({ length: 30 }, (_, leaf) => leaf);
  const path = await workspace.folder('mosses', {
    ...Object.fromEntries(
      leaves.map((leaf) => [`mosses_jp2/mosses_${String(leaf).padStart(4, '0')}.jp2`, `${leaf}`]),
    ),
    'mosses_hocr.html': hocr(Object.fromEntries(leaves.map((leaf) => [leaf, 'moss']))),
  });
  const engine = openEngine();
  const { identity, text } = await engine.open([path], { viewing: true });
  const { save } = TextStore.prototype;
  const saving = vi.spyOn(TextStore.prototype, 'save').mockImplementationOnce(function (...args) {
    save.apply(this, args);
    engine.services.shelf.remove([identity]);
    // As opening it would, at a moment that an opening cannot be timed to.
    text.resume();
  });
  await text.read();
  saving.mockRestore();
  expect(text.search(parseQuery('moss'))).toEqual(leaves);
});
