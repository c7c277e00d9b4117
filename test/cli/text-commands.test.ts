import { readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { gunzipSync } from 'node:zlib';
import Sqlite from 'better-sqlite3';
import { expect, vi } from 'vitest';
import { zipleaf } from '../support/cli.ts';
import { test } from '../support/engine-test.ts';
import { zip } from '../support/files.ts';
import { meta, photos, stack } from '../support/items.ts';
import { djvu, mossesWithText, printed } from '../support/ocr.ts';
import { jp2 } from '../support/pictures.ts';

const search = async (workspace, ...args) =>
  JSON.parse((await zipleaf(workspace, ['search', ...args, '--json'])).stdout);

test('search gives one hit a page, with a snippet and boxes; no hit is no failure', async ({
  workspace,
}) => {
  const path = await workspace.folder('mosses', mossesWithText());
  expect(await search(workspace, 'cafe BOG', 'mosses')).toEqual([
    {
      path,
      volume: null,
      page: 5,
      label: '1',
      snippet: 'A café near the bog.',
      boxes: [
        [55, 20, 95, 35],
        [55, 45, 95, 60],
      ],
    },
  ]);
  expect((await zipleaf(workspace, ['search', 'last', 'mosses'])).stdout).toBe(
    '7 (p. 3): The last bog.\n',
  );
  expect(await zipleaf(workspace, ['search', 'fen', 'mosses', '--json'])).toEqual({
    status: 0,
    stdout: '[]\n',
    stderr: '',
  });
});

test('search with no path covers every volume that was indexed, less what is away', async ({
  workspace,
}) => {
  const volume = (name) => ({
    [`${name}_jp2.zip`]: zip(stack(name, { 1: jp2(1) })),
    [`${name}_djvu.xml`]: djvu({ 1: `bog ${name}` }),
  });
  await workspace.folder('set', { 'set_meta.xml': meta({}), ...volume('v10'), ...volume('v2') });
  await workspace.folder('mosses', mossesWithText());
  await zipleaf(workspace, ['index', 'set', 'mosses']);
  expect((await search(workspace, 'bog')).map(({ volume, page }) => volume ?? page)).toEqual([
    4,
    5,
    7,
    'v10',
    'v2',
  ]);
  renameSync(workspace.path('mosses'), workspace.path('away'));
  expect((await search(workspace, 'bog')).map(({ snippet }) => snippet)).toEqual([
    'bog v10',
    'bog v2',
  ]);
  expect(await search(workspace, 'bog', 'set', '--volume', 'v10')).toMatchObject([
    { snippet: 'bog v10' },
  ]);
});

test('text prints every page, or writes a file for each', async ({ workspace }) => {
  await workspace.folder('mosses', mossesWithText());
  const pages = (await zipleaf(workspace, ['text', 'mosses'])).stdout.split('\f');
  expect([pages.length, pages[0], pages[4]]).toEqual([9, '', 'A café near the bog.\n']);
  await zipleaf(workspace, ['text', 'mosses', '--output', 'out']);
  expect(readdirSync(workspace.path('out'))).toHaveLength(8);
  expect(readFileSync(workspace.path('out/0005.txt'), 'utf8')).toBe(pages[4]);
});

test('an item with no text says what to do, and one with text is not recognised again', async ({
  workspace,
}) => {
  await workspace.folder('a', photos(1));
  expect(await zipleaf(workspace, ['text', 'a'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('zipleaf ocr'),
  });
  await workspace.folder('mosses', mossesWithText());
  expect((await zipleaf(workspace, ['ocr', 'mosses'])).stdout).toContain('nothing to recognise');
});

test(
  "ocr takes a language from the user's file, and feeds text",
  { timeout: 90_000 },
  async ({ workspace }) => {
    const shipped = createRequire(import.meta.url).resolve(
      '@tesseract.js-data/eng/4.0.0_best_int/eng.traineddata.gz',
    );
    await workspace.file('own.traineddata', gunzipSync(readFileSync(shipped)));
    await workspace.file('a.zip', zip({ '1.png': printed('Mosses grow in the shade') }));
    expect(await zipleaf(workspace, ['ocr', 'a.zip', '--language', 'own'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('own.traineddata'),
    });
    expect(
      await zipleaf(workspace, ['ocr', 'a.zip', '--language', 'own.traineddata']),
    ).toMatchObject({ status: 0, stdout: expect.stringContaining('1 of 1 pages') });
    expect((await zipleaf(workspace, ['text', 'a.zip'])).stdout).toBe(
      'Mosses grow in the shade\n\f',
    );
    expect(readdirSync(workspace.path()).toSorted()).toEqual(['a.zip', 'own.traineddata']);
  },
);

test.for([
  ['goes away', (path) => rmSync(path), 'there is no such file or folder'],
  ['changes', (path, other) => writeFileSync(path, other), 'it changed while its text'],
])(
  'ocr fails, and says why once, if its source %s',
  { timeout: 90_000 },
  async ([, disturb, cause], { workspace }) => {
    const pages = Array.from({ length: 30 }, (_, at) => [
      `${at}.png`,
      printed(`Mosses on wall ${at}`),
    ]);
    const path = await workspace.file('a.zip', zip(Object.fromEntries(pages)));
    const other = readFileSync(await workspace.file('b.zip', zip(photos(2))));
    await zipleaf(workspace, ['index', 'b.zip']);
    const db = new Sqlite(`${workspace.home}/library.db`, { readonly: true });
    const running = zipleaf(workspace, ['ocr', 'a.zip']);
    await vi.waitUntil(() => db.prepare('SELECT 1 FROM texts').get(), 60_000);
    db.close();
    disturb(path, other);
    const { status, stderr } = await running;
    expect([status, stderr.trim().split('\n')]).toEqual([
      1,
      [expect.stringContaining(`a.zip: ${cause}`)],
    ]);
  },
);
