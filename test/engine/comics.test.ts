import { renameSync } from 'node:fs';
import iconv from 'iconv-lite';
import sharp from 'sharp';
import { describe, expect } from 'vitest';
import { cropOf } from '../../src/main/imaging/margins.ts';
import { chaptersOf } from '../../src/main/items/chapters.ts';
import { sevenZip } from '../support/archives.ts';
import { worded } from '../support/causes.ts';
import { test } from '../support/engine-test.ts';
import { patched, zip } from '../support/files.ts';
import { element, photos, scandata, stack } from '../support/items.ts';
import { flat, jpeg, numberOf, pixelOf, png } from '../support/pictures.ts';

describe('ComicInfo.xml', () => {
  test.for([
    ['utf8', 'Astérix à 東京 \ufffd', ''],
    ['windows-1252', 'Astérix à Nîmes', '<?xml version="1.0" encoding="ISO-8859-1"?>'],
    ['utf8', 'Café Müller', "<?xml version='1.0' encoding='us-ascii'?>"],
    ['euc-jp', '東京物語', '<?xml version="1.0" encoding="EUC-JP"?>'],
    ['utf16', '東京物語', ''],
  ])('is read in %s', async ([encoding, Title, head], { workspace, open }) => {
    const info = iconv.encode(head + element('ComicInfo', { Title, Number: 3 }), encoding);
    const item = await open(
      await workspace.file('a.zip', zip({ ...photos(1), 'x/comicinfo.xml': info })),
    );
    expect(item).toMatchObject({
      kind: 'comic',
      title: Title,
      metadata: { number: ['3'] },
      warnings: [],
    });
  });

  test.for([
    ['shift_jis', '東京物語', ''],
    ['gbk', '云南旅游', '<?xml version="1.0" encoding="utf-8"?>'],
    ['windows-1251', 'Новая глава', ''],
    ['windows-1252', 'Astérix à Nîmes', ''],
  ])(
    'that does not name %s gets a warning',
    async ([encoding, Title, head], { workspace, open }) => {
      const info = iconv.encode(head + element('ComicInfo', { Title, Number: 3 }), encoding);
      const item = await open(
        await workspace.file('a.zip', zip({ ...photos(1), 'ComicInfo.xml': info })),
      );
      expect(item.metadata.number).toEqual(['3']);
      expect(item.warnings).toEqual([{ key: 'unknownEncoding', files: ['ComicInfo.xml'] }]);
    },
  );

  test('is not read by a web page that was pasted into it', async ({ workspace, open }) => {
    const info = `<ComicInfo><Summary><![CDATA[<meta charset="iso-8859-1">]]></Summary><Title>Café</Title></ComicInfo>`;
    const item = await open(
      await workspace.file('a.zip', zip({ ...photos(1), 'ComicInfo.xml': info })),
    );
    expect(item.title).toBe('Café');
  });

  test('keeps its UTF-8 around a stray byte', async ({ workspace, open }) => {
    const info = patched(
      Buffer.from(element('ComicInfo', { Title: 'Astérix à Nîmes', Series: 'Caf?' })),
      '?',
      '\xe9',
    );
    const item = await open(
      await workspace.file('a.zip', zip({ ...photos(1), 'ComicInfo.xml': info })),
    );
    expect(item.metadata).toEqual({ title: ['Astérix à Nîmes'], series: ['Caf\ufffd'] });
    expect(item.warnings).toMatchObject([{ key: 'unknownEncoding' }]);
  });

  test('gives its bookmarks as the contents, in place of the folders', async ({
    workspace,
    open,
  }) => {
    const Pages = `<Page Image="2" Bookmark="The end"/><Page Image="0"/><Page Image="1" Bookmark="Start"/>
      <Page Image="9" Bookmark="Past the last"/><Page Image="-1" Bookmark="Before the first"/>`;
    const files = { 'a/1.jpg': '', 'b/1.jpg': '', 'b/2.jpg': '' };
    const contentsOf = async (all) =>
      (await open(await workspace.file('a.cbz', zip(all)))).contents.map(
        ({ title, index }) => `${title} ${index}`,
      );
    expect(await contentsOf(files)).toEqual(['a 0', 'b 1']);
    expect(
      await contentsOf({ ...files, 'ComicInfo.xml': element('ComicInfo', { Pages }) }),
    ).toEqual(['Start 1', 'The end 2']);
  });

  test.for([
    ['Moth & Lamp', 'Moth & Lamp'],
    ['R&D; Q&A &amp; more&', 'R&D; Q&A & more&'],
    ['Caf&eacute;&nbsp;&yuml;&mdash;&#233;', 'Café\u00a0ÿ—é'],
    ['I <3 U, 1 < 2', 'I <3 U, 1 < 2'],
    ['one<br>two', 'one\ntwo'],
    ['<![CDATA[a & b &amp; <br>]]>', 'a & b &amp; <br>'],
  ])('reads %s', async ([Series, expected], { workspace, open }) => {
    const info = element('ComicInfo', { Series, Number: 2 });
    const item = await open(
      await workspace.file('a.cbz', zip({ ...photos(1), 'ComicInfo.xml': info })),
    );
    expect([item.metadata, item.warnings]).toEqual([{ series: [expected], number: ['2'] }, []]);
  });

  test.for([
    ['<Page Image="2" Type="FrontCover"/><Page Image="1" DoublePage="True"/>', 2, [], [1]],
    ['<Page Image="0" Type="Advertisement Deleted" DoublePage="false"/>', 1, [0], []],
    ['<Page Image="3" Type="FrontCover"/><Page Image="3" Type="Deleted"/>', 0, [], []],
    [[0, 1, 2].map((at) => `<Page Image="${at}" Type="Deleted"/>`).join(''), 0, [], []],
  ])(
    'marks pages by %s',
    async ([Pages, cover, deletedPages, doublePages], { workspace, open }) => {
      const info = element('ComicInfo', { Pages });
      const item = await open(
        await workspace.file('a.cbz', zip({ ...photos(3), 'ComicInfo.xml': info })),
      );
      expect(item).toMatchObject({ cover, deletedPages, doublePages, pages: { length: 3 } });
    },
  );
});

