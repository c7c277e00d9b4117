import { closeSync, openSync, renameSync, truncateSync, writeSync } from 'node:fs';
import sharp from 'sharp';
import { describe, expect, onTestFinished, vi } from 'vitest';
import { fontFolders } from '../../src/main/imaging/documents/pdf/system-fonts.ts';
import { isRealTitle } from '../../src/main/items/document-title.ts';
import { pdf } from '../support/archives.ts';
import { worded } from '../support/causes.ts';
import { test } from '../support/engine-test.ts';
import { fontFile, onePagePdf, pdfPieces, stream } from '../support/pdf-files.ts';
import { colourOf } from '../support/pictures.ts';

const SIZE = { width: 100, height: 100 };

/** Whether the page is dark at each of these heights, from the top, down its middle. */
async function inkAt(book, ...heights) {
  const grey = await sharp((await book.images.page(0, SIZE)).bytes)
    .greyscale()
    .raw()
    .toBuffer();
  return heights.map((y) => grey[y * 100 + 50] < 100);
}

describe('text in a font that is not embedded', () => {
  const letterIn = (font, code, mode = 0) =>
    onePagePdf({
      page: '/Resources << /Font << /F 5 0 R >> >>',
      drawing: `BT /F 100 Tf ${mode} Tr <${code}> Tj ET`,
      objects: [font],
    });
  const descriptor = '/FontDescriptor << /Flags 32 /FontBBox [0 0 1000 1000] /StemV 80 >>';
  const cjk = (name, encoding, ordering) =>
    `<< /Type /Font /Subtype /Type0 /BaseFont /${name} /Encoding /${encoding} /DescendantFonts [<< /Type /Font
      /Subtype /CIDFontType2 /BaseFont /${name} ${descriptor} /CIDSystemInfo << /Registry (Adobe) /Ordering (${ordering}) >> >>] >>`;
  const simple = (name, glyph) =>
    `<< /Type /Font /Subtype /TrueType /BaseFont /${name} /FirstChar 65 /LastChar 65 /Widths [1000] ${descriptor}
      /Encoding << /BaseEncoding /WinAnsiEncoding /Differences [65 /${glyph}] >> >>`;
  const japanese = cjk('Ryumin-Light', 'UniJIS-UCS2-H', 'Japan1');
  const korean = cjk('HYSMyeongJo-Medium', 'UniKS-UCS2-H', 'Korea1');

  async function openWith({ workspace, openEngine }, fonts, bytes) {
    vi.stubEnv('ZIPLEAF_FONTS', await workspace.folder('fonts', { 'junk.ttf': 'junk', ...fonts }));
    onTestFinished(() => vi.unstubAllEnvs());
    const book = await openEngine().open([await workspace.file('a.pdf', bytes)]);
    await book.images.page(0, SIZE);
    return book;
  }

  // The font that should be chosen is half as tall as the others.
  test.for([
    [
      'any font that has its script',
      japanese,
      '5341',
      [
        ['Plain', 'a', 1000],
        ['Odd', 'あ十', 500],
      ],
    ],
    [
      'the face of its own region',
      japanese,
      '5341',
      [
        ['Noto Serif CJK SC', 'あ十们', 1000],
        ['Noto Serif CJK JP', 'あ十们', 500],
      ],
    ],
    [
      'a font like Arial',
      simple('ArialMT', 'Tcaron'),
      '41',
      [
        ['Aardvark', 'aŤ', 1000],
        ['Liberation Sans', 'aŤ', 500],
      ],
    ],
    [
      'the font of that name',
      simple('Verdana', 'gbreve'),
      '41',
      [
        ['Arial', 'ağ', 1000],
        ['Verdana', 'ağ', 500],
      ],
    ],
    [
      'a font that has the letter',
      simple('ArialMT', 'afii57664'),
      '41',
      [
        ['Arial', 'a', 1000],
        ['Odd', 'aא', 500],
      ],
    ],
  ])('is drawn in %s', async ([, font, code, faces], { workspace, openEngine }) => {
    const book = await openWith(
      { workspace, openEngine },
      { 'deep/all.ttc': fontFile(...faces) },
      letterIn(font, code),
    );
    expect(await inkAt(book, 25, 75)).toEqual([false, true]);
    expect(book.summary().warnings).toEqual([]);
  });

  test('gives a warning that names the script if no font has it', async ({
    workspace,
    openEngine,
  }) => {
    const fonts = { 'a.ttf': fontFile(['Odd', 'aあ十', 500]) };
    const book = await openWith({ workspace, openEngine }, fonts, letterIn(korean, 'd55c'));
    await book.images.page(0, { width: 50, height: 50 });
    expect(worded(book.summary().warnings)).toEqual([
      expect.stringMatching(/^a\.pdf: .*no font .* Korean/),
    ]);

    // The blank page was not cached.
    await workspace.folder('fonts', { 'b.ttf': fontFile(['Odder', '한', 500]) });
    const again = await openEngine().open([workspace.path('a.pdf')]);
    expect([await inkAt(again, 75), again.summary().warnings]).toEqual([[true], []]);
  });

  test('needs no font where it is invisible', async ({ workspace, openEngine }) => {
    const book = await openWith({ workspace, openEngine }, {}, letterIn(korean, 'd55c', 3));
    expect(book.summary().warnings).toEqual([]);
  });

  test.for([
    [
      'win32',
      { WINDIR: '/win', LOCALAPPDATA: '/me' },
      ['/win/Fonts', '/me/Microsoft/Windows/Fonts'],
    ],
    ['darwin', {}, ['/System/Library/Fonts', '/Library/Fonts']],
    ['linux', { XDG_DATA_HOME: '/me' }, ['/me/fonts', '/usr/share/fonts']],
  ])('is looked for in the folders of %s', ([platform, env, folders]) => {
    const found = fontFolders(env, platform).map((folder) => folder.replaceAll('\\', '/'));
    expect(found).toEqual(expect.arrayContaining(folders));
  });
});

