import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { expect } from 'vitest';
import { copyForOpening, listOthers } from '../../src/main/engine/item/other-files.ts';
import { parseQuery } from '../../src/shared/text/search.ts';
import { pdf } from '../support/archives.ts';
import { worded } from '../support/causes.ts';
import { test } from '../support/engine-test.ts';
import { zip } from '../support/files.ts';
import { lockedPdf } from '../support/locked-pdf.ts';
import { colourOf, flat, jpeg, numberOf, pixelOf, png, withIptc } from '../support/pictures.ts';
import { tiffOfPages } from '../support/tiff-pages.ts';

const colourOfPage = async (item, index) =>
  numberOf(await pixelOf((await item.images.page(index, { width: 40, height: 60 })).bytes));

test('a PDF is a book, whose text and outline feed search and contents', async ({
  workspace,
  openEngine,
}) => {
  const item = await openEngine().open([
    await workspace.file(
      'a.bin',
      pdf([
        [colourOf(3), 'Mosses'],
        [colourOf(7), 'wet bog'],
      ]),
    ),
  ]);
  expect(item.summary()).toMatchObject({
    title: 'Bog notes',
    kind: 'book',
    contents: [{ title: 'The end', level: 1, index: 1 }],
  });
  expect(item.entries()).toMatchObject([{ label: 'i', width: 600, height: 900 }, { label: 'ii' }]);
  expect([await colourOfPage(item, 0), await colourOfPage(item, 1)]).toEqual([3, 7]);

  await item.text.read();
  expect(item.text.search(parseQuery('"wet bog"'))).toEqual([1]);
  const [[left, top, , bottom]] = (await item.search.hit(1, parseQuery('wet'))).boxes;
  expect([left, top, bottom]).toEqual([
    expect.closeTo(50, -1),
    expect.closeTo(105, -1.4),
    expect.closeTo(160, -1.4),
  ]);
});

test('a PDF that cannot be read is named', async ({ workspace, openEngine }) => {
  await expect(
    openEngine().open([await workspace.file('a.pdf', '%PDF-1.4\n')]),
  ).rejects.toMatchObject({ code: 'damaged', message: 'a.pdf: the PDF cannot be read' });
});

test('a PDF with a password opens with that alone', async ({ workspace, openEngine }) => {
  const library = openEngine();
  const path = await workspace.file('a.pdf', lockedPdf([[colourOf(3), 'wet bog']], 'tourbière'));
  await expect(library.open([path])).rejects.toMatchObject({
    code: 'password-needed',
    message: 'a.pdf: it needs a password',
  });
  await expect(library.open([path], { password: 'peat' })).rejects.toMatchObject({
    code: 'password-wrong',
  });

  const book = await library.open([path], { password: 'tourbière' });
  await book.text.read();
  expect(book.item).toMatchObject({ title: 'Bog notes', isEncrypted: true });
  expect([await colourOfPage(book, 0), book.text.search(parseQuery('bog'))]).toEqual([3, [0]]);
  await expect(library.open([path], { password: 'peat' })).rejects.toMatchObject({
    code: 'password-wrong',
  });

  const restricted = await workspace.file('b.pdf', lockedPdf([[colourOf(4), 'open']], ''));
  expect((await library.open([restricted])).item.isEncrypted).toBe(false);
});

test("a PDF's damaged page costs no other its text", async ({ workspace, openEngine }) => {
  const pages = ['one', 'two', 'three'].map((text) => [colourOf(1), text]);
  const path = await workspace.file('a.pdf', pdf(pages).replace('9 0 R 11', '99 0 R 11'));
  const { text } = await openEngine().open([path]);
  await text.read();
  expect(text.search(parseQuery('three'))).toEqual([2]);
  expect(worded(text.status().warnings)).toEqual([
    expect.stringContaining('page 2 cannot be read'),
  ]);
});

