import { once } from 'node:events';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createServer, get } from 'node:http';
import { join } from 'node:path';
import { expect } from 'vitest';
import { Connection, getRecord, RunEnded } from '../../src/main/internet-archive/index.ts';
import { pdf } from '../support/archives.ts';
import { spawnZipleaf, zipleaf } from '../support/cli.ts';
import { test as engineTest } from '../support/engine-test.ts';
import { zip } from '../support/files.ts';
import { photos, stack } from '../support/items.ts';
import { archiveFixture, faults, md5 } from '../support/mock-archive.ts';
import { mossesWithText } from '../support/ocr.ts';
import { colourOf, jpeg } from '../support/pictures.ts';

const test = engineTest.extend({
  archive: archiveFixture,
  fetch: ({ archive, workspace }, use) =>
    use((...args) => zipleaf(workspace, ['fetch', '--base-url', archive.url, ...args])),
});

test('a killed fetch resumes, and the book is searchable though others failed', async ({
  archive,
  fetch,
  workspace,
}) => {
  await archive.add('mosses', mossesWithText());
  await archive.add('dark', {}, { top: { is_dark: true } });
  archive.fail('_jp2.zip', faults.stall(500));
  const child = spawnZipleaf(workspace, ['fetch', 'mosses', '--into', 'out'], {
    ZIPLEAF_ARCHIVE_URL: archive.url,
  });
  const [logged] = await once(child.stderr, 'data');
  expect(String(logged)).toMatch(/mosses: \d+ k?B of \d+ kB, \d+ k?B\/s/);
  const folder = workspace.path('out', 'mosses');
  await expect
    .poll(() => readdirSync(folder).map((name) => statSync(join(folder, name)).size))
    .toContain(500);
  child.kill('SIGKILL');
  await once(child, 'exit');
  expect(readdirSync(folder)).not.toContain('mosses_jp2.zip');
  expect(archive.requests.at(-1).headers['user-agent']).toMatch(/^Zipleaf\/\d.*scanned books/);
  archive.takeDownloads();

  const { status, stdout, stderr } = await fetch(
    'gone',
    'https://archive.org/details/mosses/page/n3',
    'dark',
    '--into',
    'out',
  );
  expect(status).toBe(1);
  expect(stdout).toMatch(/^out.mosses: 1 file fetched \(.*B\), 3 unchanged\n$/);
  expect(stderr).toMatch(/gone: it is missing[^]*dark: it is dark[^]*2 of 3 items failed/);
  expect(archive.takeDownloads()).toEqual(['mosses_jp2.zip bytes=500-']);
  const hits = JSON.parse((await zipleaf(workspace, ['search', 'sphagnum', '--json'])).stdout);
  expect(hits).toMatchObject([{ path: folder, page: 4 }]);
});

test('--all takes everything, and only --verify reads an untouched file', async ({
  archive,
  fetch,
  workspace,
}) => {
  await archive.add('b', { 'b.mp3': 'sound' });
  const args = ['b', '--all', '--into', '.'];
  expect(await fetch(...args)).toMatchObject({
    status: 0,
    stdout: 'b: 1 file fetched (5 B), 0 unchanged\n',
  });
  // As if the disk had rotted: the ledger vouches for bytes that are not there.
  const ledger = workspace.path('b', '.zipleaf-fetch.json');
  writeFileSync(ledger, readFileSync(ledger, 'utf8').replaceAll(md5('sound'), md5('music')));
  await archive.add('b', { 'b.mp3': 'music' });
  expect((await fetch(...args)).stdout).toContain('1 unchanged');
  expect((await fetch(...args, '--verify')).stdout).toContain('1 file fetched');
});