test('a filled field with no stored appearance is drawn', async ({ workspace, openEngine }) => {
  const bytes = onePagePdf({
    catalog: '/AcroForm << /Fields [5 0 R] /NeedAppearances true >>',
    page: '/Annots [5 0 R]',
    objects: [
      '<< /Subtype /Widget /F 4 /Rect [0 0 100 100] /FT /Tx /T (a) /V (l) /Q 1 /DA (/Helv 250 Tf 0 g) >>',
    ],
  });
  expect(await inkAt(await openEngine().open([await workspace.file('a.pdf', bytes)]), 50)).toEqual([
    true,
  ]);
});

test("the direction is the PDF's own, and a program's stamp is no title", async ({
  workspace,
  openEngine,
}) => {
  const bytes = onePagePdf({
    catalog: '/ViewerPreferences << /Direction /R2L >>',
    info: '/Title (Microsoft Word - final2.docx)',
  });
  const { item } = await openEngine().open([await workspace.file('Tides.pdf', bytes)]);
  expect(item).toMatchObject({ direction: 'rtl', title: 'Tides' });
});

test.for([
  'Microsoft PowerPoint - Talk',
  'PowerPoint Presentation',
  'Untitled-1',
  'Untitled Document',
  '(no title)',
  'Document1',
  'Scanned Document',
  'Без названия',
  'D:\\scans\\0007',
  '/home/me/thesis',
  'file:///tmp/a',
  'layout 3.indd',
  'paper.dvi',
  'd41d8cd98f00b204e9800998ecf8427e',
  '{1B4E28BA-2FA1-11D2-883F-0016D3CCA427}',
  '...',
  '(anonymous)',
  'Folie 1',
  'notes - Notepad',
  'book.qxp_Layout 1',
  '<4D6963726F736F667420576F7264>',
])('%s is no title', (title) => expect(isRealTitle(title)).toBe(false));

