import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect } from 'vitest';
import { pdf, sevenZip } from '../support/archives.ts';
import { test } from '../support/engine-test.ts';
import { zip } from '../support/files.ts';
import { colourOf, jpeg, numberOf, pixelOf } from '../support/pictures.ts';
import { tiffOfPages } from '../support/tiff-pages.ts';

const pdfOf = (...numbers) => pdf(numbers.map((number) => [colourOf(number), `moss${number}`]));

const numbersIn = (book) =>
  Promise.all(
    book.item.pages.map(async (_, index) =>
      numberOf(await pixelOf((await book.images.page(index, { width: 40, height: 60 })).bytes)),
    ),
  );

describe('an archive', () => {
  const files = { 'in/a.PDF': pdfOf(3, 7), 'readme.txt': 'Hello', '__MACOSX/in/._a.PDF': 'junk' };

  test.for([
    ['a ZIP', () => zip(files)],
    ['a 7z', () => sevenZip('7z', files)],
    ['an encrypted ZIP', () => sevenZip('zip', files, '-pbog', '-mem=AES256'), 'bog'],
    ['a ZIP in a ZIP', () => zip({ 'inner.zip': zip(files) })],
  ])('with one PDF is that book: %s', async ([, pack, password], { workspace, openEngine }) => {
    const path = await workspace.file('a.zip', pack());
    const book = await openEngine().open([path], { password });
    expect(book.item).toMatchObject({ path, kind: 'book', title: 'Bog notes' });
    expect(Boolean(book.item.isEncrypted)).toBe(Boolean(password));
    expect(book.summary().others.files).toBe(1);
    expect(await numbersIn(book)).toEqual([3, 7]);
    await book.text.read();
    expect(book.text.status()).toMatchObject({ pages: 2, warnings: [] });
  });

  test('with one TIFF of several pages is that book', async ({ workspace, openEngine }) => {
    const page = (grey) => ({ 256: 1, 257: 1, 258: 8, 262: 1, 273: [Buffer.of(grey)], 279: 1 });
    const path = await workspace.file('a.zip', zip({ 'a.tif': tiffOfPages([page(0), page(255)]) }));
    const book = await openEngine().open([path]);
    const { bytes } = await book.images.page(1, { width: 1, height: 1 });
    expect(book.item.kind).toBe('book');
    expect((await sharp(bytes).raw().toBuffer())[0]).toBe(255);
  });

  test('with a picture beside the PDF is an album', async ({ workspace, openEngine }) => {
    const path = await workspace.file('a.zip', zip({ ...files, '1.jpg': jpeg(1) }));
    const album = await openEngine().open([path]);
    expect([album.item.kind, await numbersIn(album)]).toEqual(['album', [1]]);
  });

  test.for([
    ['two PDFs', { ...files, 'b.pdf': pdfOf(1) }, /^a\.zip: it holds no pictures/],
    ['a damaged PDF', { 'b.pdf': '%PDF-1.4 no more' }, /^a\.zip: b\.pdf: /],
  ])('with %s says why it does not open', async ([, held, cause], { workspace, openEngine }) => {
    const path = await workspace.file('a.zip', zip(held));
    await expect(openEngine().open([path])).rejects.toThrow(cause);
  });
});

describe('an Internet Archive item with no scans', () => {
  const files = {
    'moss_meta.xml':
      '<metadata><title>Mosses</title><page-progression>rl</page-progression></metadata>',
    '__ia_thumb.jpg': jpeg(9),
    'v10.pdf': pdfOf(5),
    'v2.pdf': pdfOf(1),
    'v2_text.pdf': pdfOf(2),
  };

  test.for(['folder', 'ZIP'])(
    'opens its best PDF from a %s',
    async (shape, { workspace, openEngine }) => {
      const path = await (shape === 'ZIP'
        ? workspace.file('moss.zip', zip(files))
        : workspace.folder('moss', files));
      const library = openEngine();
      const book = await library.open([path]);
      expect(book.item).toMatchObject({
        title: 'Mosses',
        direction: 'rtl',
        volumes: ['v2', 'v10'],
      });
      expect(await numbersIn(book)).toEqual([2]);
      expect(await numbersIn(await library.open([path], { volume: 'v10' }))).toEqual([5]);
    },
  );

  test('gives its record to a PDF that is opened by itself', async ({ workspace, openEngine }) => {
    const book = await openEngine().open([join(await workspace.folder('moss', files), 'v10.pdf')]);
    expect([book.item.title, await numbersIn(book)]).toEqual(['Mosses', [5]]);
  });
});