describe('ComicBookInfo', () => {
  const record = JSON.stringify({
    'ComicBookInfo/1.0': {
      ...{ title: 'Été', series: 'Herons\0', issue: 4, volume: null, tags: ['birds', {}] },
      credits: [
        { person: 'A', role: 'Writer, Artist' },
        { person: 'B', role: 'Cover Artist' },
        null,
      ],
    },
  });
  const commented = async (files, text) => {
    const [bytes, comment] = [await zip(files), Buffer.from(text)];
    bytes.writeUInt16LE(comment.length, bytes.length - 2);
    return Buffer.concat([bytes, comment]);
  };

  test("is read under ComicInfo's names", async ({ workspace, open }) => {
    const item = await open(await workspace.file('a.cbz', commented(photos(1), `${record}\0`)));
    expect(item.title).toBe('Été');
    expect(item.metadata).toEqual({
      ...{ title: ['Été'], series: ['Herons'], number: ['4'], tags: ['birds'] },
      ...{ creator: ['A'], penciller: ['A'], coverartist: ['B'] },
    });
  });

  test('makes a comic of a .zip, as no other comment does', async ({ workspace, open }) => {
    const kindWith = async (text) =>
      (await open(await workspace.file('a.zip', commented(photos(1), text)))).kind;
    expect([await kindWith(record), await kindWith('{"by": "me"}')]).toEqual(['comic', 'album']);
  });

  test('may be in UTF-16', async ({ workspace, open }) => {
    const comment = Buffer.from(`\ufeff${record}`, 'utf16le');
    const item = await open(await workspace.file('a.cbz', commented(photos(1), comment)));
    expect([item.title, item.warnings]).toEqual(['Été', []]);
  });

  test('gives way to ComicInfo', async ({ workspace, open }) => {
    const files = { ...photos(1), 'ComicInfo.xml': element('ComicInfo', { Series: 'Egrets' }) };
    const item = await open(await workspace.file('a.cbz', commented(files, record)));
    expect(item.metadata).toEqual({ series: ['Egrets'] });
  });

  test.for([
    ['Packed by {someone}', []],
    [record.slice(0, 60), [expect.stringContaining('ComicBookInfo')]],
  ])('is not found in %s', async ([comment, warnings], { workspace, open }) => {
    const item = await open(await workspace.file('a.cbz', commented(photos(1), comment)));
    expect([item.title, item.metadata, worded(item.warnings)]).toEqual(['a', {}, warnings]);
  });
});

