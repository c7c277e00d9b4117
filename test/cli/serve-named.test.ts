import { symlinkSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startServer } from '../support/cli.ts';
import { createWorkspace, tar, zip } from '../support/files.ts';
import { mosses, stack } from '../support/items.ts';
import {
  flat,
  jp2,
  jpeg,
  numberOf,
  pixelOf,
  quarters,
  sizeOf,
  withIptc,
} from '../support/pictures.ts';

const workspace = createWorkspace();
const bytesOf = async (response) => Buffer.from(await (await response).arrayBuffer());
let server;

beforeAll(async () => {
  const wide = flat(2, 100, 100).extend({ left: 100, right: 100, background: 'white' });
  const described = await wide
    .withExif({ IFD0: { Model: 'Example 5' }, IFD2: { FNumber: '4' } })
    .jpeg()
    .toBuffer();
  await workspace.folder('served', {
    'some/path/gallery.zip': zip({
      'z é.jpg': withIptc(described, [
        [25, 'heron'],
        [25, '2019'],
        [60, '120000'],
      ]),
      'in/a.png': (await quarters(400, 200)).png().toBuffer(),
      'index.html': '<script>1</script>',
    }),
    'ferns/ferns_jp2.tar': tar(stack('ferns', { 1: jp2(3) })),
    '.hidden/a.zip': zip({ 'a.jpg': jpeg(1) }),
  });
  await workspace.folder('served/items/mosses', mosses());
  await workspace.file('alone/direct.zip', zip({ 'a.jpg': jpeg(6) }));
  const outside = await workspace.file('alone/outside.zip', zip({ 'a.jpg': jpeg(7) }));
  if (process.platform !== 'win32') symlinkSync(outside, workspace.path('served/link.zip'));
  server = await startServer(workspace, ['served', 'alone/direct.zip', '--named-urls']);
});

afterAll(async () => {
  await server.stop();
  await workspace.remove();
});

describe('ZipGallery', () => {
  const SCRIPT = '/any/galleries.php?zip=/some/path/gallery.zip';

  test('gives an entry by path or by script, and never as a page', async () => {
    expect(await bytesOf(server.get('/direct.zip/a.jpg'))).toEqual(await jpeg(6));
    expect(await bytesOf(server.get('/some/path/gallery.zip/in/a.png'))).toEqual(
      await bytesOf(server.get(`${SCRIPT}&file=in/a.png`)),
    );
    expect(
      (await server.get('/some/path/gallery.zip/index.html')).headers.get('Content-Type'),
    ).toBe('application/octet-stream');
  });

  test.for([
    ['thumb', [50, 50]],
    ['thumb=&tnw=40&tnh=60', [40, 60]],
    ['thumb=0&tnw=200&tnh=200', [200, 200]],
    ['thumb&tnw=-1&tnh=30', [90, 30]],
  ])('%s is a JPEG of %j, cropped about the centre', async ([query, size]) => {
    const response = await server.get(`/some/path/gallery.zip/z é.jpg?${query}`);
    const bytes = await bytesOf(response);
    expect([response.headers.get('Content-Type'), await sizeOf(bytes)]).toEqual([
      'image/jpeg',
      size,
    ]);
    expect(numberOf(await pixelOf(bytes, query.includes('-1') ? 0.5 : 0.1))).toBe(2);
  });

  test('lists the pictures in stored order, with EXIF, IPTC and thumbnails', async () => {
    const response = await server.get(`${SCRIPT}&info`);
    const list = await response.json();
    expect(response.headers.get('Access-Control-Allow-Origin')).toBe('*');
    expect(list).toMatchObject([
      {
        name: 'z é.jpg',
        exif: {
          COMPUTED: { Width: 300, Height: 100 },
          IFD0: { Model: 'Example 5' },
          EXIF: { FNumber: 4 },
          GPS: {},
        },
        iptc: { filename: 'z é.jpg', subject: ['heron', '2019'], '2#060': ['120000'] },
      },
      { name: 'in/a.png' },
    ]);
    expect(list[0]).not.toHaveProperty('thumbnail');
    const [{ thumbnail }] = await (await server.get(`${SCRIPT}&info&tnw=20`)).json();
    expect(await sizeOf(Buffer.from(thumbnail, 'base64'))).toEqual([20, 50]);
  });

  test('refuses bad parameters, and anything outside the sources', async () => {
    const script = (fileName) => `/galleries.php?zip=${encodeURIComponent(fileName)}&file=a.jpg`;
    const statuses = {
      400: [
        '/galleries.php',
        SCRIPT,
        ...['tnw=0', 'tnw=x', 'tnh=-5', 'tnw=99999', 'tnh=1.5'].map(
          (size) => `${SCRIPT}&file=in/a.png&thumb&${size}`,
        ),
      ],
      404: [
        `${SCRIPT}&file=none.jpg`,
        '/outside.zip/a.jpg',
        '/link.zip/a.jpg',
        '/.hidden/a.zip/a.jpg',
        '/%ff',
        '/some',
        ...['../alone/outside.zip', workspace.path('alone/outside.zip'), 'a\0b'].map(script),
      ],
    };
    for (const [status, paths] of Object.entries(statuses))
      for (const path of paths)
        expect([path, (await server.get(path)).status]).toEqual([path, Number(status)]);
  });
});

