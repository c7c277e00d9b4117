import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import { createRequire } from 'node:module';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startHost, startServer } from '../support/cli.ts';
import { createWorkspace, unzipped, zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { mossesWithText } from '../support/ocr.ts';
import { numberOf, pixelOf, sizeOf } from '../support/pictures.ts';
import { runTool } from '../support/tools.ts';

const {
  default: OpdsParser,
  AcquisitionFeed,
  NavigationFeed,
} = createRequire(import.meta.url)('opds-feed-parser');
const workspace = createWorkspace();
const ODD_TITLE = `</title><b a="'">&amp;`;
let server;

const textAt = async (href, init?) => (await server.get(href, init)).text();
const bytesAt = async (href) => Buffer.from(await (await server.get(href)).arrayBuffer());
const feedAt = async (href) => new OpdsParser().parse(await textAt(href));
const linkOf = ({ links }, rel) => links.find((link) => link.rel.endsWith(rel));
const titlesOf = ({ entries }) => entries.map(({ title }) => title);
const follow = (feed, title) =>
  feedAt(feed.entries.find((entry) => entry.title === title).links.at(-1).href);
const found = async (words) => (await feedAt(`/opds/search?q=${words}`)).entries[0];

beforeAll(async () => {
  const comic = await zip(photos(2));
  const escaped = ODD_TITLE.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  await workspace.folder('served', {
    ...Object.fromEntries(
      Array.from({ length: 52 }, (_, at) => [`Heron Tales ${at + 1}.cbz`, comic]),
    ),
    'misnamed.cbr': comic,
    'odd.cbz': zip({
      ...photos(1),
      'ComicInfo.xml': `<ComicInfo><Title>${escaped}</Title></ComicInfo>`,
    }),
  });
  await workspace.folder('served/Trip', photos(3));
  await workspace.folder('served/mosses', mossesWithText());
  server = await startServer(workspace, ['served']);
});

afterAll(async () => {
  await server.stop();
  await workspace.remove();
});

test('each download has a name of its own in ASCII too', async () => {
  for (const name of ['Été', '苔の庭', '古い本', 'a＂b'])
    await workspace.file(`other/${name}.cbz`, zip(photos(1)));
  const other = await startServer(workspace, ['other']);
  onTestFinished(() => other.stop());
  const feed = await new OpdsParser().parse(await (await other.get('/opds/all')).text());
  const names = new Set();
  for (const entry of feed.entries) {
    const { headers } = await other.get(linkOf(entry, 'acquisition').href, { method: 'HEAD' });
    names.add(/filename="([^"]+)"/.exec(headers.get('Content-Disposition'))[1]);
  }
  const hashed = expect.stringMatching(/^_ \w{6}\.cbz$/);
  expect([...names].sort()).toEqual(['Ete.cbz', hashed, hashed, 'a_b.cbz']);
});

test('the catalogue leads through a series in order, a page at a time', async () => {
  const start = await feedAt('/opds');
  expect([start instanceof NavigationFeed, titlesOf(start)]).toEqual([
    true,
    ['All titles', 'Series', 'Recently added'],
  ]);
  const first = await follow(await follow(start, 'Series'), 'Heron Tales');
  const second = await feedAt(linkOf(first, 'next').href);
  expect([first instanceof AcquisitionFeed, linkOf(second, 'next')]).toEqual([true, undefined]);
  expect([...titlesOf(first), ...titlesOf(second)]).toEqual(
    Array.from({ length: 52 }, (_, at) => `Heron Tales ${at + 1}`),
  );
  expect(
    titlesOf(await new OpdsParser().parse(await textAt('/opds/', { redirect: 'follow' }))),
  ).toEqual(titlesOf(start));
  expect((await server.get('/opds/all?page=3')).status).toBe(404);
});

test('a title stays text, and search finds by title and author', async () => {
  expect(titlesOf(await feedAt('/opds/all'))).toContain(ODD_TITLE);
  const description = await textAt(linkOf(await feedAt('/opds'), 'search').href);
  const [, template] = /template="(.+?)"/.exec(description);
  const { entries } = await feedAt(template.replace('{searchTerms}', 'first%20LIVERW'));
  expect(entries).toMatchObject([
    { title: 'Mosses & liverworts', authors: [{ name: 'First Author' }] },
  ]);
});