const namesIn = ({ pages }) => pages.map(({ entry }) => entry.name);

test('only in a comic is a picture under an unknown name a page', async ({ workspace, open }) => {
  const files = { 3: png(3), '2.jpg': jpeg(2), '1.dat': jpeg(1), README: 'text', '.4': jpeg(4) };
  const comic = await open(await workspace.file('a.cb7', sevenZip('7z', files)));
  expect([namesIn(comic), comic.others.length]).toEqual([['1.dat', '2.jpg', '3'], 1]);
  expect(namesIn(await open(await workspace.file('a.zip', zip(files))))).toEqual(['2.jpg']);
});

// A name that ends in * is a wide page's.
test.for([
  ['03', '0405*', '06'],
  ['0102*', '03', '0405*', '0607*', '0809*', '10'],
  ['Vol 2/Title 12 003 (x)', 'Vol 2/Title 12 004005 (x)*', 'Vol 2/Title 12 006 (x)', 'Vol 3/004'],
  ['p8', 'p910*', 'p11', 'p98', 'p99100*', 'p101'],
  ['3', '45*', '6'],
  ['03', '06', '0405'],
  ['03', '04', '06', '0405*'],
  ['0003', '0006', '0405*'],
  ['3', '4', '12*'],
  ['a/0405*', 'b/03', 'b/06'],
])('joined spreads are ordered as %s %s %s', async (names, { workspace, openEngine }) => {
  const files = names.map((name) => [
    `${name.replace('*', '')}.jpg`,
    name.endsWith('*') ? jpeg(1, 90, 60) : jpeg(1),
  ]);
  const { item } = await openEngine().open([await workspace.file('a.zip', zip(files))]);
  expect(namesIn(item)).toEqual(files.map(([name]) => name));
});

test('a joined spread in a 7z has the same place on the shelf', async ({
  workspace,
  openEngine,
}) => {
  const files = { '03.jpg': jpeg(1), '0405.jpg': jpeg(2, 90, 60), '06.jpg': jpeg(3) };
  const path = await workspace.file('a.cb7', sevenZip('7z', files));
  const listed = await openEngine().services.lister.listInBackground(path, {});
  expect(namesIn(listed)).toEqual(Object.keys(files));
});

test.for([
  [
    'a.cb7',
    () => {
      const Pages = '<Page Image="1" Type="FrontCover"/>';
      return sevenZip('7z', { ...photos(3), 'ComicInfo.xml': element('ComicInfo', { Pages }) });
    },
  ],
  [
    'b.zip',
    () =>
      zip({
        ...stack('b', { 1: jpeg(1), 2: jpeg(2), 3: jpeg(3) }, 'jpg'),
        'b_scandata.xml': scandata({ 1: { pageType: 'Cover' }, 2: { pageType: 'Title Page' } }),
      }),
  ],
])('the cover of %s is the page that it names', async ([name, pack], { workspace, openEngine }) => {
  const engine = openEngine();
  await engine.open([await workspace.file(name, pack())], { viewing: true });
  const [{ cover }] = engine.recent();
  await engine.services.shelf.covers.want([cover]);
  expect(numberOf(await pixelOf(engine.cover(cover).bytes))).toBe(2);
});

