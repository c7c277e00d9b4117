/** Each input past its limit is refused by name, and one below it is read whole. */
import { truncateSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import tarStream from 'tar-stream';
import { expect } from 'vitest';
import { nameDecoderFor } from '../../src/main/containers/name-encoding.ts';
import { readXmp } from '../../src/main/imaging/metadata/xmp.ts';
import { blanksIn } from '../../src/main/imaging/positions/find.ts';
import { readRoot } from '../../src/main/text/xml/loose.ts';
import { flowOf, lineBoxes } from '../../src/shared/text/flow.ts';
import { matchingWords, parseQuery, snippetOf } from '../../src/shared/text/search.ts';
import { worded } from '../support/causes.ts';
import { zipleaf } from '../support/cli.ts';
import { test } from '../support/engine-test.ts';
import { epub, xhtml } from '../support/epub.ts';
import { zip } from '../support/files.ts';
import { meta } from '../support/items.ts';
import { join } from '../support/picture-files.ts';
import { jpeg } from '../support/pictures.ts';
import { XMP } from '../support/positions.ts';

const MIB = 2 ** 20;
const comicWith = (tags) =>
  zip({
    '1.jpg': jpeg(1),
    'ComicInfo.xml': `<ComicInfo>${'<Tags>a</Tags>'.repeat(tags)}</ComicInfo>`,
  });

test('a ComicInfo of 50,000 tags is read, and one of ten times that is named', async ({
  workspace,
  open,
}) => {
  expect((await open(await workspace.file('a.cbz', comicWith(50_000)))).metadata.tags).toHaveLength(
    50_000,
  );
  const { pages, warnings } = await open(await workspace.file('b.cbz', comicWith(500_000)));
  expect([pages.length, worded(warnings)]).toEqual([
    1,
    [expect.stringMatching(/ComicInfo.xml: .*limit of 2 MiB/)],
  ]);
});

test.for([
  ['b_meta.xml', 2],
  ['b_marc.xml', 2],
  ['b_scandata.xml', 32],
  ['b_page_numbers.json', 32],
])('a book opens without a %s of over %i MiB', async ([name, limit], { workspace, open }) => {
  const path = await workspace.folder('b', {
    'b_jpg/b_0001.jpg': jpeg(1),
    'b_meta.xml': meta({ title: 'B' }),
    [name]: '',
  });
  truncateSync(workspace.path('b', name), limit * MIB + 1);
  expect(worded((await open(path)).warnings)).toContainEqual(
    expect.stringMatching(`${name}: .*limit of ${limit} MiB`),
  );
});

test.for([
  ['256 levels', ['<a>'.repeat(50_000)]],
  ['100,000 elements', ['<a/>'.repeat(100_000)]],
  ['8 MiB', [' '.repeat(8 * MIB)]],
  ['32 MiB', Array(5).fill(' '.repeat(7 * MIB))],
  [
    '5,000,000 steps',
    [`<style>${'q p { opacity: 1 }'.repeat(3000)}</style>${'<p/>'.repeat(2000)}`],
  ],
])('an EPUB is refused past %s', async ([limit, bodies], { workspace, open }) => {
  const pages = bodies.map((body, at) => [`${at}.xhtml`, xhtml(`<img src="a.jpg"/>${body}`)]);
  const files = epub(Object.fromEntries(pages.map(([name]) => [name, ''])), {
    ...Object.fromEntries(pages),
    'a.jpg': '',
  });
  await expect(open(await workspace.file('a.epub', zip(files)))).rejects.toMatchObject({
    code: 'too-large',
    message: expect.stringMatching(`^a.epub: .*limit of ${limit}`),
  });
});

test('a tar.gz is refused by the size in a pax record', async ({ workspace, open }) => {
  const archive = tarStream.pack();
  archive.entry({ name: 'a.jpg', pax: { size: String(9 * 2 ** 30) } }, '');
  archive.finalize();
  const path = await workspace.file('a.tar.gz', gzipSync(await buffer(archive)));
  await expect(open(path)).rejects.toThrow('limit of 8 GiB');
});

test.for([
  ['\0\0\0 ftyp', 'it is not a Zipleaf export'],
  ['{', 'it is past the limit of 512 MiB for an export'],
])(
  'shelf import reads no more of a huge file than its start, %j',
  async ([start, cause], { workspace }) => {
    truncateSync(await workspace.file('huge', start), 700 * MIB);
    expect(await zipleaf(workspace, ['shelf', 'import', 'huge'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`huge: ${cause}`),
    });
  },
);

test('page blames a width past the limit, and not the picture', async ({ workspace }) => {
  await workspace.file('a/1.jpg', jpeg(1));
  const { status, stderr } = await zipleaf(workspace, [
    'page',
    'a',
    '1',
    '--width',
    '100000',
    '--output',
    'a.png',
  ]);
  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/asked for, 100000 × 150000, .* 250 megapixels/),
  ]);
});

test('a page on which 200,000 words match has a snippet and a box', () => {
  const words = Array(200_000).fill({ text: 'moss', box: [1, 2, 3, 4] });
  const flow = flowOf({ width: 9, height: 9, paragraphs: [[words]] });
  const [{ text }] = snippetOf(flow, matchingWords(flow, parseQuery('moss')));
  expect([text.split(' ').length, lineBoxes(flow)]).toEqual([20, [[1, 2, 3, 4]]]);
});

test('the encoding of a very long name is judged by its start', async () => {
  const name = Buffer.concat([
    iconv.encode('Привет мир '.repeat(60), 'cp866'),
    iconv.encode('写真'.repeat(15_000), 'gbk'),
  ]);
  expect((await nameDecoderFor([name])).encoding).toBe('cp866');
});

// The fuzzer found these.

test('a million stray bytes cost XML nothing but themselves', async () => {
  const stray = '\0'.repeat(MIB);
  expect(readXmp(Buffer.from(XMP + stray)).iptc).toEqual({ headline: ['Kept'] });
  expect((await readRoot(`<a>${stray}<b/></a>`)).children).toHaveLength(1);
});

test('a ZIP that is followed by thousands of false ends is still opened', async ({
  workspace,
  open,
}) => {
  const falseEnd = join('PK\x06\x07', Buffer.alloc(16), 'PK\x05\x06', Buffer.alloc(18));
  const bytes = join(await zip({ 'a.jpg': jpeg(1) }), Buffer.alloc(42 * 50_000, falseEnd));
  expect((await open(await workspace.file('a.zip', bytes))).pages).toHaveLength(1);
});

test('a Matroska film of endless tracks is not searched for positions', async () => {
  expect(await blanksIn(join('\x1aE\xdf\xa3\x80', '\xae\x80'.repeat(50_000)))).toBeNull();
});