describe("BookReader's data node", () => {
  const IMAGES = '/BookReader/BookReaderImages.php';
  const QUARTERS = `${IMAGES}?zip=/some/path/gallery.zip&file=in/a.png`;

  test.for([
    ['', [400, 200], 1],
    ['scale=3', [133, 67], 1],
    ['scale=2.5&rotate=90', [80, 160], 3],
    ['rotate=45', [400, 200], 1],
    ['size=thumb', [100, 50], 1],
    ['width=90', [100, 50], 1],
  ])('with "%s" gives %j', async ([query, size, corner]) => {
    const bytes = await bytesOf(server.get(`${QUARTERS}&${query}`));
    expect([await sizeOf(bytes), numberOf(await pixelOf(bytes, 0.1, 0.1))]).toEqual([size, corner]);
  });

  test('gives JPEG, PNG or the facts, from a tar too', async () => {
    const leaf = `${IMAGES}?zip=/ferns/ferns_jp2.tar&file=ferns_jp2/ferns_0001.jp2`;
    const { headers } = await server.get(leaf);
    expect([headers.get('Content-Type'), headers.get('Cache-Control')]).toEqual([
      'image/jpeg',
      'max-age=15552000',
    ]);
    expect((await server.get(`${leaf}&ext=png`)).headers.get('Content-Type')).toBe('image/png');
    expect(await (await server.get(`${leaf}&ext=json`)).json()).toEqual({
      width: 200,
      height: 300,
      bits: 8,
      type: 'jp2',
    });
    expect(await (await server.get(`${leaf}&ext=json&callback=done`)).text()).toMatch(
      /^done\(\{"width"/,
    );
  });

  test.for([
    '?',
    '?zip=/link.zip&file=a.jpg',
    '?zip=/&file=link.zip',
    '?zip=/direct.zip&file=none',
    '?zip=/direct.zip&file=a.jpg&scale=0.5',
    '?zip=/direct.zip&file=a.jpg&ext=json&callback=a()',
  ])('fails on %s as the original does', async (query) => {
    const response = await server.get(IMAGES + query);
    expect([response.status, response.headers.get('Content-Type'), await response.text()]).toEqual([
      404,
      expect.stringMatching(/^text\/plain/),
      expect.stringMatching(/^Error serving request:/),
    ]);
  });

  test('describes a book, with addresses that lead to its leaves', async () => {
    const path = '/BookReader/BookReaderJSIA.php?id=mosses&itemPath=/items/mosses';
    const text = await (await server.get(path)).text();
    const { brOptions, metadata } = JSON.parse(text).data;
    expect(text).not.toContain(workspace.root);
    expect(brOptions).toMatchObject({
      bookId: 'mosses',
      bookTitle: metadata.title,
      zip: '/items/mosses/mosses_jp2.zip',
      imageFormat: 'jp2',
      defaultStartLeaf: 3,
      pageProgression: 'lr',
    });
    expect(
      brOptions.data.map((spread) => spread.map(({ leafNum, pageSide }) => leafNum + pageSide)),
    ).toEqual([['1R'], ['2L', '3R'], ['4L', '6R'], ['7L', '8R'], ['9L']]);
    expect(brOptions.data[2][1]).toMatchObject({
      width: 200,
      height: 300,
      pageNum: '1',
      pageType: 'Normal',
    });
    expect(numberOf(await pixelOf(await bytesOf(fetch(brOptions.data[2][1].uri))))).toBe(5);

    const elsewhere = await (await server.get(`${path}&server=node.example:81`)).json();
    expect(elsewhere.data.brOptions.data[0][0].uri).toMatch(
      /^http:\/\/node\.example:81\/BookReader\//,
    );
    for (const bad of [`${path}&server=a/b`, path.replace('/items', '/..')])
      expect(await (await server.get(bad)).json()).toEqual({ error: expect.any(String) });
  });
});