test.for([
  'Untitled Poems',
  'Microsoft Word for Beginners',
  'Either/Or',
  'TCP/IP',
  'Node.js',
  '1984',
  'Document Design',
  'Facade',
  'Plan B: a memoir',
  '吾輩は猫である',
])('%s is a title', (title) => expect(isRealTitle(title)).toBe(true));

describe('a page that is one JPEG', () => {
  /** Noise makes it large enough to be read in one piece. It is dark above and light below. */
  async function scan(orientation = 1) {
    const pixels = Buffer.alloc(400 * 400 * 3).map(
      (_, at) => (at < 240_000 ? 0 : 215) + ((at * at) % 41),
    );
    const image = sharp(pixels, { raw: { width: 400, height: 400, channels: 3 } });
    return image.withMetadata({ orientation }).jpeg({ quality: 95 }).toBuffer();
  }
  const IMAGE =
    '/Subtype /Image /Width 400 /Height 400 /ColorSpace /DeviceRGB /BitsPerComponent 8 /Filter /DCTDecode';
  const mask = stream(
    '/Subtype /Image /Width 1 /Height 1 /ColorSpace /DeviceGray /BitsPerComponent 8',
    [0],
  );

  test.for([
    ['as it is', {}, [true, false]],
    ['without its EXIF orientation', { orientation: 3 }, [true, false]],
    ['turned with its page', { page: '/Rotate 180' }, [false, true]],
    ['mirrored by its matrix', { matrix: '100 0 0 -100 0 100' }, [false, true]],
    ['inverted by its /Decode', { image: '/Decode [1 0 1 0 1 0]' }, [false, true]],
    ['through its mask', { image: '/SMask 6 0 R' }, [false, false]],
    ['under what is drawn over it', { over: '0 0 100 50 re f' }, [true, true]],
    ['within its clip', { under: '0 0 100 50 re W n' }, [false, false]],
  ])('is drawn %s', async ([, how, ink], { workspace, openEngine }) => {
    const { page = '', matrix = '100 0 0 100 0 0', image = '', over = '', under = '' } = how;
    const bytes = onePagePdf({
      page: `/Resources << /XObject << /I 5 0 R >> >> ${page}`,
      drawing: `q ${under} ${matrix} cm /I Do Q ${over}`,
      objects: [stream(`${IMAGE} ${image}`, await scan(how.orientation)), mask],
    });
    expect(
      await inkAt(await openEngine().open([await workspace.file('a.pdf', bytes)]), 25, 75),
    ).toEqual(ink);
  });
});

test.skipIf(process.platform === 'win32')(
  'a PDF is read by range up to 4 GiB, and refused past that',
  async ({ workspace, openEngine }) => {
    const path = await workspace.file('a.pdf', '');
    const pieces = pdfPieces({
      page: '/Resources << /XObject << /X 5 0 R >> >>',
      drawing: '/X Do',
      objects: [stream('/Subtype /Form /BBox [0 0 100 100]', '0 0 100 50 re f')],
      gap: 3.5 * 2 ** 30,
    });
    const file = openSync(path, 'w');
    for (const [position, bytes] of pieces) writeSync(file, bytes, 0, bytes.length, position);
    closeSync(file);
    const engine = openEngine();
    expect(await inkAt(await engine.open([path]), 25, 75)).toEqual([false, true]);

    truncateSync(path, 2 ** 32);
    await expect(engine.open([path])).rejects.toMatchObject({
      code: 'too-large',
      message: expect.stringContaining('4 GiB'),
    });
  },
);

test('a PDF that is away for a moment is not taken for damaged', async ({
  workspace,
  openEngine,
}) => {
  const pages = [1, 2].map((number) => [colourOf(number), 'x'.repeat(40_000)]);
  const path = await workspace.file('a.pdf', pdf(pages));
  const book = await openEngine().open([path]);
  await book.index.shape(0);
  renameSync(path, `${path}.away`);
  await expect(book.images.page(0, SIZE)).rejects.toMatchObject({ code: 'not-found' });
  renameSync(`${path}.away`, path);
  const again = await openEngine().open([path]);
  expect((await again.images.page(0, SIZE)).type).toBe('image/jpeg');
});