test('pages stream from 0, as JPEGs no wider than asked', async () => {
  expect(await textAt('/opds/search?q=mosses')).toContain('pse:count="8"');
  const entry = await found('mosses');
  const pageAt = (number, width) =>
    linkOf(entry, 'stream').href.replace('{pageNumber}', number).replace('{maxWidth}', width);
  const page = await bytesAt(pageAt(0, 100));
  expect([page[0], await sizeOf(page), numberOf(await pixelOf(page))]).toEqual([
    0xff,
    [100, 150],
    1,
  ]);
  expect(await sizeOf(await bytesAt(pageAt(7, '{maxWidth}')))).toEqual([200, 300]);
  expect((await server.get(pageAt(8, 100))).status).toBe(404);
  expect(numberOf(await pixelOf(await bytesAt(linkOf(entry, 'thumbnail').href)))).toBe(3);
});

test("a download is the item's own file, or else a book without the owner's rotations", async () => {
  const download = async (words) => linkOf(await found(words), 'acquisition');
  const comic = await download('heron%2052');
  expect(await bytesAt(comic.href)).toEqual(
    readFileSync(workspace.path('served/Heron Tales 52.cbz')),
  );
  expect((await server.get(comic.href)).headers.get('Content-Disposition')).toBe(
    `attachment; filename="Heron Tales 52.cbz"; filename*=UTF-8''Heron%20Tales%2052.cbz`,
  );

  expect(await download('misnamed')).toMatchObject({
    type: 'application/vnd.comicbook+zip',
    href: expect.stringMatching(/\.cbz$/),
  });

  const window = await startHost(workspace);
  const call = async (name, input) =>
    (
      await (
        await fetch(`${window.url}calls/${name}`, { method: 'POST', body: JSON.stringify(input) })
      ).json()
    ).value;
  const { id } = await call('items.open', { paths: [workspace.path('served/Trip')] });
  await call('view.change', { item: id, changes: { rotations: [[0, 90]] } });
  await window.stop();
  const album = await unzipped(
    await workspace.file('a.cbz', bytesAt((await download('trip')).href)),
  );
  expect(album['001.jpg']).toEqual(readFileSync(workspace.path('served/Trip/IMG_1.jpg')));

  const book = await download('mosses');
  const text = runTool('pdftotext', [await workspace.file('a.pdf', bytesAt(book.href)), '-']);
  expect([book.type, String(text)]).toEqual([
    'application/pdf',
    expect.stringContaining('Sphagnum'),
  ]);
});

test.skipIf(process.platform === 'win32')(
  'a file that has become a link to the outside is not sent',
  async () => {
    const { href } = linkOf(await found('heron%2051'), 'acquisition');
    expect((await server.get(href, { method: 'HEAD' })).status).toBe(200);
    rmSync(workspace.path('served/Heron Tales 51.cbz'));
    symlinkSync(
      await workspace.file('secret.cbz', zip(photos(1))),
      workspace.path('served/Heron Tales 51.cbz'),
    );
    expect((await server.get(href)).status).toBe(404);
  },
);

test.skipIf(process.platform !== 'linux')(
  'the key is taken as a password, or in every link',
  async () => {
    const keyed = await startServer(workspace, ['served/Trip', '--host', '127.0.0.2']);
    const key = new URL(keyed.url).searchParams.get('key');
    const as = (password) => ({
      headers: { Authorization: `Basic ${btoa(`anyone:${password}`)}` },
    });
    try {
      expect(await keyed.line(/^OPDS/)).toMatch(`password ${key}). That changes at each start`);
      const refusal = await keyed.get('/opds', as('wrong'));
      expect([refusal.status, refusal.headers.get('WWW-Authenticate')]).toEqual([
        401,
        expect.stringMatching(/^Basic/),
      ]);
      const cover = async (...request) =>
        linkOf(
          (await new OpdsParser().parse(await (await keyed.get(...request)).text())).entries[0],
          'image',
        ).href;
      const plain = await cover('/opds/all', as(key));
      expect([(await keyed.get(plain)).status, (await keyed.get(plain, as(key))).status]).toEqual([
        401, 200,
      ]);
      expect((await keyed.get(await cover(`/opds/all?key=${key}`))).status).toBe(200);
    } finally {
      await keyed.stop();
    }
  },
);