test('the filters choose what --dry-run lists, and nothing is written', async ({
  archive,
  fetch,
  workspace,
}) => {
  const usual = {
    collection: ['x', 'c'],
    contributor: 'The "Kew" Library',
    updatedate: '2008-03-10',
    curation: '[state]approved[/state]',
    title: 'A\x1b[2J',
  };
  const items = {
    elsewhere: { collection: 'x' },
    other: { contributor: 'Other' },
    early: { updatedate: '2008-02-28' },
    late: { updatedate: '2008-04-01' },
    unfinished: { curation: '[state]freeze[/state]' },
    wanted: {},
    surplus: {},
  };
  for (const [id, fields] of Object.entries(items))
    await archive.add(id, { 'a.pdf': 'pdf' }, { ...usual, ...fields });
  const filters =
    '--collection c --from 2008-03-01 --until 2008-03-31 --approved --limit 1 --dry-run --into out';
  expect(await fetch(...filters.split(' '), '--contributor', usual.contributor)).toEqual({
    status: 0,
    stdout: 'wanted: 1 file, 3 B: A\\u001b[2J\n  a.pdf (3 B)\n',
    stderr: 'zipleaf: unfinished: skipped, as it is not approved\n',
  });
  expect([
    archive.takeDownloads(),
    readdirSync(workspace.root),
    readdirSync(workspace.path()),
  ]).toEqual([[], ['files'], []]);
});

test('--timeout and --retries bound the wait, and a short list fails', async ({
  archive,
  fetch,
}) => {
  archive.fail(
    'scrape',
    faults.json({ items: [{ identifier: 'b' }, { identifier: '../c' }], total: 5 }),
  );
  archive.fail('/metadata/b', faults.status(429, { 'retry-after': '0' }), faults.silence);
  const { status, stderr } = await fetch(
    ...'--collection c --dry-run --retries 1 --timeout 0.5'.split(' '),
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(
    /ended after 2 of 5[^]*HTTP 429\); trying again[^]*nothing came for 0.5 s[^]*c: it is not an identifier/,
  );
});

test.for([
  'b',
  '--into out',
  '../b --into out',
  '--from 2008-01-01 --into out',
  '--collection c --until 2008-02-30 --into out',
  '--collection c --from 2009-01-01 --until 2008-01-01 --into out',
])('fetch %s is wrong usage', async (args, { archive, fetch }) => {
  expect(await fetch(...args.split(' '))).toMatchObject({ status: 2, stdout: '' });
  expect(archive.requests).toEqual([]);
});

test.for([
  ['metadata', '/metadata/b', { 'retry-after': '3600' }, /b: .*wait of 60 min; come back after \d/],
  [
    'a download',
    'b/deep/2.jpg',
    { 'retry-after': '3600' },
    /b: .*wait of 60 min; come back after \d/,
  ],
  ['a download, with no time given', 'b/deep/2.jpg', {}, /b: .*429.*come back later/],
])(
  'a 429 for %s ends the run, and leaves no empty folder',
  async ([, match, headers, message], { archive, fetch, workspace }) => {
    for (const name of 'abc')
      await archive.add(
        name,
        { 'deep/2.jpg': jpeg(1), 'z.jpg': jpeg(2, 300, 300) },
        { collection: 'moss' },
      );
    archive.fail(match, faults.status(429, headers));
    const { status, stderr } = await fetch(
      '--collection',
      'moss',
      '--into',
      'out',
      '--retries',
      '0',
    );
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect([archive.requests.at(-1).path, readdirSync(workspace.path('out'))]).toEqual([
      expect.stringContaining(match),
      ['a'],
    ]);
  },
);

test('so does a 503 with a long wait', async ({ archive, fetch }) => {
  archive.fail('/metadata/a', faults.status(503, { 'retry-after': '86400' }));
  expect((await fetch('a', 'b', '--dry-run')).stderr).toContain('a wait of 1440 min');
  expect(archive.requests).toHaveLength(1);
});

