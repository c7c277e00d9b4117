import { once } from 'node:events';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { spawnZipleaf, zipleaf } from '../support/cli.ts';
import { test as engineTest } from '../support/engine-test.ts';
import { archiveFixture, faults, md5 } from '../support/mock-archive.ts';
import { mossesWithText } from '../support/ocr.ts';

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
