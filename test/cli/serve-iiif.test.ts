import * as fc from 'fast-check';
import { afterAll, beforeAll, expect, test } from 'vitest';
import {
  imageInformation,
  parseImageRequest,
} from '../../src/main/hosts/serve/iiif/image-request.ts';
import { startServer } from '../support/cli.ts';
import { createWorkspace, zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { mossesWithText } from '../support/ocr.ts';
import { numberOf, pixelOf, quarters, sizeOf } from '../support/pictures.ts';

const workspace = createWorkspace();
let server;
let image;

const jsonAt = async (url, from = server) => (await from.get(url)).json();
const bytesAt = async (url) => Buffer.from(await (await server.get(url)).arrayBuffer());
const manifestCalled = async (name) =>
  jsonAt(
    (await jsonAt('/iiif/collection.json')).items.find(({ label }) =>
      label.none[0].startsWith(name),
    ).id,
  );
const pictureOf = (canvas) => canvas.items[0].items[0].body;

beforeAll(async () => {
  const info = `<ComicInfo><Summary>&lt;img src=x&gt;</Summary><Manga>YesAndRightToLeft</Manga>
    <Pages><Page Image="1" Bookmark="Two"/></Pages></ComicInfo>`;
  await workspace.folder('served', {
    'Map/a.png': (await quarters(1200, 800)).png().toBuffer(),
    'Tale.cbz': zip({ ...photos(2), 'IMG_3.jpg': 'no picture', 'ComicInfo.xml': info }),
  });
  await workspace.folder('served/mosses', mossesWithText());
  server = await startServer(workspace, ['served']);
  image = pictureOf((await manifestCalled('Map')).items[0]).service[0].id;
});

afterAll(async () => {
  await server.stop();
  await workspace.remove();
});

test("a book's manifest has its numbers, its first page and its text", async () => {
  const { items, start, behavior } = await manifestCalled('Mosses');
  expect(items.map(({ label }) => label.none[0]).join(' ')).toBe('[1] [2] [3] ii 1 2 3 4');
  expect([start.id, behavior, items[4].width]).toEqual([items[2].id, ['paged'], 200]);
  expect(numberOf(await pixelOf(await bytesAt(pictureOf(items[4]).id)))).toBe(5);
  expect((await jsonAt(items[4].annotations[0].id)).items[0]).toMatchObject({
    body: { value: 'A café near' },
    target: `${items[4].id}#xywh=10,20,130,15`,
  });
});

test("a comic's has its direction and contents, an empty canvas for a bad page, and no markup of its own", async () => {
  const { items, viewingDirection, structures, metadata } = await manifestCalled('Tale');
  expect([viewingDirection, items[2].items]).toEqual(['right-to-left', []]);
  expect(structures).toMatchObject([
    { label: { none: ['Two'] }, items: [{ id: items[1].id }, { id: items[2].id }] },
  ]);
  expect(metadata[0].value.none).toEqual(['<span>&lt;img src=x&gt;</span>']);
});

// The picture has the colours 1 and 2 above 3 and 4. The last column is the colour at the top left.
test.for([
  ['full/max/0/default.jpg', [1200, 800], 1],
  ['full/^max/0/default.jpg', [1200, 800], 1],
  ['full/%5E300,/0/default.jpg', [300, 200], 1],
  ['full/^!5000,5000/0/default.jpg', [1200, 800], 1],
  ['full/,120/0/color.png', [180, 120], 1],
  ['full/pct:10/90/default.jpg', [80, 120], 3],
  ['full/!300,300/!0/default.webp', [300, 200], 2],
  ['full/60,/!90/default.png', [40, 60], 4],
  ['square/50,20/180/default.jpg', [50, 20], 4],
  ['600,400,9999,9999/max/0/default.jpg', [600, 400], 4],
  ['pct:50,0,50,100/300,/270/default.jpg', [400, 300], 2],
])('%s', async ([path, size, colour]) => {
  const bytes = await bytesAt(`${image}/${path}`);
  expect([await sizeOf(bytes), numberOf(await pixelOf(bytes, 0.1, 0.1))]).toEqual([size, colour]);
});

test('grey and bitonal have no colour', async () => {
  const [red, green, blue] = await pixelOf(await bytesAt(`${image}/full/90,/0/gray.png`), 0.1, 0.1);
  expect([green ?? red, blue ?? red, red > 0 && red < 255]).toEqual([red, red, true]);
  expect([0, 255]).toContain(
    (await pixelOf(await bytesAt(`${image}/full/90,/0/bitonal.png`), 0.1, 0.1))[0],
  );
});

test.for([
  ['1200,0,5,5/max/0/default.jpg', 400],
  ['0,0,0,5/max/0/default.jpg', 400],
  ['full/1201,/0/default.jpg', 400],
  ['full/full/0/default.jpg', 400],
  ['full/0,/0/default.jpg', 400],
  ['full/max/361/default.jpg', 400],
  ['full/max/0/constructor.jpg', 400],
  ['full/max/0/default.exe', 400],
  ['full/^1201,/0/default.jpg', 501],
  ['full/^pct:101/0/default.jpg', 501],
  ['full/^^max/0/default.jpg', 400],
  ['full/max/45/default.jpg', 501],
])('%s is refused with %i, which any site may read', async ([path, status]) => {
  const response = await server.get(`${image}/${path}`);
  expect([response.status, response.headers.get('Access-Control-Allow-Origin')]).toEqual([
    status,
    '*',
  ]);
});

test('every size that info.json states, and the largest, can be asked for', async () => {
  const side = fc.integer({ min: 1, max: 60_000 });
  await fc.assert(
    fc.property(side, side, (width, height) => {
      const { sizes, maxArea, maxWidth } = imageInformation('', { width, height });
      for (const text of ['max', ...sizes.map((size) => `${size.width},${size.height}`)]) {
        const { size } = parseImageRequest({ width, height }, 'full', text, '0', 'default.jpg');
        expect([size.width * size.height <= maxArea, size.width <= maxWidth]).toEqual([true, true]);
      }
    }),
  );
  expect((await server.get(image)).headers.get('Location')).toBe(`${image}/info.json`);
});

test("another site's page needs the key for the collection, even on this computer", async () => {
  const statusFrom = async (Origin, url = '/iiif/collection.json') =>
    (await server.get(url, { headers: { Origin } })).status;
  const printed = (await server.line(/^IIIF: /)).slice('IIIF: '.length);
  expect(await statusFrom('http://localhost:3000')).toBe(200);
  expect(await statusFrom('https://viewer.example')).toBe(403);
  expect(await statusFrom('null', '/iiif/key/wrong/%63ollection.json')).toBe(403);
  expect(await statusFrom('https://viewer.example', printed)).toBe(200);
});

test.skipIf(process.platform !== 'linux')(
  'on another address, the key leads from the collection to a tile',
  async () => {
    const keyed = await startServer(workspace, ['served/Map', '--host', '127.0.0.2']);
    try {
      const { items } = await jsonAt(`/iiif/collection.json${new URL(keyed.url).search}`, keyed);
      const [{ id }] = pictureOf((await jsonAt(items[0].id, keyed)).items[0]).service;
      const tile = `${(await jsonAt(`${id}/info.json`, keyed)).id}/0,0,512,512/512,512/0/default.jpg`;
      expect((await keyed.get(tile)).status).toBe(200);
      expect((await keyed.get(tile.replace(/key\/\w+\//, ''))).status).toBe(403);
    } finally {
      await keyed.stop();
    }
  },
);
