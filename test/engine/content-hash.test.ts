import { expect } from 'vitest';
import { contentHash } from '../../src/main/imaging/content-hash.ts';
import { pdf } from '../support/archives.ts';
import { test } from '../support/engine-test.ts';
import { zip } from '../support/files.ts';
import { heic, join, le, pngChunk, box, withLastChunks } from '../support/picture-files.ts';
import { flat, jp2, jpeg, noise, png, withIptc, withSegment } from '../support/pictures.ts';
import { tiffOfPages } from '../support/tiff-pages.ts';

const gif = (number) => flat(number).gif().toBuffer();
const webp = (number) => flat(number).webp().toBuffer();
/** White but for its last byte, like a scan that differs only at the foot of the page. */
const scan = (number, tags = {}) =>
  tiffOfPages([
    {
      256: 1600,
      257: 1600,
      ...tags,
      273: [Buffer.alloc(320_000, 255).fill(number, 319_999)],
      279: 320_000,
    },
  ]);

const FORMATS = {
  jpg: [jpeg, (file) => withIptc(file, [[25, 'moss']])],
  png: [png, (file) => withLastChunks(file, pngChunk('tEXt', 'Title\0Moss'))],
  gif: [gif, (file) => join(file.subarray(0, -1), [0x21, 0xfe, 4], 'moss', [0, 0x3b])],
  webp: [webp, (file) => join(file, 'XMP ', le(4, 4), 'moss')],
  jp2: [jp2, (file) => join(file.subarray(0, 32), box('xml ', 'moss'), file.subarray(32))],
  tif: [scan, () => scan(1, { 270: { text: 'A caption for the scan' } })],
};

async function hashes(open, path) {
  const { pages } = await open(path);
  return Promise.all(pages.map(async ({ entry }) => (await contentHash({ source: entry })).hash));
}

test.for(Object.entries(FORMATS))(
  'the hash of a %s follows its pixels and not its metadata',
  async ([extension, [make, tag]], { workspace, open }) => {
    const files = {
      [`1.${extension}`]: make(1),
      [`2.${extension}`]: tag(await make(1)),
      [`3.${extension}`]: make(2),
    };
    const [plain, tagged, other] = await hashes(open, await workspace.folder('a', files));
    expect(tagged).toBe(plain);
    expect(other).not.toBe(plain);
    expect(await hashes(open, await workspace.file('a.zip', zip(files)))).toEqual([
      plain,
      tagged,
      other,
    ]);
  },
);

test('a HEIC keeps its hash when it gains EXIF, and a JPEG when its metadata grows very long', async ({
  workspace,
  open,
}) => {
  const photo = await noise(600, 60).jpeg().toBuffer();
  const long = [1, 2, 3, 4].reduce((file) => withSegment(file, 0xe2, Buffer.alloc(60_000)), photo);
  const files = {
    '1.heic': heic(),
    '2.heic': heic({ exif: 'II*\0' }),
    '3.jpg': photo,
    '4.jpg': long,
  };
  const [first, second, third, fourth] = await hashes(open, await workspace.folder('a', files));
  expect([second, fourth]).toEqual([first, third]);
});

test.for([60, 900])(
  'a JPEG %i pixels high keeps its hash when it loses a trailer or a second picture',
  async (height, { workspace, open }) => {
    const photo = await noise(600, height).jpeg({ progressive: true, quality: 98 }).toBuffer();
    const files = {
      '1.jpg': photo,
      '2.jpg': join(photo, 'Image_UTC_Data SEFT'),
      '3.jpg': join(withSegment(photo, 0xe2, Buffer.from('MPF\0')), await jpeg(1)),
    };
    const found = [
      ...(await hashes(open, await workspace.folder('a', files))),
      ...(await hashes(open, await workspace.file('a.zip', zip(files)))),
    ];
    expect(new Set(found).size).toBe(1);
  },
);

test('a page of a PDF is found after many pages are put before it', async ({
  workspace,
  openEngine,
}) => {
  const pages = Array.from({ length: 30 }, (_, at) => [[200, 0, 0], `page ${at}`]);
  const path = await workspace.file('a.pdf', pdf(pages.slice(20)));
  const engine = openEngine();
  await (await engine.open([path])).setBookmark(2, 'here');
  await workspace.file('a.pdf', pdf(pages));
  expect((await engine.open([path])).userData.bookmarks()).toEqual([{ index: 22, note: 'here' }]);
});

test('a page of a PDF is found after a change of title and the removal of an earlier page', async ({
  workspace,
  openEngine,
}) => {
  const pages = ['one', 'two', 'three', 'four'].map((text) => [[200, 0, 0], text]);
  const path = await workspace.file('a.pdf', pdf(pages));
  await (await openEngine().open([path])).setBookmark(2, 'three');

  await workspace.file('a.pdf', pdf(pages.slice(1)).replace('Bog notes', 'Notes on a bog'));
  expect((await openEngine().open([path])).userData.bookmarks()).toEqual([
    { index: 1, note: 'three' },
  ]);
  await workspace.file('a.pdf', pdf(pages.map(([colour, text]) => [colour, `${text} more`])));
  expect((await openEngine().open([path])).userData.bookmarks()).toEqual([]);
});