test.for([
  [['all/1.jpg', 'all/2.jpg'], []],
  [
    ['all/cover.jpg', 'all/1/a.jpg', 'all/1/b.jpg', 'all/2.cbz/a.jpg'],
    ['1 1 1', '2 1 3'],
  ],
  [
    ['v1/c1/a.jpg', 'v1/c2/a.jpg', 'v2/c1/a.jpg'],
    ['v1 1 0', 'c1 2 0', 'c2 2 1', 'v2 1 2', 'c1 2 2'],
  ],
])('the folders of %j are chapters', ([names, expected]) => {
  expect(chaptersOf(names).map(({ title, level, index }) => `${title} ${level} ${index}`)).toEqual(
    expected,
  );
});

describe('margins', () => {
  const size = { width: 200, height: 200 };
  const page = (paper, ...boxes) =>
    Uint8Array.from({ length: 200 * 200 }, (_, at) => {
      const [x, y] = [at % 200, Math.floor(at / 200)];
      return boxes.some(([l, t, r, b]) => x >= l && x < r && y >= t && y < b) ? 255 - paper : paper;
    });
  const near = (...shares) =>
    Object.fromEntries(
      ['left', 'top', 'right', 'bottom'].map((side, at) => [side, expect.closeTo(shares[at], 2)]),
    );

  test.for([
    ['white paper', page(240, [20, 30, 160, 180]), near(0.085, 0.135, 0.185, 0.085)],
    ['black paper', page(10, [20, 30, 160, 180]), near(0.085, 0.135, 0.185, 0.085)],
    [
      "a scan's dark edge and a speck",
      page(240, [20, 30, 160, 180], [0, 0, 4, 200], [100, 12, 101, 13]),
      near(0.085, 0.135, 0.185, 0.085),
    ],
    ['art that runs off one side', page(240, [0, 30, 160, 180]), near(0, 0.135, 0.185, 0.085)],
    ['a few words', page(240, [90, 95, 110, 100]), near(0.25, 0.25, 0.25, 0.25)],
    ['a blank page', page(240), null],
  ])('are found for %s', ([, grey, crop]) => expect(cropOf(grey, size)).toEqual(crop));

  test('are those of the upright picture', async ({ workspace, openEngine }) => {
    const framed = await flat(1, 300, 300)
      .extend({ left: 75, background: 'white', top: 40, right: 40, bottom: 40 })
      .png()
      .toBuffer();
    const turned = sharp(framed).withMetadata({ orientation: 6 }).jpeg().toBuffer();
    const item = await openEngine().open([await workspace.file('a.zip', zip({ 'a.jpg': turned }))]);
    expect(await item.images.margins(0)).toEqual(near(0.09, 0.166, 0.09, 0.081));
  });
});

test('bookmarks, rotations and pairing follow their pages through a move and added pages', async ({
  workspace,
  openEngine,
}) => {
  const path = await workspace.file('a.cbz', zip(photos(8)));
  const first = await openEngine().open([path]);
  first.userData.setBookmark({ index: 1 }, 'kept');
  first.userData.setBookmark({ index: 7 }, 'on a page that goes');
  first.userData.setBookmark({ index: 3 }, 'removed');
  first.userData.setBookmark({ index: 3 });
  first.savePosition(4);
  first.changeView({
    continuous: true,
    shifts: [[2, true]],
    rotations: [
      [5, 90],
      [7, 180],
    ],
  });

  await workspace.file('a.cbz', zip({ 'A.jpg': '', ...photos(7) }));
  await openEngine().open([path]);
  renameSync(path, workspace.path('b.cbz'));
  const later = await openEngine().open([workspace.path('b.cbz')]);
  expect(later.summary()).toMatchObject({
    position: 5,
    view: { continuous: true, shifts: [3], rotations: [[6, 90]] },
  });
  expect(later.userData.bookmarks()).toEqual([{ index: 2, note: 'kept' }]);

  later.changeView({ rotations: [[0, 90]] });
  await workspace.file('b.cbz', zip(photos(8)));
  const restored = await openEngine().open([workspace.path('b.cbz')]);
  expect(restored.userData.bookmarks()).toContainEqual({ index: 7, note: 'on a page that goes' });
  expect(restored.summary().view.rotations).toContainEqual([7, 180]);
});