test('each volume and each kind of item reaches the shelf, uncounted', async ({
  archive,
  fetch,
  workspace,
}) => {
  await archive.add('set', {
    'vol1_jpg.zip': zip(stack('vol1', { 1: jpeg(1) }, 'jpg')),
    'vol2.pdf': pdf([[colourOf(2), 'bog']]),
  });
  await archive.add('loose', photos(2));
  await archive.add('packed', { 'a.zip': zip(photos(3)) });
  expect(await fetch('set', 'loose', 'packed', '--into', 'out')).toMatchObject({ status: 0 });
  const shelved = JSON.parse((await zipleaf(workspace, ['shelf', 'list', '--json'])).stdout);
  expect(shelved.map(({ path }) => path).sort()).toEqual(
    ['loose', 'packed/a.zip', 'set', 'set/vol2.pdf'].map((name) => workspace.path('out', name)),
  );
  expect(archive.views()).toBe(0);
});

test.for([
  ['{"error": "no such\\nfield"}', 'HTTP 400: no such field'],
  ['<html><head><title>400</title></head><p>Bad <b>name</b></p></html>', 'HTTP 400: Bad name'],
])('the explanation in %s is passed on', async ([body, message], { archive, fetch }) => {
  archive.fail('/metadata/a', faults.status(400, {}, body));
  expect((await fetch('a', '--dry-run')).stderr).toBe(
    `zipleaf: a: the server answered ${message}\n`,
  );
});

test('HTTP_PROXY and HTTPS_PROXY are used, except for what NO_PROXY names', async ({
  archive,
  workspace,
}) => {
  await archive.add('a', photos(1));
  const seen = [];
  const proxy = createServer(({ url }, response) => {
    seen.push(new URL(url).pathname.split('/')[1]);
    get(url, (answer) => answer.pipe(response.writeHead(answer.statusCode, answer.headers)));
  }).listen(0, '127.0.0.1');
  proxy.on('connect', ({ url }, socket) =>
    socket.end('HTTP/1.1 403 Forbidden\r\n\r\n', () => seen.push(`CONNECT ${url}`)),
  );
  await once(proxy, 'listening');
  const address = `127.0.0.1:${proxy.address().port}`;
  const run = async (base, into, env) => {
    const { status } = await zipleaf(
      workspace,
      ['fetch', 'a', '--base-url', base, '--into', into, '--retries', '0'],
      { NO_PROXY: '', ...env },
    );
    return [status, seen.splice(0)];
  };
  try {
    expect(await run(archive.url, '1', { http_proxy: address })).toEqual([
      0,
      ['metadata', 'download', '0'],
    ]);
    expect(
      await run(archive.url, '2', { http_proxy: address, NO_PROXY: 'a.test 127.0.0.1' }),
    ).toEqual([0, []]);
    const { host } = new URL(archive.url);
    expect(await run(`https://${host}`, '3', { https_proxy: `http://${address}` })).toEqual([
      1,
      [`CONNECT ${host}`],
    ]);
  } finally {
    proxy.close().closeAllConnections();
  }
});

test('uploads that lie beside a book are named, though not fetched', async ({ archive, fetch }) => {
  await archive.add('a', { 'v.pdf': '.', 'v_orig.zip': '.', 'maps.zip': '.', ...photos(2) });
  const { status, stderr } = await fetch('a', '--dry-run');
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/a: left out IMG_1.jpg and 2 more.*--all/),
  ]);
});

test('a fault of the proxy is not blamed on the server', async ({ archive }) => {
  const proxy = createServer((_, response) => response.writeHead(407).end()).listen(0, '127.0.0.1');
  proxy.on('connect', (_, socket) => socket.end('HTTP/1.1 407 Who\r\n\r\n'));
  await once(proxy, 'listening');
  const address = `127.0.0.1:${proxy.address().port}`;
  const env = { HTTP_PROXY: address, HTTPS_PROXY: address };
  const failure = (baseUrl) =>
    getRecord(new Connection({ baseUrl, env, retries: 0 }), 'a').catch((error) => error);
  const refusals = [
    await failure(archive.url),
    await failure(archive.url.replace('http', 'https')),
  ];
  proxy.close().closeAllConnections();
  for (const error of refusals)
    expect([error instanceof RunEnded, error.message]).toEqual([
      true,
      expect.stringContaining('the proxy wants'),
    ]);
  expect((await failure(archive.url)).message).toBe('the proxy cannot be reached');
});
