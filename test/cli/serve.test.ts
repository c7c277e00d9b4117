import { symlinkSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { pdf, rar } from '../support/archives.ts';
import { worded } from '../support/causes.ts';
import { startServer, statusUnderHost, zipleaf } from '../support/cli.ts';
import { createWorkspace, zip } from '../support/files.ts';
import { photos } from '../support/items.ts';
import { mossesWithText } from '../support/ocr.ts';
import { colourOf, jpeg, numberOf, pixelOf, png } from '../support/pictures.ts';

const workspace = createWorkspace();
const running = [];
const start = async (...args) => running[running.push(await startServer(workspace, args)) - 1];
const countOf = async ({ get }) => (await (await get('/api/health')).json()).file_count;
const bytesOf = async (response) => Buffer.from(await response.arrayBuffer());
const shelfOf = async ({ call }) => (await call('shelf.list')).value.items;
const itemCalled = async (server, name) =>
  (await shelfOf(server)).find(({ title }) => title.startsWith(name));
const pictureOf = async (server, name, index) =>
  (await server.call('visit.picture', { item: (await itemCalled(server, name)).id, index })).value;
let server;

beforeAll(async () => {
  await workspace.folder('served', {
    'cover.jpg': jpeg(9),
    'trip/a.jpg': png(1),
    'trip/day 2/b.jpg': jpeg(2),
    'trip/page.jpg': '<html><script>1</script>',
    'trip/notes.txt': 'words',
    'zips/deep/one.zip': zip(photos(3)),
    'zips/[two].cbr': rar(photos(2)),
    'zips/bad.zip': 'no archive',
    'paper.pdf': pdf([[colourOf(5), 'bog']]),
  });
  await workspace.folder('served/books/mosses', mossesWithText());
  const secret = await workspace.file('private/secret.zip', zip({ 'secret.jpg': jpeg(7) }));
  if (process.platform !== 'win32') symlinkSync(secret, workspace.path('served/link.zip'));
  await zipleaf(workspace, ['index', secret]);
  server = await start('served', '--salt', 'pepper');
});

afterAll(async () => {
  await Promise.all(running.map(({ stop }) => stop()));
  await workspace.remove();
});

describe('pictures by hash', () => {
  test('every picture at any depth is counted once, and none outside', async () => {
    expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect(await (await server.get('/api/health')).json()).toEqual({
      status: 'ok',
      file_count: 1 + 3 + 3 + 2 + 1 + 8,
    });
    expect((await shelfOf(server)).map(({ title }) => title).toSorted()).toEqual([
      'Bog notes',
      'Mosses & liverworts',
      '[two]',
      'one',
      'served',
      'trip',
    ]);
  });

  test.for([
    ['one', 1, 'image/jpeg', 2],
    ['[two]', 1, 'image/jpeg', 2],
    ['trip', 0, 'image/png', 1],
    ['Bog', 0, 'image/jpeg', 5],
  ])('a picture of %s comes with the type of its content', async ([name, index, type, number]) => {
    const response = await server.get(`/api/${await pictureOf(server, name, index)}/data`);
    expect([
      response.headers.get('Content-Type'),
      numberOf(await pixelOf(await bytesOf(response))),
    ]).toEqual([type, number]);
  });

  test('content is never served as a page', async () => {
    const { headers } = await server.get(`/api/${await pictureOf(server, 'trip', 1)}/data`);
    expect([headers.get('Content-Type'), headers.get('X-Content-Type-Options')]).toEqual([
      'application/octet-stream',
      'nosniff',
    ]);
  });

  test.for([
    ['one', 0, () => jpeg(1, 600, 400)],
    ['trip', 0, () => png(1)],
  ])('the bytes of %s can be had in part, and checked', async ([name, index, make]) => {
    const [path, whole] = [`/api/${await pictureOf(server, name, index)}/data`, await make()];
    const ask = (headers, method?) => server.get(path, { headers, method });
    const first = await ask({});
    expect([await bytesOf(first), first.headers.get('Cache-Control')]).toEqual([
      whole,
      'max-age=300',
    ]);
    for (const [range, from, to] of [
      ['5-20', 5, 21],
      ['100-', 100, whole.length],
      ['-7', whole.length - 7, whole.length],
    ]) {
      const part = await ask({ Range: `bytes=${range}` });
      expect([part.status, part.headers.get('Content-Range'), await bytesOf(part)]).toEqual([
        206,
        `bytes ${from}-${to - 1}/${whole.length}`,
        whole.subarray(from, to),
      ]);
    }
    expect((await ask({ Range: 'bytes=999999-' })).status).toBe(416);
    expect((await ask({ Range: 'bytes=0-1', 'If-Range': '"other"' })).status).toBe(200);
    expect((await ask({ 'If-None-Match': first.headers.get('ETag') })).status).toBe(304);
    expect((await ask({}, 'HEAD')).headers.get('Content-Length')).toBe(String(whole.length));
  });

  test('each address gives the viewer, a redirect or a refusal', async () => {
    const id = await pictureOf(server, 'one', 0);
    const { path: key } = await itemCalled(server, 'one');
    const statuses = {
      200: ['/', `/${id}`, `/next/0.5/${id}`, `/random/3600/${id}`, `/${key}`],
      400: ['/next/0', '/random/x', `/next/3601/${id}`],
      404: [
        `/${'0'.repeat(64)}`,
        `/${'0'.repeat(32)}`,
        `/api/${'0'.repeat(64)}/data`,
        '/sideways/5',
        '/zips/deep/one.zip/IMG_1.jpg',
        '/galleries.php?zip=/zips/deep/one.zip&info',
        `/files/${key}/0`,
        `/images/${key}/3/thumbnail/400`,
      ],
    };
    for (const [status, paths] of Object.entries(statuses))
      for (const path of paths)
        expect([path, (await server.get(path)).status]).toEqual([path, Number(status)]);
    expect((await server.get('/next/7')).headers.get('Location')).toMatch(
      /^\/next\/7\/[0-9a-f]{64}$/,
    );
    expect((await server.get('/upload', { method: 'POST' })).status).toBe(404);
    expect((await server.get('/', { method: 'PUT' })).status).toBe(405);
  });

  test('a wrong address gives a browser a page in its language, and a program JSON', async () => {
    const gone = '0'.repeat(64);
    const browser = { Accept: 'text/html,*/*', 'Accept-Language': 'en;q=0.5,sv,de-AT;q=0.8' };
    for (const [path, status] of [
      [`/${gone}`, 404],
      [`/${gone.slice(32)}`, 404],
      ['/sideways/5', 404],
      ['/next/0', 400],
    ]) {
      const [page, json] = [await server.get(path, { headers: browser }), await server.get(path)];
      expect([page.status, json.status]).toEqual([status, status]);
      expect(await page.text()).toContain('<a href="/">Zur Bibliothek</a>');
      expect(await json.json()).toHaveProperty('error.code');
    }
    const data = await server.get(`/api/${gone}/data`, { headers: browser });
    expect((await data.json()).error.code).toBe('not-found');
  });

  test('chosen items are joined in their order, at any process', async () => {
    const paths = [
      (await itemCalled(server, 'one')).path,
      (await itemCalled(server, '[two]')).path,
    ];
    const { id, title } = (await server.call('items.open', { paths, joins: true })).value;
    const other = await start('served', '--salt', 'pepper');
    expect(title).toBe('one, [two]');
    expect((await other.call('entries.list', { item: id })).value).toHaveLength(3 + 2);
    const page = (index) => other.get(`/images/${id}/${index}/thumbnail/400`);
    expect(numberOf(await pixelOf(await bytesOf(await page(4))))).toBe(2);
    expect((await page(5)).status).toBe(404);
  });

  test('a second process with the salt answers alike, even with nothing opened', async () => {
    const other = await start(workspace.path('served'), '--salt', 'pepper', '--slideshow');
    const { id } = await itemCalled(server, 'Mosses');
    for (const path of [
      `/images/${id}/2/thumbnail/400`,
      `/images/covers/${id}`,
      `/api/${await pictureOf(server, 'one', 2)}/data`,
    ]) {
      const [theirs, ours] = [await other.get(path), await server.get(path)];
      expect([theirs.status, theirs.headers.get('ETag'), await bytesOf(theirs)]).toEqual([
        200,
        ours.headers.get('ETag'),
        await bytesOf(ours),
      ]);
    }
    expect(await shelfOf(other)).toEqual(await shelfOf(server));
    expect((await other.get('/')).headers.get('Location')).toMatch(/^\/random\/5\/[0-9a-f]{64}$/);
  });

  test('a glob is expanded unless it names a file, and one picture brings no others', async () => {
    const other = await start(
      'served/zips/**/o*.zip',
      'served/zips/[two].cbr',
      'served/trip/a.jpg',
    );
    expect(await countOf(other)).toBe(3 + 2 + 1);
    expect((await other.get(`/${await pictureOf(server, 'one', 0)}`)).status).toBe(404);
  });

  test('a source that is missing, a port in use and wrong usage are said', async () => {
    const outcomes = await Promise.all(
      [
        ['nowhere'],
        ['*.none'],
        ['served', '--port', new URL(server.url).port],
        [],
        ['served', '--port', '70000'],
      ].map((args) => zipleaf(workspace, ['serve', ...args])),
    );
    expect(outcomes.map(({ status }) => status)).toEqual([1, 1, 1, 2, 2]);
    expect(outcomes.map(({ stderr }) => stderr).join()).toMatch(
      /nowhere: .*\*\.none: .*another program/s,
    );
  });
});

describe('a visitor', () => {
  test('is told no path, and can make no call that takes one or stores anything', async () => {
    const { id: item, path: key } = await itemCalled(server, 'trip');
    const answers = [
      await server.call('shelf.list'),
      await server.call('items.open', { paths: [key] }),
      await server.call('entries.list', { item }),
      await server.call('thumbs.want', { item, indexes: [0, 1, 2] }),
      await server.call('pages.details', { item, index: 0 }),
    ];
    expect(answers.filter(({ error }) => error)).toEqual([]);
    expect(JSON.stringify(answers)).not.toContain(workspace.root);

    const secret = workspace.path('private/secret.zip');
    expect((await server.call('items.open', { paths: [secret] })).error.code).toBe('not-found');
    expect(await server.call('items.neighbour', { path: secret, step: 1 })).toEqual({
      value: null,
    });
    expect(
      (await server.call('shelf.search', { query: 'secret', skip: 0, limit: 9 })).value.found,
    ).toEqual([]);
    for (const name of [
      'settings.get',
      'progress.save',
      'view.change',
      'shelf.undo',
      'bookmarks.list',
      'folders.browse',
      'languages.add',
      'others.list',
      'export.reveal',
      'text.recognise',
      'sharing.start',
      'sharing.setPositions',
      'cache.clear',
      'constructor',
    ])
      expect(
        worded(await server.call(name, { item, index: 0, path: '/', view: {} })).error.cause,
      ).toBe(`No call ${name}`);
  });

  test('can search the served books, even at a process that has not listed the shelf', async () => {
    const { id } = await itemCalled(server, 'Bog');
    const other = await start('served', '--salt', 'pepper');
    const found = async () =>
      (await other.call('shelf.search', { query: 'bog', skip: 0, limit: 9 })).value.found.map(
        (each) => each.id,
      );
    await expect.poll(found, { timeout: 20_000 }).toContain(id);
    expect(await server.call('text.search', { item: id, query: 'bog' })).toEqual({ value: [0] });
  });

  test("cannot come from another site's page, under a foreign name, or with a huge call", async () => {
    const post = (headers, body = '{}') =>
      server.get('/calls/shelf.list', { method: 'POST', headers, body });
    expect((await post({ Origin: 'http://other.example' })).status).toBe(403);
    expect((await post({}, ' '.repeat(100_000))).status).toBe(413);
    expect(await statusUnderHost(server.url, 'other.example')).toBe(403);
  });

  // Only Linux has the whole loopback range.
  test.skipIf(process.platform !== 'linux')(
    'needs the key on another address, unless it is public',
    async () => {
      const [keyed, open] = await Promise.all([
        start('served/trip', '--host', '127.0.0.2'),
        start('served/trip', '--host', '127.0.0.2', '--public'),
      ]);
      const { search } = new URL(keyed.url);
      for (const path of ['/', '/api/health', '/events', '/?key=wrong'])
        expect((await keyed.get(path)).status).toBe(403);
      expect((await keyed.get(`/api/health${search}`)).status).toBe(200);
      const locked = await keyed.get('/?key=old', { headers: { Accept: 'text/html' } });
      expect([locked.status, await locked.text()]).toEqual([
        403,
        expect.stringContaining('<h1>This link does not give access</h1>'),
      ]);
      const welcome = await keyed.get(keyed.url);
      const headers = { Cookie: welcome.headers.get('Set-Cookie').split(';')[0] };
      expect([welcome.headers.get('Location'), (await keyed.get('/', { headers })).status]).toEqual(
        ['/', 200],
      );
      expect([
        new URL(open.url).search,
        await statusUnderHost(open.url, 'pictures.example'),
      ]).toEqual(['', 200]);
    },
  );
});

test('a file that is added is served without a restart', async () => {
  // A small source, as the rest between looks grows with the time that one takes.
  await workspace.file('growing/zips/old.zip', zip(photos(1)));
  const growing = await start('growing');
  const before = await countOf(growing);
  await workspace.file('growing/zips/new.zip', zip(photos(4)));
  await expect.poll(() => countOf(growing), { timeout: 28_000 }).toBe(before + 4);
});
