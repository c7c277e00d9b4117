import { deflateSync } from 'node:zlib';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { INDEXED_THUMBNAIL_SIZE } from '../../src/shared/contract/urls.ts';
import { sevenZip } from '../support/archives.ts';
import { startServer } from '../support/cli.ts';
import { createWorkspace, tar, unzipped, zip } from '../support/files.ts';
import { film } from '../support/films.ts';
import { meta } from '../support/items.ts';
import { onePagePdf, stream } from '../support/pdf-files.ts';
import { join, withExifPreview } from '../support/picture-files.ts';
import { flat, jpeg, numberOf, pixelOf, sizeOf, withSegment } from '../support/pictures.ts';
import { ISO_6709, placedJpeg, showsPosition, TAKEOUT, XMP } from '../support/positions.ts';

const placedFilm = () => film([1, 2], { tags: { 'location.ISO6709': ISO_6709 } });
const scanPdf = async (photo, ...objects) =>
  onePagePdf({
    size: [60, 90],
    page: '/Resources << /XObject << /Scan 5 0 R >> >>',
    drawing: '60 0 0 90 0 0 cm /Scan Do',
    objects: [
      stream(
        '/Subtype /Image /Width 60 /Height 90 /ColorSpace /DeviceRGB /BitsPerComponent 8 /Filter /DCTDecode',
        await photo,
      ),
      ...objects,
    ],
  });

const ALBUM = {
  '1.jpg': placedJpeg(1),
  '2.webp': flat(2).withXmp(XMP).webp().toBuffer(),
  '3.jpg': Promise.all([jpeg(3), placedFilm()]).then((parts) => join(...parts)),
  '4.jpg': Promise.all([jpeg(4), placedJpeg(4)]).then((parts) => withExifPreview(...parts)),
  '5.jpg': jpeg(5),
  '5.jpg.json': TAKEOUT,
  '6.jpg': jpeg(6),
  '6.xmp': XMP,
  '7.jpg': jpeg(7).then((file) => withSegment(file, 0xe1, Buffer.from(XMP, 'utf16le'))),
  '8.mov': placedFilm(),
  'walk.gpx': '<gpx><wpt lat="48.8583" lon="2.2944"/></gpx>',
};
const plain = () => ({ 'a.jpg': jpeg(1), 'notes.txt': 'Herons', 'Thumbs.db': '\xd0\xcf' });
const PLAIN = {
  'plain.cbz': zip(plain()),
  'plain7.cb7': sevenZip('7z', plain()),
  'plaintar.cbt': tar(plain()),
  'plainpdf.pdf': scanPdf(jpeg(1)),
};
const PLACED = {
  'album.zip': zip(ALBUM),
  'solid.cb7': sevenZip('7z', { 'a.jpg': placedJpeg(1), 'b.jpg': jpeg(2) }),
  'sidecar.zip': zip({ 'a.jpg': jpeg(1), 'a.jpg.json': TAKEOUT }),
  'litter.zip': zip({ 'a.jpg': jpeg(1), '.trashed/.b.jpg': placedJpeg(2) }),
  'nested.zip': zip({ 'inner.zip': zip({ 'a.jpg': placedJpeg(1) }) }),
  'scan.pdf': scanPdf(placedJpeg(1)),
  'packed.pdf': scanPdf(
    placedJpeg(1),
    stream('/Subtype /XML /Filter /FlateDecode', deflateSync(XMP)),
  ),
  'loose/a.jpg': placedJpeg(1),
  'book/book_jpg.zip': zip({ 'book_jpg/book_0001.jpg': placedJpeg(1) }),
  'book/book_meta.xml': meta({ title: 'book' }),
};

const workspace = createWorkspace();
beforeAll(() => workspace.folder('served', { ...PLAIN, ...PLACED }));
afterAll(() => workspace.remove());

async function visit(...options) {
  const server = await startServer(workspace, ['served', '--named-urls', ...options]);
  const key = new URL(server.url).searchParams.get('key');
  const access = { Authorization: `Basic ${btoa(`me:${key}`)}` };
  const get = (path, init = {}) =>
    server.get(path, { ...init, headers: { ...access, ...init.headers } });
  const bytes = async (path, init?) => {
    const response = await get(path, init);
    expect(response.ok, path).toBe(true);
    return Buffer.from(await response.arrayBuffer());
  };
  const call = async (name, input = {}) =>
    JSON.parse(await bytes(`/calls/${name}`, { method: 'POST', body: JSON.stringify(input) }))
      .value;
  const { items } = await call('shelf.list');
  const item = (name) => items.find(({ title }) => title === name.split(/[./]/)[0]);
  const data = async (index) =>
    `/api/${await call('visit.picture', { item: item('album').id, index })}/data`;
  const download = (name) => `/opds/items/${item(name).path}/file.cbz`;
  return { stop: () => server.stop(), get, bytes, call, item, data, download };
}