test('a TIFF of several pages is a book, but a pyramid of one picture is not', async ({
  workspace,
  openEngine,
}) => {
  const pages = sharp(await Promise.all([png(1), png(2), png(3)]), { join: { animated: true } });
  const library = openEngine();
  const book = await library.open([
    await workspace.file('scan.tif', pages.tiff({ compression: 'lzw' }).toBuffer()),
  ]);
  expect([book.item.kind, book.item.pages.length, await colourOfPage(book, 2)]).toEqual([
    'book',
    3,
    3,
  ]);
  const map = await workspace.file(
    'maps/map.tif',
    flat(1, 1500, 1000).tiff({ pyramid: true, tile: true }).toBuffer(),
  );
  expect((await library.open([map])).item.kind).toBe('album');
});

test('a TIFF of several pages is a book under any name, but a camera RAW is not', async ({
  workspace,
  openEngine,
}) => {
  const page = { 256: 1, 257: 1, 258: 8, 262: 1, 273: [Buffer.of(9)], 279: 1 };
  const library = openEngine();
  const kindOf = async (name, pages) =>
    (await library.open([await workspace.file(name, tiffOfPages(pages))])).item.kind;
  for (const name of ['scan.dat', 'fax', 'scan.jpg'])
    expect(await kindOf(name, [page, page])).toBe('book');
  expect(await kindOf('raw/a.nef', [page, { ...page, 262: 32803 }])).toBe('album');
});

test('sidecars fill what a picture lacks, under the names that Takeout and editors give them', async ({
  workspace,
  openEngine,
}) => {
  const takeout = (description) =>
    JSON.stringify({ description, photoTakenTime: { timestamp: '1561937400' } });
  const long = `${'x'.repeat(38)}.jpg`;
  const xmp =
    '<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:description><rdf:Alt><rdf:li xml:lang="x-default">edited</rdf:li></rdf:Alt></dc:description></rdf:Description></rdf:RDF></x:xmpmeta>';
  const files = {
    'a.jpg': jpeg(1),
    'a.jpg.json': takeout('first'),
    'a(1).jpg': jpeg(1),
    'a.jpg.supplemental-metadata(1).json': takeout('second'),
    'b.jpg': withIptc(await jpeg(1), [[120, 'own']]),
    'b.jpg.json': takeout('sidecar'),
    'c.jpg': jpeg(1),
    'c.xmp': xmp,
    'd.jpg': jpeg(1),
    'd.jpg.json': '{ broken',
    [long]: jpeg(1),
    [`${long}.sup.json`]: takeout('cut'),
  };
  const item = await openEngine().open([await workspace.file('a.zip', zip(files))]);
  const details = await Promise.all([0, 1, 2, 3, 4, 5].map((index) => item.details(index)));
  expect(details.map(({ iptc }) => iptc.caption?.[0])).toEqual([
    'first',
    'second',
    'own',
    'edited',
    undefined,
    'cut',
  ]);
  expect([details[0].taken, item.summary().others]).toEqual([
    '2019-06-30T23:30:00',
    { videos: 0, files: 0 },
  ]);
});

test('what is not shown is counted, and only media and documents are opened', async ({
  workspace,
  openEngine,
}) => {
  const library = openEngine();
  const files = {
    'a.jpg': 'x',
    'b.AVI': 'film',
    'c.sh': 'x',
    'd.txt': '#!/bin/sh',
    'e.html': 'x',
    'Thumbs.db': 'x',
  };
  const loaded = await library.open([await workspace.file('a.zip', zip(files))]);
  expect(loaded.summary().others).toEqual({ videos: 1, files: 3 });
  expect(listOthers(loaded.item).map(({ canOpen }) => canOpen)).toEqual([true, false, true, false]);
  const copy = await copyForOpening(loaded.item, 0, library.services.storage.scratch);
  expect([
    library.services.storage.scratch.folder.holds(copy),
    copy.endsWith('file.avi'),
    readFileSync(copy, 'utf8'),
  ]).toEqual([true, true, 'film']);
  for (const index of [1, 2, 3])
    await expect(
      copyForOpening(loaded.item, index, library.services.storage.scratch),
    ).rejects.toThrow('only media and documents');
});