/** All that a visitor can get of the album that may carry a position, by its route. */
async function albumAnswers({ bytes, call, item, data }) {
  const { id } = item('album');
  const details = (index) => call('pages.details', { item: id, index }).then(JSON.stringify);
  const [preview] = await call('thumbs.embedded', { item: id, indexes: [3] });
  const answers = {
    'embedded thumbnail': Buffer.from(preview.split(',')[1], 'base64'),
    details: await details(0),
    'details from Takeout': await details(4),
    'details from an XMP sidecar': await details(5),
    'details of a film': await details(7),
    motion: await bytes(`/images/${id}/2/motion`),
    film: await bytes(`/films/${id}/7`),
    info: await bytes('/galleries.php?zip=/album.zip&info'),
  };
  for (const index of [1, 2])
    answers[`page ${index}`] = await bytes(`/images/${id}/${index}/page/60x90`);
  for (const index of [0, 1, 2, 3]) answers[`data ${index}`] = await bytes(await data(index));
  for (const name of ['1.jpg', '3.jpg', '8.mov']) answers[name] = await bytes(`/album.zip/${name}`);
  return answers;
}

const routesThatShow = (answers) =>
  Object.keys(answers).filter((route) => showsPosition(answers[route]));

test.each([[[]], [['--public', '--positions']]])(
  'with %j, every route gives the position',
  async (options) => {
    const visitor = await visit(...options);
    onTestFinished(visitor.stop);
    const answers = await albumAnswers(visitor);
    expect(routesThatShow(answers)).toEqual(Object.keys(answers));
    expect(await visitor.bytes(visitor.download('album'))).toEqual(await PLACED['album.zip']);
  },
);

describe('with --public', () => {
  let visitor;
  beforeAll(async () => void (visitor = await visit('--public')));
  afterAll(() => visitor.stop());

  test('no route gives the position, and the town is still named', async () => {
    expect(routesThatShow(await albumAnswers(visitor))).toEqual([]);
    const { id: item, path } = visitor.item('album');
    const facts = await visitor.call('pages.facts', { item, indexes: [0, 4, 5, 7] });
    expect(facts.map(({ town }) => town)).toEqual(Array(4).fill('Paris'));
    expect(await visitor.call('pages.details', { item, index: 0 })).toMatchObject({
      town: { name: 'Paris' },
      exif: { ifd0: { Make: 'Ferry' } },
    });
    const picture = await visitor.call('visit.picture', { item, index: 0 });
    for (const rendered of [
      `/images/${item}/0/thumbnail/${INDEXED_THUMBNAIL_SIZE}`,
      `/opds/items/${path}/pages/0`,
      `/iiif/images/${picture}/full/max/0/default.jpg`,
      '/BookReader/BookReaderImages.php?zip=/album.zip&file=1.jpg',
    ])
      expect(showsPosition(await visitor.bytes(rendered)), rendered).toBe(false);
  });

  test('a film has the same bytes in any ranges', async () => {
    const path = `/films/${visitor.item('album').id}/7`;
    const original = await ALBUM['8.mov'];
    const cut = original.indexOf(ISO_6709) + 3;
    const ranges = [`0-${cut - 1}`, `${cut}-`].map((range) =>
      visitor.bytes(path, { headers: { Range: `bytes=${range}` } }),
    );
    const whole = await visitor.bytes(path);
    expect([join(...(await Promise.all(ranges))), whole.length]).toEqual([whole, original.length]);
  });

  test('what cannot be cleaned is rendered, or else refused', async () => {
    const picture = await visitor.bytes(await visitor.data(6));
    expect([numberOf(await pixelOf(picture)), picture.includes('G\0P\0S')]).toEqual([7, false]);
    const refused = await visitor.get('/album.zip/walk.gpx');
    expect([refused.status, (await refused.json()).error.message]).toEqual([
      422,
      'walk.gpx: it may hold a position that cannot be removed, so it is not sent',
    ]);
  });

  test.each([
    ['album', 7],
    ['solid', 2],
    ['sidecar', 1],
    ['litter', 1],
    ['nested', 1],
    ['loose', 1],
  ])('the download of %s is a CBZ of its pages alone', async (name, pageCount) => {
    const response = await visitor.get(visitor.download(name));
    expect(response.headers.get('Content-Disposition')).toContain(`${name}.cbz`);
    const files = await unzipped(
      await workspace.file(`${name}.cbz`, Buffer.from(await response.arrayBuffer())),
    );
    expect(Object.keys(files)).toHaveLength(pageCount + 1);
    expect(routesThatShow(files)).toEqual([]);
    expect(await sizeOf(files['001.jpg'])).toEqual([60, 90]);
  });

  test.each(['scan', 'packed', 'book'])(
    'the PDF of %s holds a photo, with no position',
    async (name) => {
      const file = await visitor.bytes(visitor.download(name));
      expect([
        file.includes('/DCTDecode'),
        showsPosition(file),
        file.includes(deflateSync(XMP)),
      ]).toEqual([true, false, false]);
    },
  );

  test('files with no position go out byte for byte', async () => {
    for (const [name, bytes] of Object.entries(PLAIN))
      expect(await visitor.bytes(visitor.download(name)), name).toEqual(Buffer.from(await bytes));
    expect(await visitor.bytes(await visitor.data(4))).toEqual(await ALBUM['5.jpg']);
  });
});

test.skipIf(process.platform !== 'linux')(
  'positions are hidden on an address that takes a key',
  async () => {
    const visitor = await visit('--host', '127.0.0.2');
    onTestFinished(visitor.stop);
    expect(showsPosition(await visitor.bytes(await visitor.data(0)))).toBe(false);
  },
);
